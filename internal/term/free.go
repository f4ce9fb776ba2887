package term

// EachName calls f on the names that t itself uses, which are neither its
// binders nor the names in its parts.
func (t *Term) EachName(f func(*Name)) {
	visit := func(names ...*Name) {
		for _, n := range names {
			if n != nil {
				f(n)
			}
		}
	}
	visit(t.A, t.B)
	visit(t.List.Items...)
	visit(t.List.Rest)
	for _, arg := range t.Args {
		visit(arg.Name)
		visit(arg.List.Items...)
		visit(arg.List.Rest)
	}
}

// Free lists the free names of expanded terms by first use. Process variables,
// list variables and predicates are among them.
func Free(terms ...*Term) []*Name {
	var free []*Name
	hidden := map[*Name]int{}
	note := func(n *Name) {
		if hidden[n] == 0 {
			free = append(free, n)
			hidden[n]++
		}
	}
	var walk func(t *Term)
	walk = func(t *Term) {
		t.EachName(note)
		for _, b := range t.Binders {
			hidden[b]++
		}
		for _, part := range t.Parts {
			walk(part)
		}
		for _, b := range t.Binders {
			hidden[b]--
		}
	}
	for _, t := range terms {
		walk(t)
	}
	return free
}
