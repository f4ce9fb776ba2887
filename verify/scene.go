package verify

import (
	"slices"
	"strconv"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/quote"
	"thornx/internal/kernel/calculus"
)

// A state is a normal form, which forgets which of two equal receivers moved and
// how private channels were named. A scene is the same process with both kept. It
// follows a run by making, for each rule, the move of its own that has the same result.
type scene struct {
	*run
	atoms []*atom
	// private lists the private channels that the atoms hold.
	private []calculus.Name
	nextID  int
	// meetings caches the moves, by their actions.
	meetings map[calculus.Action][]*meeting
}

// An atom is a piece, or half of a ¤* or ↔. Its private channels are constants.
type atom struct {
	Piece
	part  *calculus.Part
	shape *calculus.Shape
}

// A meeting is a move of a scene. An input has no sender, and an output no receiver.
type meeting struct {
	from             *scene
	action           calculus.Action
	sender, receiver *atom
	// made, to and form are worked out on demand.
	made  []*atom
	fired bool
	to    *scene
	form  *multiset.Multiset
}

func (s *State) scene() *scene {
	if s.given != nil {
		return s.given
	}
	if s.before != nil {
		return s.origin().target()
	}
	if s.run.first == nil {
		s.run.first = s.run.open()
	}
	return s.run.first
}

// open returns the first scene. It shares the private names of a net, so that most rules match at once.
func (r *run) open() *scene {
	sc, b := &scene{run: r}, r.block
	binders, _ := b.Restrictions()
	if n := r.quoter.Net; n != nil && len(n.Private) == len(binders) {
		hoisted := map[calculus.Name]calculus.Name{}
		for i, name := range binders {
			hoisted[name], sc.private = n.Private[i], append(sc.private, n.Private[i])
		}
		b = b.Substitute(hoisted)
	} else if hidden := r.stepper.Hidden; hidden != nil {
		b, sc.private = b.Substitute(hidden), slices.Clone(r.quoter.Hidden)
	}
	sc.atoms = sc.enter(nil, b, sc.spellings())
	calls := map[*calculus.Call]*Call{}
	var convert func(*calculus.Call) *Call
	convert = func(c *calculus.Call) *Call {
		if c != nil && calls[c] == nil {
			calls[c] = &Call{c.Name, c.Args, convert(c.Outer)}
		}
		return calls[c]
	}
	for _, a := range sc.atoms {
		a.Root, a.Call = a.ID, convert(a.part.Call)
	}
	return sc.with(sc.atoms)
}

func (sc *scene) spellings() map[string]bool {
	taken := map[string]bool{}
	for _, name := range sc.private {
		taken[sc.problem.U.Text(name)] = true
	}
	return taken
}

// enter appends the atoms that b comes to, with channels that are spelt unlike those taken.
func (sc *scene) enter(atoms []*atom, b calculus.Block, taken map[string]bool) []*atom {
	u, channels := sc.problem.U, map[calculus.Name]calculus.Name{}
	if u.HasData() {
		b = u.Run(b, 0)
	}
	for _, binder := range b.Private {
		like := u.Info(binder)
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
				atoms = sc.enter(atoms, branch, taken)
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

func (r *run) role(p *calculus.Part) Role {
	if !p.Communicates() {
		return Written
	}
	return map[calculus.Sugar]Role{calculus.OfChoice: Choosing, calculus.OfRecursion: Recurring}[r.problem.U.Info(p.Names[0]).Sugar]
}

func areHalves(first, second *calculus.Part) bool {
	return first.Sugar == calculus.OfTwoWay && second.Sugar == calculus.OfTwoWayBack ||
		first.Sugar == calculus.OfDuploser && second.Sugar == calculus.OfDuploser && len(first.Body.Parts) == 0 && first.Names[0] == second.Names[0]
}

// atom makes one of p. The kernel shares equal parts, so their sugar says how they
// were written only at the start.
func (r *run) atom(p *calculus.Part, piece Piece, sugared bool) *atom {
	u := r.problem.U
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
	next := &scene{run: sc.run, atoms: atoms, nextID: sc.nextID, meetings: map[calculus.Action][]*meeting{}}
	for _, a := range atoms {
		next.nextID, next.private = max(next.nextID, a.ID+1), append(next.private, sc.privateIn(a.shape)...)
	}
	slices.Sort(next.private)
	next.private = slices.Compact(next.private)
	return next
}

func (r *run) privateIn(s *calculus.Shape) []calculus.Name {
	return slices.DeleteFunc(slices.Clone(s.Constants), r.problem.U.Visible)
}

// moves lists the meetings that may have an action, with the oldest packets first.
func (sc *scene) moves(action calculus.Action) []*meeting {
	moves, known := sc.meetings[action]
	if known {
		return moves
	}
	receivers, seen := map[calculus.Name][]*atom{}, map[*calculus.Shape]bool{}
	for _, a := range sc.atoms {
		if a.shape.Receives() {
			receivers[a.shape.Names[0]] = append(receivers[a.shape.Names[0]], a)
		}
	}
	add := func(sender, receiver *atom) {
		moves = append(moves, &meeting{from: sc, action: action, sender: sender, receiver: receiver})
	}
	for _, a := range sc.atoms {
		if !a.shape.Communicates() {
			continue
		}
		switch channel := a.shape.Names[0]; {
		case seen[a.shape]:
		case action.Direction == calculus.In && a.shape.Receives() && channel == action.Channel:
			add(nil, a)
		case a.shape.Kind != calculus.Sender:
		case action.Direction == calculus.Silent:
			for _, r := range receivers[channel] {
				add(a, r)
			}
		case action.Direction == calculus.Out && channel == action.Channel && sc.opening(a.shape, action) != nil:
			add(a, nil)
		}
		seen[a.shape] = true
	}
	sc.meetings[action] = moves
	return moves
}

// opening returns the names that the private channels of a packet take if it leaves
// by an action, or nil if it cannot.
func (r *run) opening(packet *calculus.Shape, action calculus.Action) map[calculus.Name]calculus.Name {
	u, opened := r.problem.U, map[calculus.Name]calculus.Name{}
	seen := u.Leaves(action.Value)
	sent := u.Sent(packet.Part, func(n calculus.Name) calculus.Name {
		if len(seen) == 0 {
			return n
		}
		as := seen[0]
		if seen = seen[1:]; u.Visible(n) || u.Info(as).Class != calculus.Met {
			return n
		}
		opened[n] = as
		return as
	})
	if sent != action.Value {
		return nil
	}
	return opened
}

// origin returns the meeting by which s came about. The cheap tests come first.
func (s *State) origin() *meeting {
	if s.met != nil {
		return s.met
	}
	r, rule := s.run, s.rule
	moves := s.before.scene().moves(rule.Action)
	if len(moves) == 0 {
		// An earlier choice between look-alikes was wrong, so who is who is lost from here.
		lost := s.before.scene()
		atoms := lost.enter(nil, r.problem.U.Block(s.before.normalForm()), map[string]bool{})
		for _, a := range atoms {
			a.Root = a.ID
		}
		moves = lost.with(atoms).moves(rule.Action)
	}
	narrow := func(fits func(*meeting) bool) {
		if len(moves) > 1 {
			if fitting := slices.DeleteFunc(slices.Clone(moves), func(m *meeting) bool { return !fits(m) }); len(fitting) > 0 {
				moves = fitting
			}
		}
	}
	if receiver := rule.Receiver.Shape; receiver != nil {
		if n := r.quoter.Net; n != nil {
			narrow(func(m *meeting) bool {
				return m.receiver.shape == receiver && (m.sender == nil || m.sender.shape == n.Places[rule.Needs[0].ID].Atom)
			})
		}
		if r.stepper.Hidden != nil {
			narrow(func(m *meeting) bool {
				return m.receiver.shape == receiver && (m.sender == nil || m.sender.shape == r.problem.U.Molecule(rule.Needs[0].ID).Lone())
			})
		}
		narrow(func(m *meeting) bool { return r.blind(m.receiver.shape) == r.blind(receiver) })
	}
	if len(moves) > 1 {
		want := s.normalForm()
		moves = moves[max(0, slices.IndexFunc(moves, func(m *meeting) bool { return m.normalForm().Equal(want) })):]
	}
	s.met = moves[0]
	s.met.fire()
	return s.met
}

// blind returns a shape up to the naming of its private channels.
func (r *run) blind(s *calculus.Shape) *calculus.Shape {
	if r.blinded[s] == nil {
		r.blinded[s] = s
		if u, private := r.problem.U, r.privateIn(s); len(private) > 0 {
			r.blinded[s] = u.Spawn(r.restricted(private, []*calculus.Part{s.Part})).Atoms[0].Shape
		}
	}
	return r.blinded[s]
}

// restricted returns ν private. parts.
func (r *run) restricted(private []calculus.Name, parts []*calculus.Part) (b calculus.Block) {
	s := r.problem.U.Copier()
	for _, name := range private {
		r.problem.U.Restrict(s, &b, name, name)
	}
	s.Block(&b, calculus.Block{Parts: parts})
	return b
}

// An offer is the environment that sends one packet.
type offer calculus.Action

func (o offer) Offers(channel calculus.Name) []calculus.Name {
	if o.Direction != calculus.In || channel != o.Channel {
		return nil
	}
	return []calculus.Name{o.Value}
}

// Fresh is for outputs, which are not asked for.
func (o offer) Fresh(int, ...calculus.Name) calculus.Name { return o.Channel }

// fire has the kernel work out what the receiver starts.
func (m *meeting) fire() {
	if m.fired || m.receiver == nil {
		return
	}
	m.fired = true
	sc, u := m.from, m.from.problem.U
	parts, parent := []*calculus.Part{m.receiver.shape.Part}, m.receiver
	if m.sender != nil {
		if parts = append(parts, m.sender.shape.Part); m.sender.Role == Recurring {
			parent = m.sender
		}
	}
	for rule := range u.Moves(u.Process(calculus.Block{Parts: parts}), offer(m.action)) {
		if rule.Action == m.action {
			m.made = sc.enter(nil, u.Block(rule.Put), sc.spellings())
			break
		}
	}
	m.made = slices.DeleteFunc(m.made, func(a *atom) bool { return a.shape == m.receiver.shape && a.shape.Kind == calculus.Server })
	for _, a := range m.made {
		a.Root, a.Call = parent.Root, parent.Call
	}
}

func (m *meeting) target() *scene {
	if m.to != nil {
		return m.to
	}
	m.fire()
	sc := m.from
	atoms := slices.DeleteFunc(slices.Concat(sc.atoms, m.made), func(a *atom) bool {
		return a == m.sender || a == m.receiver && a.shape.Kind != calculus.Server
	})
	if m.receiver == nil {
		opened := sc.opening(m.sender.shape, m.action)
		for i, a := range atoms {
			if slices.ContainsFunc(a.shape.Constants, func(n calculus.Name) bool { _, ok := opened[n]; return ok }) {
				atoms[i] = sc.atom(a.part.Substitute(opened), a.Piece, a.ID == a.Root)
			}
		}
	}
	m.to = sc.with(atoms)
	return m.to
}

func (m *meeting) normalForm() multiset.Multiset {
	if m.form == nil {
		m.form = new(m.target().normalForm())
	}
	return *m.form
}

func (sc *scene) normalForm() multiset.Multiset {
	parts := make([]*calculus.Part, len(sc.atoms))
	for i, a := range sc.atoms {
		parts[i] = a.shape.Part
	}
	return sc.settled(sc.restricted(sc.private, parts))
}

func (s *State) normalForm() multiset.Multiset {
	u, n := s.run.problem.U, s.run.quoter.Net
	if n == nil {
		b := u.Block(s.at.Tokens)
		return s.run.settled(s.run.restricted(slices.Concat(b.Private, s.run.quoter.Hidden), b.Parts))
	}
	var parts []*calculus.Part
	for _, server := range n.Servers {
		parts = append(parts, server.Part)
	}
	for _, place := range s.at.Tokens.Elements() {
		parts = append(parts, n.Places[place].Atom.Part)
	}
	return s.run.settled(s.run.restricted(n.Private, parts))
}

// settled returns the normal form of b without any of the atoms that can never
// move. Each pass of the kernel drops only those that it sees at once.
func (r *run) settled(b calculus.Block) multiset.Multiset {
	u := r.problem.U
	for {
		p := u.Process(b)
		if u.Atoms(p) == len(b.Parts) {
			return p
		}
		b = u.Block(p)
	}
}
