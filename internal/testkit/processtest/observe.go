package processtest

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"thornx/lts"
	"thornx/model"
)

// An Observer says how the reference interpreter watches a term.
type Observer struct {
	// Depth is the number of observed actions, or else negative for no limit.
	Depth int
	Weak  bool
	// Levels has the sort of each name that the observer knows, values included.
	Levels map[string]int
	// Cap, unless 0, is the number of copies of a packet past which more are lost.
	Cap int
	// CapsAll makes that hold of receivers too.
	CapsAll bool
	// Longest, unless 0, is the length of a state's text past which there is no LTS, as moves take cubic time in it.
	Longest int
	// Holds interprets the predicates, if there are any.
	Holds func(predicate, value string) bool
}

type configuration struct {
	term model.Term
	left int
	// met has the levels of f1, f2, ….
	met []int
}

// LTS returns the LTS of t beside the observer, or nil if it has more than so many states.
func (o Observer) LTS(t model.Term, limit int) *lts.LTS {
	in, l := &interpreter{holds: o.Holds}, &lts.LTS{Labels: []string{"tau"}}
	var queue []configuration
	index, tooLong := map[string]lts.State{}, false
	intern := func(c configuration) lts.State {
		key := strconv.Itoa(max(c.left, -1))
		if c.left != 0 {
			var spelt string
			c.term, spelt = o.tidy(c.term)
			key, tooLong = key+spelt, tooLong || o.Longest > 0 && len(spelt) > o.Longest
			for _, level := range c.met {
				key += " " + strconv.Itoa(level)
			}
		}
		if _, ok := index[key]; !ok {
			index[key], queue = lts.State(len(queue)), append(queue, c)
		}
		return index[key]
	}
	intern(configuration{term: t, left: o.Depth})
	for s := 0; s < len(queue); s++ {
		if len(queue) > limit || tooLong {
			return nil
		}
		o.moves(in, queue[s], func(label string, next configuration) {
			if !slices.Contains(l.Labels, label) {
				l.Labels = append(l.Labels, label)
			}
			l.Transitions = append(l.Transitions, lts.Transition{From: lts.State(s), Label: lts.Label(slices.Index(l.Labels, label)), To: intern(next)})
		})
	}
	l.States = len(queue)
	return l
}

func (o Observer) moves(in *interpreter, from configuration, yield func(string, configuration)) {
	if from.left == 0 {
		return
	}
	levels := maps.Clone(o.Levels)
	for i, level := range from.met {
		levels["f"+strconv.Itoa(i+1)] = level
	}
	fresh := "f" + strconv.Itoa(len(from.met)+1)
	for _, c := range in.commitments(from.term) {
		carried := levels[c.channel] - 1
		met := append(slices.Clip(from.met), carried)
		switch {
		case c.kind == 't' && o.Weak:
			yield("tau", configuration{c.next(""), from.left, from.met})
		case c.kind == 't':
			yield("tau", configuration{c.next(""), from.left - 1, from.met})
		case c.opens:
			yield("send("+c.channel+", "+fresh+")", configuration{in.rename(c.next(""), map[string]string{c.value: fresh}, false), from.left - 1, met})
		case c.kind == '!':
			yield("send("+c.channel+", "+c.value+")", configuration{c.next(""), from.left - 1, from.met})
		default:
			for _, x := range slices.Sorted(maps.Keys(levels)) {
				if levels[x] == carried {
					yield("receive("+c.channel+", "+x+")", configuration{c.next(x), from.left - 1, from.met})
				}
			}
			if carried > 0 {
				yield("receive("+c.channel+", "+fresh+")", configuration{c.next(fresh), from.left - 1, met})
			}
		}
	}
}

// After returns what t can become by just these moves, silent ones included. The observer's depth does not count.
func (o Observer) After(t model.Term, labels []string) (terms []model.Term) {
	in, level := &interpreter{holds: o.Holds}, []configuration{{term: t, left: -1}}
	for _, wanted := range labels {
		var next []configuration
		seen := map[string]bool{}
		for _, from := range level {
			o.moves(in, from, func(label string, c configuration) {
				if label != wanted {
					return
				}
				var key string
				if c.term, key = o.tidy(c.term); !seen[key] {
					seen[key], next = true, append(next, c)
				}
			})
		}
		level = next
	}
	for _, c := range level {
		terms = append(terms, c.term)
	}
	return terms
}

// tidy applies the structural laws, so that a silent cycle comes back to its state.
func (o Observer) tidy(t model.Term) (model.Term, string) {
	var private []model.Name
	var texts []string
	parts, copies := map[string]model.Term{}, map[string]int{}
	var flatten func(model.Term)
	flatten = func(t model.Term) {
		switch t := t.(type) {
		case *model.Stop:
		case *model.Parallel:
			for _, part := range t.Parts {
				flatten(part)
			}
		case *model.Restriction:
			private = append(private, t.Binders...)
			flatten(t.Body)
		case *model.Send, *model.Receive, *model.Condition:
			text := model.Format(t, model.ASCII)
			if _, packet := t.(*model.Send); !packet && !o.CapsAll || o.Cap == 0 || copies[text] < o.Cap {
				parts[text], texts = t, append(texts, text)
				copies[text]++
			}
		default:
			flatten(embed(t))
		}
	}
	flatten(t)
	slices.Sort(texts)
	sorted := make([]model.Term, len(texts))
	for i, text := range texts {
		sorted[i] = parts[text]
	}
	return restrict(private, sorted), strings.Join(texts, "|")
}
