package cast

import (
	"slices"

	"thornx/model"
)

// A Use is what a term does with a name.
type Use uint8

// Held names are sent, tested, or passed to a process variable.
const (
	SentTo Use = iota
	ReceivedFrom
	Held
	AsVariable
)

// An Occurrence is a use of a free name.
type Occurrence struct {
	Name string
	Use  Use
}

// Uses finds what terms may ever do with their free names. It follows calls into
// the definitions of Model, which may be nil, but not names that are received.
type Uses struct {
	Model *model.Model
	// bodies has what is known so far of each definition that was met.
	bodies  map[*model.Process][]Occurrence
	defined []*model.Process
}

// Of lists the occurrences in t, each once, in the order written.
func (u *Uses) Of(t model.Term) []Occurrence {
	known := len(u.defined)
	found := u.collect(t)
	// Definitions may be recursive, so their uses are a least fixed point.
	for grown := known < len(u.defined); grown; {
		grown = false
		for i := known; i < len(u.defined); i++ {
			p := u.defined[i]
			body := u.collect(p.Body)
			grown, u.bodies[p] = grown || len(body) > len(u.bodies[p]), body
		}
		found = u.collect(t)
	}
	return found
}

func (u *Uses) collect(t model.Term) (found []Occurrence) {
	seen := map[Occurrence]bool{}
	add := func(o Occurrence) {
		if !seen[o] {
			seen[o], found = true, append(found, o)
		}
	}
	walker{u, add}.term(t, add)
	return found
}

// A walker reports the names that are free in the body of a callee to global, since no binder captures them.
type walker struct {
	*Uses
	global func(Occurrence)
}

func (w walker) term(t model.Term, visit func(Occurrence)) {
	each := func(use Use, exprs ...model.Expr) {
		for _, e := range exprs {
			names(e, func(name string) { visit(Occurrence{name, use}) })
		}
	}
	// What is done with a name that a pattern takes from some data is done with that data.
	under := func(binders []model.Name, from model.Expr, body model.Term) {
		w.term(body, func(o Occurrence) {
			if !slices.ContainsFunc(binders, func(b model.Name) bool { return b.Text == o.Name }) {
				visit(o)
			} else if from != nil {
				each(o.Use, from)
			}
		})
	}
	switch t := t.(type) {
	case *model.Stop:
	case *model.Send:
		each(SentTo, t.Channel)
		each(Held, t.Sent())
	case *model.Receive:
		each(ReceivedFrom, t.Channel)
		under(model.Binders(t.Bound()), nil, t.Body)
	case *model.Restriction:
		under(t.Binders, nil, t.Body)
	case *model.GeneralParallel:
		under(model.Binders(t.Bound()), t.Over(), t.Body)
	case *model.Choose:
		under(model.Binders(t.Pattern), t.List, t.Body)
	case *model.Case:
		for _, arm := range t.Arms {
			under(model.Binders(arm.Pattern), t.Subject, arm.Body)
		}
	case *model.Parallel, *model.Condition, *model.Choice:
		each(Held, model.Expressions(t)...)
		for _, part := range model.Subterms(t) {
			w.term(part, visit)
		}
	case *model.Distributor:
		each(ReceivedFrom, t.Source)
		each(SentTo, t.Over())
	case *model.Bridge:
		each(ReceivedFrom, t.Source)
		if each(SentTo, t.Target); t.TwoWay {
			each(ReceivedFrom, t.Target)
			each(SentTo, t.Source)
		}
	case *model.Loser:
		each(ReceivedFrom, t.Channel)
	case *model.Duplicator, *model.Duploser:
		each(ReceivedFrom, model.Expressions(t)...)
		each(SentTo, model.Expressions(t)...)
	case *model.Call:
		w.call(t, each)
	}
}

func (w walker) call(t *model.Call, each func(Use, ...model.Expr)) {
	var p *model.Process
	if w.Model != nil {
		p = w.Model.Process(t.Name.Text)
	}
	args := t.Arguments()
	if p == nil {
		each(AsVariable, t.Name)
		each(Held, args...)
		return
	}
	body, known := w.bodies[p]
	if !known {
		if w.bodies == nil {
			w.bodies = map[*model.Process][]Occurrence{}
		}
		w.bodies[p], w.defined = nil, append(w.defined, p)
	}
	for _, o := range body {
		if i := slices.IndexFunc(p.Params, func(n model.Name) bool { return n.Text == o.Name }); 0 <= i && i < len(args) {
			each(o.Use, args[i])
		} else {
			w.global(o)
		}
	}
}

// names visits those in e, which may include the binders of a case within it.
func names(e model.Expr, visit func(string)) {
	if name, ok := e.(model.Name); ok {
		visit(name.Text)
	}
	for _, part := range model.Subexpressions(e) {
		names(part, visit)
	}
}

// Listening returns the channels on which a piece is ready to receive.
func Listening(t model.Term) []string {
	switch t := t.(type) {
	case *model.Bridge:
		if t.TwoWay {
			return []string{t.Source.Text, t.Target.Text}
		}
		return []string{t.Source.Text}
	case *model.Receive, *model.Distributor, *model.Loser, *model.Duplicator, *model.Duploser:
		return []string{model.FormatExpr(model.Expressions(t)[0], model.Unicode)}
	default:
		return nil
	}
}
