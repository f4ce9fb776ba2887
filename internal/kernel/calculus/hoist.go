package calculus

import "strconv"

// Hoist moves all restrictions of b to the top, by scope extension, and gives
// their channels distinct names. It fails if one stands where it can be
// entered twice, since each entry makes a new channel.
func (u *Universe) Hoist(b Block) (hoisted Block, ok bool) {
	binders, once := b.Restrictions()
	channels := u.PrivateFor(binders)
	hoisted = b.Substitute(channels)
	for _, n := range binders {
		hoisted.Private = append(hoisted.Private, channels[n])
	}
	return hoisted, once && len(channels) == len(binders)
}

// Restrictions lists the binders of all restrictions in b, and reports whether none can be entered twice.
func (b Block) Restrictions() (binders []Name, once bool) {
	once = true
	var visit func(b Block, repeated bool)
	visit = func(b Block, repeated bool) {
		binders, once = append(binders, b.Private...), once && (!repeated || len(b.Private) == 0)
		for _, p := range b.Parts {
			visit(p.Body, repeated || p.Binds() && p.Kind != Receiver && p.Kind != Match)
			visit(p.Else, repeated)
		}
	}
	visit(b, false)
	return binders, once
}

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
	for n.taken[text] || n.u.reserved[text] || looksGeneric(text) && n.u.isGeneric(text) {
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

func looksGeneric(text string) bool {
	_, err := strconv.Atoi(text[1:])
	return (text[0] == 'v' || text[0] == 'f') && err == nil
}

func (u *Universe) isGeneric(text string) bool {
	for _, n := range u.numbered {
		if u.Text(n) == text {
			return true
		}
	}
	return false
}
