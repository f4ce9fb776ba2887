package typed

import (
	"slices"

	"thornx/model"
)

// A count is 0, 1, several or many. Only many may be without end.
type count uint8

const (
	several count = 2
	many    count = 3
)

func (c count) plus(d count, repeated bool) count {
	if repeated && d > 0 || c == many || d == many {
		return many
	}
	return min(c+d, several)
}

// A use bounds what a channel is ever the subject of.
type use struct {
	receivers, senders count
	// repeats says that one of the receivers repeats.
	repeats bool
}

var (
	sending = use{senders: 1}
	serving = use{receivers: 1, repeats: true}
	// A channel that gets into data may come to be used in any way.
	anyUse = use{receivers: many, senders: many}
)

// served reports whether the only receiver is one that repeats. On a private channel nothing then
// competes for a packet, so the transfer is confluent.
func (u use) served() bool { return u.receivers == 1 && u.repeats }

// litters reports whether packets or receivers are likely to pile up with nobody left to meet them.
func (u use) litters() bool { return !u.repeats && (u.receivers == many) != (u.senders == many) }

// A usage is what can be told of a term, and of the definitions that it reaches, without running it.
type usage struct {
	model *model.Model
	// params, private and free tell the use of each parameter, binder and free name.
	params  map[*model.Process][]use
	private map[*model.Restriction][]use
	free    map[string]*use
	// runs bounds how often each definition and restriction is run.
	runs         map[*model.Process]count
	restrictions map[*model.Restriction]count
	// deferred has the calls that would otherwise unfold for ever. Each takes a silent step.
	deferred map[*model.Call]bool
	// mobile says that a move may make channels, and any number of them.
	mobile bool
	making map[model.Term]bool
	// current has the recursive group whose uses are being worked out.
	current map[*model.Process]bool
}

func analyse(m *model.Model, term model.Term) *usage {
	u := &usage{
		model: m, params: map[*model.Process][]use{}, private: map[*model.Restriction][]use{}, free: map[string]*use{},
		runs: map[*model.Process]count{}, restrictions: map[*model.Restriction]count{},
		deferred: map[*model.Call]bool{}, making: map[model.Term]bool{}, current: map[*model.Process]bool{},
	}
	groups, reached := m.ProcessGroups(), []*model.Process(nil)
	u.countRuns(term, false)
	for _, group := range slices.Backward(groups) {
		if slices.ContainsFunc(group.Members, func(p *model.Process) bool { return u.runs[p] > 0 }) {
			for _, p := range group.Members {
				u.countRuns(p.Body, group.Recursive || u.runs[p] > 1)
			}
			reached = append(reached, group.Members...)
		}
	}
	for _, group := range groups {
		for _, p := range group.Members {
			u.current[p] = group.Recursive
		}
		for again := u.runs[group.Members[0]] > 0; again; again = again && group.Recursive {
			again = false
			for _, p := range group.Members {
				again = u.summarise(p) || again
			}
		}
		clear(u.current)
	}
	u.countUses(term, nil, 0)
	open := map[*model.Process]bool{}
	for _, p := range reached {
		u.unfold(p, open)
	}
	u.findMobility(term)
	for _, p := range reached {
		u.findMobility(p.Body)
	}
	return u
}

func repeats(t model.Term) bool {
	receive, isReceive := t.(*model.Receive)
	_, isLoop := t.(*model.GeneralParallel)
	return isLoop || isReceive && receive.Repeat
}

// guards reports whether it takes a move to start the terms within t.
func guards(t model.Term) bool {
	switch t.(type) {
	case *model.Receive, *model.Choice, *model.Choose:
		return true
	default:
		return false
	}
}

func (u *usage) countRuns(t model.Term, repeated bool) {
	if call, ok := t.(*model.Call); ok {
		p := u.model.Process(call.Name.Text)
		u.runs[p] = u.runs[p].plus(1, repeated)
	} else if r, ok := t.(*model.Restriction); ok {
		u.restrictions[r] = u.restrictions[r].plus(1, repeated)
	}
	for _, part := range model.Subterms(t) {
		u.countRuns(part, repeated || repeats(t))
	}
}

// A tally collects the uses of some names that are bound together.
type tally struct {
	places map[string]int
	uses   []use
	// loops is the number of repeating terms around the binder.
	loops int
	outer *tally
}

func (t *tally) bind(names []model.Name, loops int) *tally {
	inner := &tally{places: make(map[string]int, len(names)), uses: make([]use, len(names)), loops: loops, outer: t}
	for i, name := range names {
		inner.places[name.Text] = i
	}
	return inner
}

// summarise works out the use of the parameters anew, and reports whether that has changed.
func (u *usage) summarise(p *model.Process) bool {
	params := (*tally)(nil).bind(p.Params, 0)
	u.countUses(p.Body, params, 0)
	before := u.params[p]
	u.params[p] = params.uses
	return !slices.Equal(before, params.uses)
}

func (u *usage) note(e model.Expr, how use, bound *tally, loops int) {
	name, ok := e.(model.Name)
	if !ok {
		for _, part := range model.Subexpressions(e) {
			u.note(part, anyUse, bound, loops)
		}
		return
	}
	add := func(total *use, repeated bool) {
		*total = use{total.receivers.plus(how.receivers, repeated), total.senders.plus(how.senders, repeated), total.repeats || how.repeats}
	}
	for ; bound != nil; bound = bound.outer {
		if i, ok := bound.places[name.Text]; ok {
			add(&bound.uses[i], loops > bound.loops)
			return
		}
	}
	if u.free[name.Text] == nil {
		u.free[name.Text] = &use{}
	}
	add(u.free[name.Text], true)
}

func (u *usage) countUses(t model.Term, bound *tally, loops int) {
	note := func(e model.Expr, how use) { u.note(e, how, bound, loops) }
	forward := func(source model.Name, targets ...model.Expr) {
		note(source, serving)
		for _, target := range targets {
			note(target, use{senders: many})
		}
	}
	inner := loops
	if repeats(t) {
		inner++
	}
	under := func(p model.Pattern, body model.Term) { u.countUses(body, bound.bind(model.Binders(p), inner), inner) }
	switch t := t.(type) {
	case *model.Send:
		note(t.Channel, sending)
		note(t.Sent(), anyUse)
	case *model.Receive:
		note(t.Channel, use{receivers: 1, repeats: t.Repeat})
		under(t.Bound(), t.Body)
	case *model.Restriction:
		binders := bound.bind(t.Binders, loops)
		u.countUses(t.Body, binders, loops)
		u.private[t] = binders.uses
	case *model.GeneralParallel:
		note(t.Over(), anyUse)
		under(t.Bound(), t.Body)
	case *model.Choose:
		note(t.List, anyUse)
		under(t.Pattern, t.Body)
	case *model.Case:
		note(t.Subject, anyUse)
		for _, arm := range t.Arms {
			under(arm.Pattern, arm.Body)
		}
	case *model.Distributor:
		if targets, ok := t.Over().(*model.ListExpr); ok && targets.Tail == nil {
			forward(t.Source, targets.Items...)
		} else {
			forward(t.Source)
			note(t.Over(), anyUse)
		}
	case *model.Bridge:
		if forward(t.Source, t.Target); t.TwoWay {
			forward(t.Target, t.Source)
		}
	case *model.Loser:
		forward(t.Channel)
	case *model.Duplicator:
		forward(t.Channel, t.Channel)
	case *model.Duploser:
		note(t.Channel, anyUse)
	case *model.Call:
		// A definition of the current group may have no uses yet. It gets another round.
		callee := u.model.Process(t.Name.Text)
		if u.current[callee] {
			loops++
		}
		if params := u.params[callee]; params != nil {
			for i, arg := range t.Arguments() {
				note(arg, params[i])
			}
		}
	case *model.Stop, *model.Parallel, *model.Condition, *model.Choice:
		for _, e := range model.Expressions(t) {
			note(e, anyUse)
		}
		for _, part := range model.Subterms(t) {
			u.countUses(part, bound, loops)
		}
	}
}

// unfold searches depth first along the calls that no move guards, and defers those that close a cycle.
func (u *usage) unfold(p *model.Process, open map[*model.Process]bool) {
	if _, seen := open[p]; seen {
		return
	}
	var walk func(t model.Term)
	walk = func(t model.Term) {
		if call, ok := t.(*model.Call); ok {
			callee := u.model.Process(call.Name.Text)
			u.deferred[call] = u.deferred[call] || open[callee]
			u.unfold(callee, open)
		} else if !guards(t) {
			for _, part := range model.Subterms(t) {
				walk(part)
			}
		}
	}
	open[p] = true
	walk(p.Body)
	open[p] = false
}

// makes reports whether starting t may run a restriction that is run more than once. Its channels
// are then told apart by the place at which they are made.
func (u *usage) makes(t model.Term) bool {
	result, known := u.making[t]
	if known || guards(t) {
		return result
	}
	if call, ok := t.(*model.Call); ok {
		result = !u.deferred[call] && u.makes(u.model.Process(call.Name.Text).Body)
	} else {
		r, ok := t.(*model.Restriction)
		result = ok && u.restrictions[r] > 1 || slices.ContainsFunc(model.Subterms(t), u.makes)
	}
	u.making[t] = result
	return result
}

func (u *usage) findMobility(t model.Term) {
	if call, ok := t.(*model.Call); ok && u.deferred[call] {
		u.mobile = u.mobile || u.makes(u.model.Process(call.Name.Text).Body)
	}
	for _, part := range model.Subterms(t) {
		u.mobile = u.mobile || guards(t) && u.makes(part)
		u.findMobility(part)
	}
}
