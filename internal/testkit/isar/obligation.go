package isar

import (
	"cmp"
	"iter"
	"slices"
)

// An obligation is a statement with all that stands between it and its method.
type obligation struct {
	*scope
	conclusions []*term
	chained     factList
	script      []*command // using and unfolding, and then by or "."
	trouble     *failure
	inCases     bool
}

// prepare carries out using and unfolding.
func (o *obligation) prepare() (goals []goal, chained []fact) {
	if f := cmp.Or(o.trouble, o.chained.trouble); f != nil {
		panic(f)
	}
	stated, chained := plainFacts(o.conclusions).facts, o.chained.facts
	for _, c := range o.script[:len(o.script)-1] {
		facts := o.readFactGroups(c.copy())
		if c.keyword == "using" {
			chained = slices.Concat(chained, facts)
		} else {
			stated, chained = unfold(stated, facts), unfold(chained, facts)
		}
	}
	for _, f := range stated {
		f = f.change(freeze)
		goals = append(goals, goal{plainFacts(f.premises).facts, f.conclusion})
	}
	return goals, chained
}

// withoutUnknownFacts drops chained facts that the model cannot read. The method - only
// makes them premises, so what is shown without them is shown with them.
func (o obligation) withoutUnknownFacts() *obligation {
	isUnknown := func(f *failure) bool { return f != nil && f.outcome == Outside }
	if isUnknown(o.chained.trouble) {
		o.chained = factList{}
	}
	o.script = slices.DeleteFunc(slices.Clone(o.script), func(c *command) bool {
		return c.keyword == "using" && isUnknown(try(func() { o.readFactGroups(c.copy()) }))
	})
	return &o
}

func (c *command) copy() *command { return &command{c.keyword, c.line, c.tokens} }

// run tries to close the obligation by its last command.
func (o *obligation) run() (methods []string, f *failure) {
	a, last := &attempt{scope: o.scope}, o.script[len(o.script)-1].copy()
	f = try(func() {
		goals, chained := o.prepare()
		first, second := method(a.this), method(insert)
		switch last.keyword {
		case "sorry", "oops":
			return
		case ".":
			a.names = []string{"."}
		case "by":
			if first = a.readMethod(last, false); len(last.tokens) > 0 {
				second = a.readMethod(last, false)
			}
			last.expectEnd()
		default:
			leave("the command %s", last.keyword)
		}
		var open *goal
		for left := range andThen(first(goals, chained), func(left []goal) iter.Seq[[]goal] { return second(left, nil) }) {
			i := slices.IndexFunc(left, func(g goal) bool { return !g.isAssumed() })
			if i < 0 {
				return
			}
			open = cmp.Or(open, &left[i])
		}
		if open != nil {
			reject("this goal is left: %s", excerpt(open.conclusion))
		}
		if a.reason == nil {
			reject("a method finds no goal")
		}
		panic(a.reason())
	})
	return a.names, f
}
