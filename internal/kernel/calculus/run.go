package calculus

import (
	"errors"
	"fmt"
	"slices"

	"thornx/internal/base/budget"
)

// maxParts bounds what lists may unfold one block to.
const maxParts = 500_000

var errManyParts = errors.New("a composition over a list grows past the limit of 500,000 parts")

// leave accounts for a list that there is no room to unfold, and returns the room after that. To leave
// it costs its length too, so lists within lists would take quadratic time, and the work stops instead.
func leave(room, items int) int {
	if room -= items; room < -2*maxParts {
		budget.Stop(fmt.Errorf("%w: %w", budget.ErrOverflow, errManyParts))
	}
	return room
}

// A runner puts values for binders. It evaluates what they close, under prefixes
// too, and drops the branches that they rule out. So a state holds no dead values.
type runner struct {
	u    *Universe
	with map[Name]*Expr
	// copies counts the lists that are being unfolded. Each copy of a body gets binders of its own.
	copies int
	room   int
}

// Run returns a closed block, or the body of a receiver that takes x, with nothing left to
// compute outside its prefixes. A [Match] or [Spread] stays there only where that fails.
func (u *Universe) Run(b Block, binder Name, x ...Name) (result Block) {
	r := runner{u: u, with: map[Name]*Expr{}, room: maxParts}
	if len(x) > 0 {
		r.with[binder] = u.Value(x[0])
	}
	r.block(&result, b)
	for i, p := range result.Parts {
		if p.Kind == Sender && p.Form != nil && p.Form.tree.computed {
			// It is no packet, since its value is not known.
			value := u.add(Info{Text: "x", Class: Bound})
			result.Parts[i] = u.match(u.Expr(p), anyName(), value)
			result.Parts[i].Body.add(u.Sender(p.Names[0], value))
		}
		if p = result.Parts[i]; (p.Kind == Match || p.Kind == Spread) && u.overflow == nil {
			u.overflow = u.obstacle(u.Expr(p).Args[0])
		}
	}
	return result
}

// obstacle returns the limit that keeps a part with this subject from running, if it is one.
func (u *Universe) obstacle(subject *Expr) error {
	if subject.open {
		return nil
	}
	_, err := u.evaluate(subject)
	switch {
	case err == nil:
		return errManyParts
	case errors.Is(err, errUndecided):
		return nil
	}
	return err
}

// match returns a [Match] with empty branches.
func (u *Universe) match(subject, pattern *Expr, first Name) *Part {
	return u.holding(&Part{Kind: Match, Binder: first}, tuple(subject, pattern))
}

// Expr returns what a sender sends. For any other part it returns a tuple: the arguments
// of a variable or a recursion, the subject and the pattern of a [Match], or the list of a [Spread].
func (u *Universe) Expr(p *Part) *Expr { return p.expr(u.leaf) }

func (p *Part) expr(meaning func(Name) *Expr) *Expr {
	row := p.Payload()
	switch {
	case p.Form != nil:
		return p.Form.fill(row, meaning)
	case p.Kind == Sender:
		return meaning(row[0])
	}
	args := make([]*Expr, len(row))
	for i, n := range row {
		args[i] = meaning(n)
	}
	return tuple(args...)
}

// holding undoes [Universe.Expr], for a new part whose only name is its channel, if it has one.
func (u *Universe) holding(p *Part, e *Expr) *Part {
	plain := e.Args
	if p.Kind == Sender {
		plain = []*Expr{e}
	}
	if slices.ContainsFunc(plain, func(arg *Expr) bool { return arg.Op != Leaf }) {
		p.Form, p.Names = u.abstract(e, p.Names)
		return p
	}
	for _, arg := range plain {
		p.Names = append(p.Names, arg.Name)
	}
	return p
}

func (r *runner) meaning(n Name) *Expr {
	if e, ok := r.with[n]; ok {
		return e
	}
	return r.u.leaf(n)
}

// binder returns the name that stands for a binder in the result.
func (r *runner) binder(n Name) Name {
	if r.copies == 0 {
		return n
	}
	r.u.stored += atomWeight
	r.with[n] = r.u.leaf(r.u.add(r.u.names[n]))
	return r.with[n].Name
}

func (r *runner) block(into *Block, b Block) {
	for _, n := range b.Private {
		into.Private = append(into.Private, r.binder(n))
	}
	for _, p := range b.Parts {
		r.part(into, p)
	}
}

func (r *runner) part(into *Block, p *Part) {
	r.room--
	r.u.Budget.Spend(atomWork)
	e := p.expr(r.meaning)
	if p.Kind == Match {
		e = tuple(r.u.simplify(e.Args[0]), e.Args[1])
	} else {
		e = r.u.simplify(e)
	}
	if p.Kind == Match && r.decide(into, p, e.Args[0], e.Args[1]) || p.Kind == Spread && r.unfold(into, p, e.Args[0]) {
		return
	}
	q := &Part{Kind: p.Kind, Sugar: p.Sugar, Symbol: p.Symbol, Call: p.Call}
	if p.Communicates() {
		q.Names = append(make([]Name, 0, len(p.Names)), r.meaning(p.Names[0]).Name)
	}
	for i, n := range p.Binders() {
		if n = r.binder(n); i == 0 {
			q.Binder = n
		}
	}
	r.block(&q.Body, p.Body)
	r.block(&q.Else, p.Else)
	if p.Kind != Match && p.Kind != Spread || len(q.Body.Parts)+len(q.Else.Parts) > 0 {
		into.add(r.u.holding(q, e))
	}
}

func (r *runner) decide(into *Block, p *Part, subject, pattern *Expr) bool {
	bound, result := fit(pattern, subject, nil)
	switch result {
	case fits:
		for i, n := range p.Binders() {
			r.with[n] = bound[i]
		}
		r.block(into, p.Body)
	case misfits:
		r.block(into, p.Else)
	case mayFit:
	}
	return result != mayFit
}

func (r *runner) unfold(into *Block, p *Part, items *Expr) bool {
	if items.Op != List || items.computed {
		return false
	} else if len(items.Args) > r.room {
		r.room = leave(r.room, len(items.Args))
		return false
	}
	r.copies++
	for _, item := range items.Args {
		r.with[p.Binder] = item
		r.block(into, p.Body)
	}
	r.copies--
	return true
}
