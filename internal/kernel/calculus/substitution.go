package calculus

// A Substitution copies blocks, and replaces names on the way. Each binder is a name of
// its own, and no name that is put in is bound inside, so nothing can be captured.
type Substitution struct {
	// With has the names to replace. Others go through Other, unless that is nil.
	With  map[Name]Name
	Other func(Name) Name
	// Bind, unless nil, gives each binder its name in the copy, which is added to With. Calls in a row must give consecutive names.
	// Otherwise binders stay, but for the restrictions of names in With, which are opened.
	Bind func(Name) Name
	// Instead, unless nil, may add something else to the copy in place of a part.
	Instead func(into *Block, p *Part) (replaced bool)
}

// Name returns what replaces n.
func (s *Substitution) Name(n Name) Name {
	if m, ok := s.With[n]; ok {
		return m
	}
	if s.Other != nil {
		return s.Other(n)
	}
	return n
}

// Block appends a copy of b to a block.
func (s *Substitution) Block(into *Block, b Block) {
	for _, n := range b.Private {
		if _, opened := s.With[n]; s.Bind != nil || !opened {
			into.Private = append(into.Private, s.binder(n))
		}
	}
	if into.Parts == nil && len(b.Parts) > 0 {
		into.Parts = make([]*Part, 0, len(b.Parts))
	}
	for _, p := range b.Parts {
		if s.Instead == nil || !s.Instead(into, p) {
			into.add(s.Part(p))
		}
	}
}

// Part returns a copy of p. Only the parts inside it are offered to Instead.
func (s *Substitution) Part(p *Part) *Part {
	q := *p
	q.Names, q.Body, q.Else = make([]Name, len(p.Names)), Block{}, Block{}
	for i, n := range p.Names {
		q.Names[i] = s.Name(n)
	}
	for i := range p.binders() {
		if n := s.binder(p.Binder + Name(i)); i == 0 {
			q.Binder = n
		}
	}
	s.Block(&q.Body, p.Body)
	s.Block(&q.Else, p.Else)
	return &q
}

func (s *Substitution) binder(n Name) Name {
	if s.Bind == nil {
		return n
	}
	s.With[n] = s.Bind(n)
	return s.With[n]
}

func lookup(with map[Name]Name, n Name) Name {
	if m, ok := with[n]; ok {
		return m
	}
	return n
}

func (p *Part) rename(f func(Name) Name) *Part { return (&Substitution{Other: f}).Part(p) }

// Substitute returns p with its free names replaced as given.
func (p *Part) Substitute(with map[Name]Name) *Part { return (&Substitution{With: with}).Part(p) }

// Substitute returns b with its free names replaced as given. A restriction of one of those names is opened.
func (b Block) Substitute(with map[Name]Name) (result Block) {
	(&Substitution{With: with}).Block(&result, b)
	return result
}

// Copier returns a substitution that gives each copy binders of its own.
func (u *Universe) Copier() *Substitution {
	return &Substitution{With: map[Name]Name{}, Bind: func(n Name) Name { return u.add(u.names[n]) }}
}

// Restrict appends ν n to a block, under a new name that is spelt like another, and makes s replace n by it.
func (u *Universe) Restrict(s *Substitution, into *Block, n, like Name) {
	s.With[n] = u.add(Info{Text: u.Text(like), Class: Bound, Sugar: u.names[like].Sugar, restricted: true})
	into.Private = append(into.Private, s.With[n])
}
