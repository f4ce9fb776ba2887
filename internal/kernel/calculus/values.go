package calculus

import (
	"math"
	"slices"

	"thornx/model"
)

// A pattern is a form of the values of a sort, with the sorts of its leaves.
type pattern struct {
	form   *Form
	leaves []int
}

const (
	// mostValues bounds the values of a sort that the observer sends in full. A form
	// with n leaves counts as (n+1)ⁿ, for the ways in which they may be equal.
	mostValues = 20_000
	// sampleValues is the same for a sample, in which only the first sampleLeaves leaves vary.
	sampleValues = 400
	sampleLeaves = 3
)

// Complete reports whether [Universe.Values] gives all values of a sort, up to their leaves. If not, the
// sort is infinite or too large, and they are a sample: exploring it can refute, and never proves.
func (u *Universe) Complete(sort int) bool { return !Structured(sort) || u.listed(sort).complete }

// Mention adds a number, with its neighbours, to the samples that are yet to be made.
func (u *Universe) Mention(n int64) {
	if len(u.numbers) < sampleValues && !slices.Contains(u.numbers, n) {
		u.numbers = append(u.numbers, n)
	}
}

// Values lists the values of a sort. For each leaf, from left to right, it tries the names that
// leaves gives for its sort and the leaves before it.
func (u *Universe) Values(sort int, leaves func(sort int, earlier []Name) []Name) (values []Name) {
	if !Structured(sort) {
		return leaves(sort, nil)
	}
	s := u.listed(sort)
	var extend func(p pattern, row []Name)
	extend = func(p pattern, row []Name) {
		if len(row) == len(p.leaves) {
			u.Budget.Spend(atomWork)
			values = append(values, u.pack(p.form, row))
			return
		}
		names := leaves(p.leaves[len(row)], row)
		if !s.complete && len(row) >= sampleLeaves && len(names) > 0 {
			i := max(slices.IndexFunc(names, func(n Name) bool { return !slices.Contains(row, n) }), 0)
			names = names[i : i+1]
		}
		for _, n := range names {
			extend(p, append(slices.Clip(row), n))
		}
	}
	for _, p := range s.forms {
		extend(p, nil)
	}
	return values
}

// listed returns the entry of a sort, with all its forms or else the largest sample that is small.
func (u *Universe) listed(sort int) structured {
	for _, scale := range [...]int{whole, 3, 2, 1} {
		if u.entry(sort).listed {
			break
		}
		l := lister{u: u, scale: scale, most: mostValues, fuel: 50 * mostValues}
		if scale != whole {
			l.most = sampleValues
		}
		trees, weight := l.forms(u.entry(sort).typ), 0.0
		if l.cut && scale != 1 {
			continue
		}
		forms := make([]pattern, len(trees))
		for i, tree := range trees {
			form, row := u.abstract(tree, nil)
			forms[i].form = form
			for _, leaf := range row {
				forms[i].leaves = append(forms[i].leaves, int(leaf))
			}
			n := len(row)
			if scale != whole {
				n = min(n, sampleLeaves)
			}
			weight += math.Pow(float64((n+1)*len(u.combinations)), float64(n))
		}
		if s := u.entry(sort); weight <= float64(l.most) || scale == 1 {
			s.forms, s.complete, s.listed = forms, scale == whole, true
		}
	}
	return *u.entry(sort)
}

// whole is the scale at which a lister leaves nothing out.
const whole = 0

// A lister lists the forms of a type, with the sort of each leaf in place of its name.
type lister struct {
	u *Universe
	// scale bounds the length of a list, and how often a datatype lies within itself.
	scale      int
	most, fuel int
	within     []string
	// cut says that the forms were too many, and some are left out.
	cut bool
}

func (l *lister) forms(t *model.Type) (forms []*Expr) {
	if l.fuel--; l.fuel < 0 || l.cut && l.scale != 1 {
		l.cut = true
		return nil
	}
	switch t = l.u.model.Resolve(t); t.Kind {
	case model.ValueType, model.ChannelType, model.VariableType:
		return []*Expr{{Op: Leaf, Name: Name(l.u.Sort(t)), size: 1}}
	case model.BoolType:
		return []*Expr{boolean(false), boolean(true)}
	case model.IntType:
		for _, n := range l.numbers(t) {
			forms = append(forms, number(n))
		}
	case model.TupleType:
		return l.product(nil, Expr{Op: Tuple}, t.Parts)
	case model.ListType:
		longest := t.Max
		if l.scale != whole && (!t.Bounded || longest > int64(l.scale)) {
			longest = int64(l.scale)
		}
		l.cut = l.cut || l.scale == whole && !t.Bounded
		for n := 0; int64(n) <= longest && (n == 0 || !l.cut); n++ {
			forms = l.product(forms, Expr{Op: List}, slices.Repeat(t.Parts, n))
		}
	case model.NamedType:
		name := t.Name.Text
		if nested := len(slices.DeleteFunc(slices.Clone(l.within), func(s string) bool { return s != name })); nested >= max(l.scale, 1) {
			l.cut = l.cut || l.scale == whole
			return nil
		}
		l.within = append(l.within, name)
		for _, c := range l.u.model.Type(name).Constructors {
			forms = l.product(forms, Expr{Op: Constructor, Symbol: c.Name.Text}, c.Fields)
		}
		l.within = l.within[:len(l.within)-1]
	default:
		panic(Unknown(t.Kind))
	}
	return forms
}

// product appends head, with each combination of forms of the types, to forms.
func (l *lister) product(forms []*Expr, head Expr, types []*model.Type) []*Expr {
	rows := [][]*Expr{nil}
	for _, t := range types {
		var longer [][]*Expr
		items := l.forms(t)
		for _, row := range rows {
			for _, item := range items {
				if l.fuel -= 1 + len(row)/8; len(longer) == l.most || l.fuel < 0 {
					l.cut = true
					break
				}
				longer = append(longer, append(slices.Clip(row), item))
			}
		}
		rows = longer
	}
	for _, row := range rows {
		if e := node(head, row...); len(forms) < l.most && !e.computed {
			forms = append(forms, e)
		} else {
			l.cut = true
		}
	}
	return forms
}

// numbers lists those of a range or else, as a sample, small ones, those that the terms name, and their neighbours.
func (l *lister) numbers(t *model.Type) (numbers []int64) {
	from, to, most := int64(-model.MaxNumber), int64(model.MaxNumber), [...]int{l.most, 2, 6, 32}[l.scale]
	if t.Bounded {
		from, to = t.Min, t.Max
	}
	if to-from < int64(most) {
		for n := from; n <= to; n++ {
			numbers = append(numbers, n)
		}
		return numbers
	}
	l.cut = l.cut || l.scale == whole
	first := min(max(from, 0), to)
	candidates := append([]int64{first, first + 1}, l.u.numbers...)
	if t.Bounded {
		candidates = append(candidates, from, to)
	}
	for _, n := range l.u.numbers {
		candidates = append(candidates, n+1, n-1)
	}
	for _, n := range append(candidates, first-1, first+2) {
		if from <= n && n <= to && len(numbers) < most && !slices.Contains(numbers, n) {
			numbers = append(numbers, n)
		}
	}
	slices.Sort(numbers)
	return numbers
}
