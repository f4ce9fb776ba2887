package space

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/kernel/calculus"
	"thornx/model"
)

// An Instance gives meanings to variables. Those that it leaves out stay opaque.
type Instance struct {
	// Processes defines process variables.
	Processes []*model.Process
	Lists     []List
	// Truths interpret predicates.
	Truths []Truth
}

// A List gives the items of a list variable.
type List struct {
	Name  string
	Items []string
}

// Equations spells the instance, as in "P x = p1 ◁ x" and "bs = [b1]".
func (in Instance) Equations() (equations []string) {
	for _, p := range in.Processes {
		head := p.Name.Text
		for _, param := range p.Params {
			head += " " + param.Text
		}
		equations = append(equations, head+" = "+model.Format(p.Body, model.Unicode))
	}
	for _, l := range in.Lists {
		equations = append(equations, l.Name+" = ["+strings.Join(l.Items, ", ")+"]")
	}
	for _, t := range in.Truths {
		equations = append(equations, t.equation())
	}
	return equations
}

// Lists returns the list variables of the terms.
func (f *Family) Lists() []string {
	return slices.DeleteFunc(slices.Clone(f.sorts.Free), func(text string) bool { return !f.sorts.Of[text].List })
}

// HasVariables reports whether the terms use process or list variables.
func (f *Family) HasVariables() bool { return HasVariables(f.sorts) }

// HasVariables is the same for terms with the given sorts, which need no expanding.
func HasVariables(sorts *model.Sorts) bool {
	return len(sorts.Variables) > 0 || slices.ContainsFunc(sorts.Free, func(text string) bool { return sorts.Of[text].List })
}

// A behaviour is what the process variables of an instance do with their arguments.
type behaviour uint8

const (
	// revealing processes send each argument on a fresh channel, or some value if they have none.
	revealing behaviour = iota
	stopped
	// sending processes send a fresh name on each argument that is a channel, and
	// receiving ones reveal what they receive there. Both reveal their other arguments.
	// A name is no data, so where the channel leads to that, the observer says what to send.
	sending
	receiving
)

// A recipe makes an instance. By default each list has fresh items.
type recipe struct {
	behaviour behaviour
	lengths   []int
	// With repeated, a list has one item twice. With familiar, its items are free names of the terms.
	repeated, familiar bool
	// With shared, lists of one sort have the same items.
	shared bool
}

// combined is the longest list whose length is tried in all combinations with others.
const combined = 3

// Instances lists the instances that are worth trying, smallest first. The first
// three lists take all combinations of lengths, and further lists repeat those.
// Lists of two are also tried with items that are not all fresh.
func (f *Family) Instances(longest int) []Instance {
	lists := len(f.Lists())
	recipes := []recipe{{lengths: make([]int, lists)}}
	if lists > 0 {
		recipes = withLengths(lists, 0, min(longest, 2))
	}
	if twos := slices.Repeat([]int{2}, lists); lists > 0 && longest >= 2 {
		recipes = append(recipes, recipe{lengths: twos, repeated: true}, recipe{lengths: twos, familiar: true})
	}
	if lists > 1 {
		recipes = append(recipes, recipe{lengths: slices.Repeat([]int{min(longest, 2)}, lists), shared: true})
	}
	for length := 3; lists > 0 && length <= longest; length++ {
		if length <= combined {
			recipes = append(recipes, withLengths(lists, length, length)...)
		} else {
			recipes = append(recipes, recipe{lengths: slices.Repeat([]int{length}, lists)})
		}
	}
	if len(f.sorts.Variables) > 0 {
		for _, r := range slices.Clone(recipes) {
			r.behaviour = stopped
			recipes = append(recipes, r)
		}
	}
	for _, params := range f.sorts.Variables {
		if slices.ContainsFunc(params, isChannel) {
			ones := slices.Repeat([]int{1}, lists)
			recipes = append(recipes, recipe{behaviour: sending, lengths: ones}, recipe{behaviour: receiving, lengths: ones})
			break
		}
	}
	instances := make([]Instance, len(recipes))
	for i, r := range recipes {
		instances[i] = f.complete(Instance{}, r)
	}
	return instances
}

func isChannel(s model.Sort) bool { return s.Level != 0 && !s.List }

// withLengths lists the recipes whose longest list has from least to most items.
func withLengths(lists, least, most int) (recipes []recipe) {
	n := most + 1
	powers := []int{1, n, n * n, n * n * n}
	for code := range powers[min(lists, 3)] {
		lengths := make([]int, lists)
		for i := range lengths {
			lengths[i] = code / powers[i%3] % n
		}
		if slices.Max(lengths) >= least {
			recipes = append(recipes, recipe{lengths: lengths})
		}
	}
	return recipes
}

// HasLists reports whether the terms use list variables.
func (f *Family) HasLists() bool { return len(f.Lists()) > 0 }

// Typical returns the problem for an instance. Where that leaves a variable out, a
// process sends its arguments and a list has two items.
func (f *Family) Typical(partial Instance) (*Problem, error) {
	return f.Problem(f.complete(partial, recipe{lengths: slices.Repeat([]int{2}, len(f.Lists()))}))
}

// complete gives a meaning to each variable that in leaves out.
func (f *Family) complete(in Instance, r recipe) Instance {
	if !f.HasVariables() {
		return f.decided(in)
	}
	names := f.newNames(in)
	in.Processes, in.Lists = slices.Clone(in.Processes), slices.Clone(in.Lists)
	for _, variable := range slices.Sorted(maps.Keys(f.sorts.Variables)) {
		if !slices.ContainsFunc(in.Processes, func(p *model.Process) bool { return p.Name.Text == variable }) {
			in.Processes = append(in.Processes, f.define(variable, r.behaviour, names))
		}
	}
	for i, list := range f.Lists() {
		if !slices.ContainsFunc(in.Lists, func(l List) bool { return l.Name == list }) {
			like := slices.IndexFunc(in.Lists, func(l List) bool { return f.alike(l.Name, list) })
			if r.shared && like >= 0 {
				in.Lists = append(in.Lists, List{list, in.Lists[like].Items})
			} else {
				in.Lists = append(in.Lists, f.items(list, r.lengths[i], r, names))
			}
		}
	}
	return f.decided(in)
}

func (f *Family) define(variable string, b behaviour, names *newNames) *model.Process {
	p := &model.Process{Name: model.N(variable), Body: &model.Stop{}}
	arity := len(f.sorts.Variables[variable])
	for i := range arity {
		param := "x"
		if arity > 1 {
			param += "_" + strconv.Itoa(i+1)
		}
		p.Params = append(p.Params, names.binder(param))
	}
	if b == stopped {
		return p
	}
	values := p.Params
	if arity == 0 {
		if names.value == "" {
			names.value = names.take("m")
		}
		values = []model.Name{model.N(names.value)}
	}
	var parts []model.Term
	for i, v := range values {
		fresh, y := model.N(names.take(strings.ToLower(variable))), names.binder("y")
		switch channel := arity > 0 && isChannel(f.sorts.Variables[variable][i]); {
		case channel && b == sending && f.sorts.Variables[variable][i].Data:
			parts = append(parts, &model.Receive{Channel: fresh, Binder: y, Body: &model.Send{Channel: v, Value: y}})
		case channel && b == sending:
			parts = append(parts, &model.Send{Channel: v, Value: fresh})
		case channel && b == receiving:
			parts = append(parts, &model.Receive{Channel: v, Binder: y, Body: &model.Send{Channel: fresh, Value: y}})
		default:
			parts = append(parts, &model.Send{Channel: fresh, Value: v})
		}
	}
	p.Body = model.Par(parts...)
	return p
}

// alike reports whether two free names, or the items of those that are lists, have one type but for its bounds.
func (f *Family) alike(a, b string) bool {
	if x, y := f.sorts.Of[a], f.sorts.Of[b]; !x.Data || !y.Data {
		return x.Data == y.Data && x.Level == y.Level
	}
	u := calculus.NewUniverse(f.budget, nil)
	return u.Erased(u.SortOf(f.model, f.sorts, a)) == u.Erased(u.SortOf(f.model, f.sorts, b))
}

func (f *Family) items(list string, length int, r recipe, names *newNames) List {
	l, hint := List{Name: list}, list
	if len(list) > 1 {
		hint = strings.TrimSuffix(list, "s")
	}
	for _, text := range f.sorts.Free {
		if r.familiar && len(l.Items) < length && !f.sorts.Of[text].List && f.alike(list, text) {
			l.Items = append(l.Items, text)
		}
	}
	for len(l.Items) < length {
		l.Items = append(l.Items, names.take(hint))
		if r.repeated {
			l.Items = append(l.Items, l.Items[0])
		}
	}
	return l
}

// newNames hands out names that neither the terms nor an instance have, and that the model does not declare.
type newNames struct {
	model *model.Model
	taken map[string]bool
	// value is a value that the terms name, or else the one made for want of it.
	value string
}

func (f *Family) newNames(in Instance) *newNames {
	n, sorts := &newNames{model: f.model, taken: map[string]bool{}}, f.sorts
	if refined, err := f.sortsUnder(in); err == nil {
		sorts = refined
	}
	for _, predicate := range sorts.Predicates {
		n.taken[predicate] = true
	}
	for _, text := range f.elsewhere {
		n.taken[text] = true
	}
	for _, v := range f.model.Values {
		n.taken[v.Text] = true
	}
	for _, d := range f.model.Channels {
		for _, channel := range d.Names {
			n.taken[channel.Text] = true
		}
	}
	for _, text := range sorts.Free {
		if n.taken[text] = true; n.value == "" && sorts.Of[text] == (model.Sort{}) {
			n.value = text
		}
	}
	for _, l := range in.Lists {
		for _, item := range l.Items {
			n.taken[item] = true
		}
	}
	return n
}

// take keeps clear of the observer's v1, f1, …, since a formula would then mean another name by them.
func (n *newNames) take(hint string) string {
	if generic.MatchString(hint + "1") {
		hint += "_"
	}
	for i := 1; ; i++ {
		if text := hint + strconv.Itoa(i); !n.taken[text] && !n.isData(text) {
			n.taken[text] = true
			return text
		}
	}
}

// binder returns a name like the hint for a parameter or a receiver, which may hide others.
func (n *newNames) binder(hint string) model.Name {
	for n.isData(hint) {
		hint += "'"
	}
	return model.N(hint)
}

func (n *newNames) isData(text string) bool {
	owner, _ := n.model.Constructor(text)
	return owner != nil || n.model.Function(text) != nil
}
