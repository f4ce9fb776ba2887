package quote

import (
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// A recursion is a definition whose server has some arguments fixed. Its packets hold the others.
type recursion struct {
	name  string
	fixed *calculus.Expr
}

// Recursions lets q spell the packets for those of the parts that are servers of a recursion
// as the calls that they stand for. [Quoter.Parts] and [Quoter.Process] see to that by themselves.
func (q *Quoter) Recursions(parts []*calculus.Part) {
	for _, p := range parts {
		if p.Kind != calculus.Server || p.Sugar != calculus.OfRecursion || q.info(p.Names[0]).Sugar != calculus.OfRecursion {
			continue
		}
		// Servers of two definitions may have one shape, and a hoisted channel may have primes.
		name := q.info(p.Names[0]).Text
		if q.info(p.Names[0]).Class == calculus.Private {
			name = p.Call.Name
		}
		q.calls[p.Names[0]] = recursion{name, q.u.Expr(p)}
	}
}

// Folds reports whether q has spelt the parts on a hoisted channel as calls or as a choice, and so not the channel.
func (q *Quoter) Folds(channel calculus.Name) bool { return q.isCalled(channel) || q.folded[channel] }

func (q *Quoter) isCalled(channel calculus.Name) bool { return q.calls[channel].fixed != nil }

// info describes a name or, for a local, its binder.
func (q *Quoter) info(n calculus.Name) calculus.Info {
	if n < 0 {
		n = q.molecule.Fresh[slices.Index(q.molecule.Locals(), n)]
	}
	return q.u.Info(n)
}

func (q *Quoter) expr(e *calculus.Expr, binders ...model.Name) model.Expr {
	return q.u.Spell(e, q.name, binders...)
}

// Send quotes a sender as one, even if it stands for a call.
func (q *Quoter) Send(p *calculus.Part) *model.Send {
	if p.Form == nil {
		return &model.Send{Channel: q.name(p.Names[0]), Value: q.name(p.Names[1])}
	}
	return &model.Send{Channel: q.name(p.Names[0]), Data: q.expr(q.u.Expr(p))}
}

func (q *Quoter) call(r recursion, packet *calculus.Part) *model.Call {
	call, sent := &model.Call{Name: model.N(r.name)}, []*calculus.Expr{q.u.Expr(packet)}
	var open []int
	for i, arg := range r.fixed.Args {
		if call.Args = append(call.Args, q.expr(arg)); call.Args[i] == model.N(model.Wildcard) {
			open = append(open, i)
		}
	}
	if len(open) != 1 {
		sent = sent[0].Args
	}
	for k, i := range open {
		call.Args[i] = q.expr(sent[k])
	}
	return call
}

// choices returns the packets and receivers on each channel of an internal choice.
func (q *Quoter) choices(parts []*calculus.Part) map[calculus.Name]*choice {
	if !q.u.HasData() {
		return nil
	}
	found := map[calculus.Name]*choice{}
	for _, p := range parts {
		on := p
		if (p.Kind == calculus.Spread || p.Kind == calculus.Each) && len(p.Body.Parts) == 1 && p.Body.Parts[0].Sugar == calculus.OfChoice {
			on = p.Body.Parts[0]
		}
		if !on.Communicates() || q.info(on.Names[0]).Sugar != calculus.OfChoice {
			continue
		}
		c := found[on.Names[0]]
		if c == nil {
			c = &choice{}
			found[on.Names[0]] = c
		}
		if p.Receives() {
			c.receivers = append(c.receivers, p)
		} else {
			c.packets = append(c.packets, p)
		}
	}
	for channel, c := range found {
		// No other part may use the channel, as one that computes an item does.
		uses := calculus.Block{Parts: parts}.Count(func(p *calculus.Part) bool { return slices.Contains(p.Names, channel) })
		either := len(c.receivers) == 2 && len(c.packets) == 1 && c.packets[0].Kind == calculus.Sender
		if !c.made() && len(c.receivers) != 1 && !either || uses != len(c.packets)+len(c.receivers) {
			delete(found, channel)
		} else {
			q.folded[channel] = true
		}
	}
	return found
}

type choice struct{ packets, receivers []*calculus.Part }

// made reports whether these are the remains of a choice, which can never move.
func (c *choice) made() bool { return len(c.packets) == 0 || len(c.receivers) == 0 }

func (q *Quoter) choice(c *choice) model.Term {
	if len(c.receivers) == 2 {
		return &model.Choice{Left: q.block(c.receivers[0].Body), Right: q.block(c.receivers[1].Body)}
	}
	items := &model.ListExpr{}
	for _, p := range c.packets {
		if p.Kind == calculus.Sender {
			items.Items = append(items.Items, q.expr(q.u.Expr(p)))
		} else {
			items.Tail = q.over(p)
		}
	}
	t := &model.Choose{List: items}
	if len(items.Items) == 0 {
		t.List = items.Tail
	}
	t.Pattern, t.Body = q.under(c.receivers[0])
	return t
}

// over quotes the list of a ∏.
func (q *Quoter) over(p *calculus.Part) model.Expr {
	if p.Kind == calculus.Each {
		return model.N(p.Symbol)
	}
	return q.expr(q.u.Expr(p).Args[0])
}

// under quotes what a receiver or a ∏ binds, with the tuple pattern that takes it apart, and its body.
func (q *Quoter) under(p *calculus.Part) (pattern model.Pattern, body model.Term) {
	if len(p.Body.Private) == 0 && len(p.Body.Parts) == 1 && p.Body.Parts[0].Kind == calculus.Match {
		m, binder := p.Body.Parts[0], []calculus.Name{p.Binder}
		if e := q.u.Expr(m); e.Args[0].Op == calculus.Leaf && e.Args[0].Name == p.Binder && alwaysFits(e.Args[1]) && !m.Body.Uses(binder) {
			arm := q.arm(m, e.Args[1])
			return arm.Pattern, arm.Body
		}
	}
	binder := []calculus.Name{p.Binder}
	q.bind(binder, binder, func(x []model.Name) { pattern, body = x[0], q.block(p.Body) })
	return pattern, body
}

func alwaysFits(pattern *calculus.Expr) bool {
	return pattern.FitsAll() || pattern.Op == calculus.Tuple && !slices.ContainsFunc(pattern.Args, func(p *calculus.Expr) bool { return !alwaysFits(p) })
}

func (q *Quoter) arm(p *calculus.Part, pattern *calculus.Expr) (arm model.Arm[model.Term]) {
	q.bind(p.Binders(), p.Binders(), func(binders []model.Name) { arm.Pattern, arm.Body = q.expr(pattern, binders...), q.block(p.Body) })
	return arm
}

// match quotes a condition, or a case with the arms that follow on the same subject.
func (q *Quoter) match(p *calculus.Part) model.Term {
	e := q.u.Expr(p)
	subject := q.expr(e.Args[0])
	if e.Args[1].Op == calculus.Bool && e.Args[1].Number == 1 {
		c := &model.Condition{Data: subject, Then: q.block(p.Body)}
		if len(p.Else.Parts) > 0 {
			c.Else = q.block(p.Else)
		}
		return c
	}
	c := &model.Case{Subject: subject, Arms: []model.Arm[model.Term]{q.arm(p, e.Args[1])}}
	if len(p.Else.Parts) == 0 {
		return c
	}
	otherwise := q.block(p.Else)
	if rest, ok := otherwise.(*model.Case); ok && model.FormatExpr(rest.Subject, model.ASCII) == model.FormatExpr(subject, model.ASCII) {
		c.Arms = append(c.Arms, rest.Arms...)
	} else {
		c.Arms = append(c.Arms, model.Arm[model.Term]{Pattern: model.N(model.Wildcard), Body: otherwise})
	}
	return c
}
