package stepping

import (
	"slices"
	"strconv"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/ground"
	"thornx/internal/explore/quote"
	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// A state is a normal form, which forgets which of two equal receivers moved and
// how private channels were named. A scene is the same process with both kept. It
// follows a run by making, for each rule, the move of its own that has the same result.
type scene struct {
	*Run
	atoms []*atom
	// private lists the private channels that the atoms hold.
	private []calculus.Name
	nextID  int
	// meetings caches the moves, by their actions.
	meetings map[calculus.Action][]*meeting
}

// Piece is as in package verify.
type Piece struct {
	ID, Root int
	Term     model.Term
	Call     *calculus.Call
	Role     Role
}

// Role is as in package verify.
type Role uint8

// The roles are in the order of that package.
const (
	Written Role = iota
	Choosing
	Recurring
)

// An atom is a piece, or half of a ¤* or ↔. Its private channels are constants.
type atom struct {
	Piece
	part  *calculus.Part
	shape *calculus.Shape
}

// Pieces returns the pieces of s, the oldest first, and their private channels.
func (s *State) Pieces() (pieces []Piece, private []string) {
	sc := s.scene()
	for i, a := range sc.atoms {
		if i == 0 || a.ID != sc.atoms[i-1].ID {
			pieces = append(pieces, a.Piece)
		}
	}
	return pieces, s.Problem.U.Texts(sc.private)
}

func (s *State) scene() *scene {
	if s.given != nil {
		return s.given
	}
	if s.Before != nil {
		return s.origin().target()
	}
	if s.first == nil {
		s.first = s.open()
	}
	return s.first
}

// open returns the first scene. It shares the private names of a net, so that most rules match at once.
func (r *Run) open() *scene {
	sc, b := &scene{Run: r}, r.block
	binders, _ := ground.Restrictions(b)
	if n := r.Quoter.Net; n != nil && len(n.Private) == len(binders) {
		hoisted := map[calculus.Name]calculus.Name{}
		for i, name := range binders {
			hoisted[name], sc.private = n.Private[i], append(sc.private, n.Private[i])
		}
		b = b.Substitute(hoisted)
	} else if hidden := r.Stepper.Hidden; hidden != nil {
		b, sc.private = b.Substitute(hidden), slices.Clone(r.Quoter.Hidden)
	}
	sc.atoms = sc.enter(nil, b, &spellings{private: sc.private})
	for _, a := range sc.atoms {
		a.Root, a.Call = a.ID, a.part.Call
	}
	return sc.with(sc.atoms)
}

// spellings are those that private channels have taken. Most moves make no channel, and then never list them.
type spellings struct {
	private []calculus.Name
	taken   map[string]bool
}

func (s *spellings) all(u *calculus.Universe) map[string]bool {
	if s.taken == nil {
		s.taken = map[string]bool{}
		for _, name := range s.private {
			s.taken[u.Text(name)] = true
		}
	}
	return s.taken
}

// enter appends the atoms that b comes to, with channels that are spelt unlike those taken.
func (sc *scene) enter(atoms []*atom, b calculus.Block, used *spellings) []*atom {
	u, channels := sc.Problem.U, map[calculus.Name]calculus.Name{}
	if u.HasData() {
		b = u.Run(b, 0)
	}
	for _, binder := range b.Private {
		like, taken := u.Info(binder), used.all(u)
		for n := 2; taken[like.Text] && like.Sugar != calculus.OfRecursion; n++ {
			if like.Text = u.Text(binder) + "'"; n > 2 {
				like.Text += strconv.Itoa(n)
			}
		}
		spelt := u.Bind(like)
		channels[binder], taken[like.Text] = u.PrivateFor([]calculus.Name{spelt})[spelt], true
	}
	parts := b.Substitute(channels).Parts
	for _, p := range parts {
		if p.Kind == calculus.Server && sc.role(p) == Recurring {
			sc.recursions[p.Names[0]] = p
		}
	}
	for _, p := range parts {
		if p.Kind == calculus.Test {
			if branch, decided := u.Branch(p, func(n calculus.Name) calculus.Name { return n }); decided {
				atoms = sc.enter(atoms, branch, used)
				continue
			}
		}
		a := sc.atom(p, Piece{ID: sc.nextID, Role: sc.role(p)}, sc.first == nil)
		if last := len(atoms) - 1; last >= 0 {
			a.ID = atoms[last].ID + 1
			if sc.first == nil && areHalves(atoms[last].part, p) {
				a.Piece = atoms[last].Piece
			}
		}
		atoms = append(atoms, a)
	}
	return atoms
}

func (r *Run) role(p *calculus.Part) Role {
	if !p.Communicates() {
		return Written
	}
	return map[calculus.Sugar]Role{calculus.OfChoice: Choosing, calculus.OfRecursion: Recurring}[r.Problem.U.Info(p.Names[0]).Sugar]
}

func areHalves(first, second *calculus.Part) bool {
	return first.Sugar == calculus.OfTwoWay && second.Sugar == calculus.OfTwoWayBack ||
		first.Sugar == calculus.OfDuploser && second.Sugar == calculus.OfDuploser && len(first.Body.Parts) == 0 && first.Names[0] == second.Names[0]
}

// atom makes one of p. The kernel shares equal parts, so their sugar says how they
// were written only at the start.
func (r *Run) atom(p *calculus.Part, piece Piece, sugared bool) *atom {
	u := r.Problem.U
	a := &atom{Piece: piece, part: p, shape: u.Spawn(calculus.Block{Parts: []*calculus.Part{p}}).Atoms[0].Shape}
	private := r.privateIn(a.shape)
	q := quote.New(u, private)
	for _, name := range private {
		if server := r.recursions[name]; server != nil {
			q.Recursions([]*calculus.Part{server})
		}
	}
	if sugared {
		a.Term = q.Source(p)
	} else {
		a.Term = q.Part(p)
	}
	return a
}

// with returns the scene of the given atoms, which follows sc.
func (sc *scene) with(atoms []*atom) *scene {
	next := &scene{Run: sc.Run, atoms: atoms, nextID: sc.nextID, meetings: map[calculus.Action][]*meeting{}}
	for _, a := range atoms {
		next.nextID, next.private = max(next.nextID, a.ID+1), append(next.private, sc.privateIn(a.shape)...)
	}
	slices.Sort(next.private)
	next.private = slices.Compact(next.private)
	return next
}

func (r *Run) privateIn(s *calculus.Shape) []calculus.Name {
	return slices.DeleteFunc(slices.Clone(s.Constants), r.Problem.U.Visible)
}

func (sc *scene) normalForm() multiset.Multiset {
	parts := make([]*calculus.Part, len(sc.atoms))
	for i, a := range sc.atoms {
		parts[i] = a.shape.Part
	}
	return sc.settled(restricted(sc.Problem.U, calculus.Block{Private: sc.private, Parts: parts}))
}

// Consistent reports whether the pieces of s make up its process, as they do unless a wrong look-alike was followed.
func (s *State) Consistent() bool { return s.scene().normalForm().Equal(s.normalForm()) }
