package stepping

import (
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/kernel/calculus"
)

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

// moves lists the meetings that may have an action, with the oldest packets first.
func (sc *scene) moves(action calculus.Action) []*meeting {
	moves, known := sc.meetings[action]
	if known {
		return moves
	}
	receivers, seen := map[calculus.Name][]*atom{}, map[*calculus.Shape]bool{}
	for _, a := range sc.atoms {
		if action.Direction == calculus.Silent && a.shape.Receives() {
			receivers[a.shape.Names[0]] = append(receivers[a.shape.Names[0]], a)
		}
	}
	add := func(sender, receiver *atom) {
		moves = append(moves, &meeting{from: sc, action: action, sender: sender, receiver: receiver})
	}
	for _, a := range sc.atoms {
		if !a.shape.Communicates() || action.Direction != calculus.Silent && a.shape.Names[0] != action.Channel {
			continue
		}
		switch channel := a.shape.Names[0]; {
		case seen[a.shape]:
		case action.Direction == calculus.In && a.shape.Receives():
			add(nil, a)
		case a.shape.Kind != calculus.Sender:
		case action.Direction == calculus.Silent:
			for _, r := range receivers[channel] {
				add(a, r)
			}
		case action.Direction == calculus.Out && sc.opening(a.shape, action) != nil:
			add(a, nil)
		}
		seen[a.shape] = true
	}
	sc.meetings[action] = moves
	return moves
}

// opening returns the names that the private channels of a packet take if it leaves
// by an action, or nil if it cannot.
func (r *Run) opening(packet *calculus.Shape, action calculus.Action) map[calculus.Name]calculus.Name {
	u, opened := r.Problem.U, map[calculus.Name]calculus.Name{}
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
	r, rule := s.Run, s.Rule
	moves := s.Before.scene().moves(rule.Action)
	if len(moves) == 0 {
		// An earlier choice between look-alikes was wrong, so who is who is lost from here.
		lost := s.Before.scene()
		atoms := lost.enter(nil, r.Problem.U.Block(s.Before.normalForm()), &spellings{})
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
		if n := r.Quoter.Net; n != nil {
			narrow(func(m *meeting) bool {
				return m.receiver.shape == receiver && (m.sender == nil || m.sender.shape == n.Places[rule.Needs[0].ID].Atom)
			})
		}
		if r.Stepper.Hidden != nil {
			narrow(func(m *meeting) bool {
				return m.receiver.shape == receiver && (m.sender == nil || m.sender.shape == r.Problem.U.Molecule(rule.Needs[0].ID).Lone())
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
func (r *Run) blind(s *calculus.Shape) *calculus.Shape {
	if r.blinded[s] == nil {
		r.blinded[s] = s
		if u, private := r.Problem.U, r.privateIn(s); len(private) > 0 {
			r.blinded[s] = u.Spawn(restricted(u, calculus.Block{Private: private, Parts: []*calculus.Part{s.Part}})).Atoms[0].Shape
		}
	}
	return r.blinded[s]
}

// fire has the kernel work out what the receiver starts.
func (m *meeting) fire() {
	if m.fired || m.receiver == nil {
		return
	}
	m.fired = true
	sc, u := m.from, m.from.Problem.U
	parts, parent := []*calculus.Part{m.receiver.shape.Part}, m.receiver
	if m.sender != nil {
		if parts = append(parts, m.sender.shape.Part); m.sender.Role == Recurring {
			parent = m.sender
		}
	}
	for rule := range u.Moves(u.Process(calculus.Block{Parts: parts}), offer(m.action)) {
		if rule.Action == m.action {
			m.made = sc.enter(nil, u.Block(rule.Put), &spellings{private: sc.private})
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

// Effect returns the pieces that met in the move to s, and those that they made. An input has no sender, and an output no receiver.
func (s *State) Effect() (sender, receiver *Piece, made []Piece) {
	m := s.origin()
	if m.sender != nil {
		sender = &m.sender.Piece
	}
	if m.receiver != nil {
		receiver = &m.receiver.Piece
	}
	for _, a := range m.made {
		made = append(made, a.Piece)
	}
	return sender, receiver, made
}
