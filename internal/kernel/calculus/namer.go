package calculus

import "strconv"

// PrivateFor returns a new private channel for each of the binders, spelt like it.
func (u *Universe) PrivateFor(binders []Name) map[Name]Name {
	names, channels := u.NewNamer(nil), make(map[Name]Name, len(binders))
	for _, n := range binders {
		channels[n] = u.add(Info{Text: names.Take(u.Text(n)), Class: Private, Sugar: u.names[n].Sugar})
	}
	return channels
}

// A Namer hands out spellings that no name in scope has.
type Namer struct {
	u     *Universe
	taken map[string]bool
	tried map[string]int
}

// NewNamer returns a namer that avoids the given names, and those of the model.
func (u *Universe) NewNamer(inScope []Name) *Namer {
	n := &Namer{u: u, taken: map[string]bool{}, tried: map[string]int{}}
	for _, name := range inScope {
		n.taken[u.Text(name)] = true
	}
	return n
}

// Take returns a spelling like the hint.
func (n *Namer) Take(hint string) string {
	text := hint
	for n.taken[text] || n.u.reserved[text] || n.u.isGeneric(text) {
		n.tried[hint]++
		text = hint + "'"
		if n.tried[hint] > 1 {
			text = hint + "_" + strconv.Itoa(n.tried[hint]+1)
		}
	}
	n.taken[text] = true
	return text
}

// Release makes a spelling that was taken for a hint free again.
func (n *Namer) Release(text, hint string) {
	delete(n.taken, text)
	delete(n.tried, hint)
}

func (u *Universe) isGeneric(text string) bool {
	if text[0] != 'v' && text[0] != 'f' {
		return false
	}
	for _, n := range u.numbered {
		if u.Text(n) == text {
			return true
		}
	}
	return false
}
