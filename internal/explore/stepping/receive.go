package stepping

import (
	"fmt"
	"slices"

	"thornx/internal/base/budget"
	"thornx/internal/explore/account"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// Receive lists the moves in which s receives any value of its type on a free channel.
func (s *State) Receive(channel string, value model.Expr) (moves []*State, err error) {
	defer budget.Recover(&err)
	u, sc := s.Problem.U, s.scene()
	i := slices.IndexFunc(sc.atoms, func(a *atom) bool {
		return a.shape.Receives() && u.Visible(a.shape.Names[0]) && u.Text(a.shape.Names[0]) == channel
	})
	if i < 0 {
		return nil, fmt.Errorf("nothing receives on %s here", channel)
	}
	action := calculus.Action{Direction: calculus.In, Channel: sc.atoms[i].shape.Names[0]}
	if action.Value, err = u.Evaluate(value, s.opaque); err != nil {
		return nil, err
	}
	// A net has no places for other values, so the run goes on with molecules.
	r, molecules := *s.Run, *s.Stepper.System
	molecules.Net, molecules.Hidden = nil, nil
	r.Stepper, r.Quoter = system.NewStepper(&molecules), account.SystemQuoter(&molecules)
	from := &State{Run: &r, At: system.State{View: s.At.View, Tokens: s.normalForm()}, given: sc}
	for rule := range u.Moves(from.At.Tokens, offer(action)) {
		if rule.Action == action {
			moves = append(moves, from.by(rule, system.State{View: s.At.View, Tokens: u.After(from.At.Tokens, rule)}))
		}
	}
	return moves, nil
}

// opaque returns the value of that name, which is a new one unless the observer has it.
func (s *State) opaque(name model.Name) calculus.Name {
	u := s.Problem.U
	for _, known := range slices.Concat(s.Stepper.Observer.Values, s.Problem.Values) {
		if u.Text(known) == name.Text {
			return known
		}
	}
	if len(u.Predicates()) > 0 {
		budget.Stop(fmt.Errorf("the predicates say nothing of %s; pick one of the values on offer", name.Text))
	}
	n := u.FreeName(name.Text, 0)
	if _, private := s.Pieces(); u.Info(n).Level != 0 || slices.Contains(private, name.Text) {
		budget.Stop(fmt.Errorf("%s is a channel, and not a value", name.Text))
	}
	return n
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
