package flat

import (
	"strconv"
	"strings"

	"thornx/model"
)

// A member is one name of a family, such as l{Boston,Denver}.
type member struct {
	stem string
	// indices has a comma before each index, which no index can hold.
	indices string
	// text is its plain name, which no other member and no name of the source has.
	text string
	// free says that it is used where nothing binds it.
	free bool
}

// String returns the member as the source would name it.
func (m *member) String() string { return m.stem + "{" + m.indices[1:] + "}" }

// names holds the members that were met.
type names struct {
	members map[string]*member // by stem and indices
	taken   map[string]bool    // names of the source, and those that members does not give away
	clashes map[string]int
	key     []byte
}

func newNames(in Input) names {
	n := names{members: map[string]*member{}, taken: map[string]bool{}, clashes: map[string]int{}}
	for _, f := range in.Files {
		for _, name := range f.Underscored {
			n.taken[name] = true
		}
	}
	for word := range Words(in.Given) {
		n.taken[word] = true
	}
	return n
}

// Words returns the words that a model declares, and those in its processes.
func Words(m *model.Model) map[string]bool {
	words := map[string]bool{}
	declare := func(names ...model.Name) {
		for _, name := range names {
			words[name.Text] = true
		}
	}
	declare(m.Values...)
	for _, v := range m.Variables {
		declare(v.Name)
	}
	for _, d := range m.Types {
		for _, c := range d.Constructors {
			declare(c.Name)
		}
	}
	for _, f := range m.Functions {
		declare(f.Name)
	}
	for _, p := range m.Processes {
		declare(p.Name)
		declare(p.Params...)
		for word := range strings.FieldsFuncSeq(model.Format(p.Body, model.ASCII), func(r rune) bool { return strings.ContainsRune(" .,:;-()[]", r) }) {
			words[word] = true
		}
	}
	return words
}

// member returns the member with those indices. Its plain name joins them by _,
// and has a prime and perhaps a count where that is taken.
func (n *names) member(stem string, indices []byte) *member {
	n.key = append(append(n.key[:0], stem...), indices...)
	if m := n.members[string(n.key)]; m != nil {
		return m
	}
	key := string(n.key)
	plain := strings.ReplaceAll(key, ",", "_")
	// With no _ of its own, a member can be found again by its plain name.
	regular := !strings.Contains(key, "_")
	m := &member{stem: stem, indices: key[len(stem):], text: plain}
	for n.taken[m.text] || (m.text != plain || !regular) && n.members[strings.ReplaceAll(m.text, "_", ",")] != nil {
		if n.clashes[plain]++; n.clashes[plain] == 1 {
			m.text = plain + "'"
		} else {
			m.text = plain + "'" + strconv.Itoa(n.clashes[plain])
		}
	}
	if n.members[key] = m; m.text != plain || !regular {
		n.taken[m.text] = true
	}
	return m
}
