package schematest

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"thornx/import/thorn"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
)

// An Instance gives a meaning to the variables, lists and predicate of random terms.
type Instance struct {
	processes *model.Model
	text      string
	lists     map[string][]string
	// valid lists the values that satisfy the predicate.
	valid []string
}

func (in *Instance) String() string { return fmt.Sprint(in.text, in.lists, " valid: ", in.valid) }

// Instance returns random processes and lists, which may use the free names. The caller says whether m is valid.
func (s *Source) Instance(validM bool) (*Instance, error) {
	s.closed = true
	defer func() { s.closed = false }()
	in := &Instance{lists: map[string][]string{"bs": nil, "xs": nil}}
	in.text = fmt.Sprintf("process Q = %s process P x = %s process S c = %s process R x y = %s ",
		s.term(top, 1), s.term(top.value("x"), 1), s.term(top.channel("c"), 1), s.term(top.value("y").value("x"), 1))
	for range s.IntN(3) {
		in.lists["bs"] = append(in.lists["bs"], s.oneOf("a", "b", "d"))
	}
	for range s.IntN(3) {
		in.lists["xs"] = append(in.lists["xs"], s.oneOf("m", "n"))
	}
	if validM {
		in.valid = append(in.valid, "m")
	}
	if s.IntN(2) == 0 {
		in.valid = append(in.valid, "n")
	}
	var err error
	in.processes, err = thorn.Read("instance.thorn", []byte(in.text))
	return in, err
}

// An Outcome is what the reference interpreter makes of a step.
type Outcome uint8

// The step holds to some depth, fails, or is too large to say.
const (
	Holds Outcome = iota
	Fails
	TooLarge
)

// These bound each state space and the text of each state, since the reference interpreter is slow.
const (
	referenceStates = 120
	referenceLength = 600
)

// Judge compares the instance of a positive step to depth 3 or, if that is too large, to depth 2.
func (in *Instance) Judge(ctx context.Context, step model.Step) (Outcome, error) {
	w := &writer{Instance: in}
	left, right := w.term(step.Left, nil), w.term(step.Right, nil)
	levels := map[string]int{"m": 0, "n": 0, "a": 1, "b": 1, "d": 1, "k": 2}
	for _, depth := range []int{3, 2} {
		o := processtest.Observer{Depth: depth, Weak: step.Relation.IsWeak(), Levels: levels, Longest: referenceLength}
		l := o.LTS(left, referenceStates)
		if l == nil {
			continue
		}
		r := o.LTS(right, referenceStates)
		if r == nil {
			continue
		}
		difference, err := compare(ctx, l, r, step.Relation)
		if difference != nil {
			return Fails, err
		}
		return Holds, err
	}
	return TooLarge, nil
}

func compare(ctx context.Context, left, right *lts.LTS, relation model.Relation) (*lts.Difference, error) {
	switch relation {
	case model.Strong:
		return lts.Compare(ctx, left, right, lts.Strong)
	case model.Weak:
		return lts.Compare(ctx, left, right, lts.Weak)
	default:
		return lts.ComparePreorder(ctx, left, right, lts.WeakTraceInclusion, lts.PreorderOptions{})
	}
}

// A writer writes an instance out for the reference interpreter, with binders that all differ.
type writer struct {
	*Instance
	fresh int
}

type renaming map[string]string

func (r renaming) name(n model.Name) model.Name {
	if text, ok := r[n.Text]; ok {
		return model.N(text)
	}
	return n
}

func (r renaming) with(n model.Name, text string) renaming {
	inner := renaming{}
	maps.Copy(inner, r)
	inner[n.Text] = text
	return inner
}

func (w *writer) bind(r renaming, n model.Name) renaming {
	w.fresh++
	return r.with(n, fmt.Sprint("z", w.fresh))
}

func (w *writer) term(t model.Term, r renaming) model.Term {
	var parts []model.Term
	switch t := t.(type) {
	case *model.Send:
		return &model.Send{Channel: r.name(t.Channel), Value: r.name(t.Value)}
	case *model.Loser:
		return &model.Loser{Channel: r.name(t.Channel)}
	case *model.Duplicator:
		return &model.Duplicator{Channel: r.name(t.Channel)}
	case *model.Duploser:
		return &model.Duploser{Channel: r.name(t.Channel)}
	case *model.Bridge:
		return &model.Bridge{Source: r.name(t.Source), Target: r.name(t.Target), TwoWay: t.TwoWay}
	case *model.Distributor:
		return &model.Distributor{Source: r.name(t.Source), Targets: model.List{Items: w.items(t.Targets, r)}}
	case *model.Receive:
		inner := w.bind(r, t.Binder)
		return &model.Receive{Channel: r.name(t.Channel), Binder: inner.name(t.Binder), Repeat: t.Repeat, Body: w.term(t.Body, inner)}
	case *model.Restriction:
		binders := slices.Clone(t.Binders)
		for i, n := range binders {
			r = w.bind(r, n)
			binders[i] = r.name(n)
		}
		return &model.Restriction{Binders: binders, Body: w.term(t.Body, r)}
	case *model.Condition:
		return w.condition(t, r)
	case *model.Call:
		return w.call(t, r)
	case *model.Parallel:
		for _, part := range t.Parts {
			parts = append(parts, w.term(part, r))
		}
	case *model.GeneralParallel:
		for _, item := range w.items(t.List, r) {
			parts = append(parts, w.term(t.Body, r.with(t.Binder, item.Text)))
		}
	case *model.Stop:
	case *model.Case, *model.Choice, *model.Choose:
		panic(fmt.Sprintf("%T is beyond this reference", t))
	}
	return model.Par(parts...)
}

func (w *writer) items(list model.List, r renaming) (items []model.Name) {
	for _, n := range list.Items {
		items = append(items, r.name(n))
	}
	if list.Rest != nil {
		for _, text := range w.lists[list.Rest.Text] {
			items = append(items, model.N(text))
		}
	}
	return items
}

// condition writes a predicate as a test for each value that satisfies it.
func (w *writer) condition(t *model.Condition, r renaming) model.Term {
	result, equals := w.term(t.Else, r), w.valid
	if t.Predicate == nil {
		equals = []string{r.name(t.Right).Text}
	}
	for _, text := range equals {
		result = &model.Condition{Left: r.name(t.Left), Right: model.N(text), Then: w.term(t.Then, r), Else: result}
	}
	return result
}

func (w *writer) call(t *model.Call, r renaming) model.Term {
	p := w.processes.Processes[slices.IndexFunc(w.processes.Processes, func(p *model.Process) bool { return p.Name.Text == t.Name.Text })]
	inner := renaming{}
	for i, arg := range t.Args {
		if n, ok := arg.(model.Name); ok {
			inner[p.Params[i].Text] = r.name(n).Text
		}
	}
	return w.term(p.Body, inner)
}
