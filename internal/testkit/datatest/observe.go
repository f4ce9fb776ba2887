package datatest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"thornx/lts"
	"thornx/model"
)

// An Observer watches a term for some visible actions. The types of what it sends must be
// finite but for their names, and those of channels within them must have no bounds.
type Observer struct {
	Model *model.Model
	Sorts *model.Sorts
	// Unnamed is the number of values v1, v2, … that it has beside those of the terms.
	Depth, Unnamed int
	// Allow, unless nil, accepts the only labels that it takes part in.
	Allow func(label string) bool
}

// A known name is one that the observer may use.
type known struct {
	name string
	typ  *model.Type
}

type configuration struct {
	soup []thread
	left int
	met  []known
}

// mostThreads is the size of a state past which a term is taken to grow for ever.
const mostThreads = 24

// LTS returns the LTS of t beside the observer, or nil if it has more than so many states, or five times as many moves.
func (o Observer) LTS(t model.Term, limit int) *lts.LTS {
	in, l := &interpreter{model: o.Model}, &lts.LTS{Labels: []string{"tau"}}
	var queue []configuration
	index := map[string]lts.State{}
	intern := func(c configuration) lts.State {
		text := ""
		if c.left > 0 {
			text = fmt.Sprint(c.left, c.met, key(c.soup))
		}
		if _, ok := index[text]; !ok {
			index[text], queue = lts.State(len(queue)), append(queue, c)
		}
		return index[text]
	}
	intern(configuration{soup: in.start(nil, t, nil), left: o.Depth})
	for s := 0; s < len(queue); s++ {
		if len(queue) > limit || len(l.Transitions) > 5*limit || len(queue[s].soup) > mostThreads {
			return nil
		}
		o.moves(in, queue[s], func(label string, next configuration) {
			if label != "tau" && o.Allow != nil && !o.Allow(label) {
				return
			}
			if !slices.Contains(l.Labels, label) {
				l.Labels = append(l.Labels, label)
			}
			l.Transitions = append(l.Transitions, lts.Transition{From: lts.State(s), Label: lts.Label(slices.Index(l.Labels, label)), To: intern(next)})
		})
	}
	l.States = len(queue)
	return l
}

func (o Observer) moves(in *interpreter, from configuration, yield func(string, configuration)) {
	if from.left == 0 {
		return
	}
	for _, soup := range in.silent(from.soup) {
		yield("tau", configuration{soup, from.left, from.met})
	}
	names := o.names(from.met)
	for i, th := range from.soup {
		k := slices.IndexFunc(names, func(n known) bool { return n.name == th.channel })
		if k < 0 {
			continue
		}
		carried := o.Model.Resolve(names[k].typ).Parts[0]
		if th.term != nil {
			for _, m := range o.messages(carried, from.met) {
				yield("receive("+th.channel+", "+m.String()+")", configuration{in.receive(from.soup, i, m.value), from.left - 1, m.met})
			}
			continue
		}
		met, opened := slices.Clip(from.met), map[string]string{}
		o.leaves(th.packet, carried, func(name string, t *model.Type) {
			if strings.HasPrefix(name, hidden) && opened[name] == "" {
				opened[name] = "f" + strconv.Itoa(len(met)+1)
				met = append(met, known{opened[name], t})
			}
		})
		soup := rename(from.soup, func(name string) string {
			if opened[name] != "" {
				return opened[name]
			}
			return name
		})
		yield("send("+th.channel+", "+soup[i].packet.String()+")", configuration{without(soup, i), from.left - 1, met})
	}
}

func (o Observer) names(met []known) (names []known) {
	for _, name := range o.Sorts.Free {
		names = append(names, known{name, o.Sorts.Types[name]})
	}
	for i := range o.Unnamed {
		names = append(names, known{"v" + strconv.Itoa(i+1), &model.Type{Kind: model.ValueType}})
	}
	return append(names, met...)
}

func (o Observer) leaves(v value, t *model.Type, visit func(string, *model.Type)) {
	if t = o.Model.Resolve(t); v.name != "" {
		visit(v.name, t)
	}
	for i, part := range v.parts {
		switch v.head {
		case tuple:
			o.leaves(part, t.Parts[i], visit)
		case list:
			o.leaves(part, t.Parts[0], visit)
		default:
			d, k := o.Model.Constructor(v.head)
			o.leaves(part, d.Constructors[k].Fields[i], visit)
		}
	}
}

// A message is a value, with the channels that the observer has met once it has sent that.
type message struct {
	value
	met []known
}

func (o Observer) messages(t *model.Type, met []known) (all []message) {
	switch t = o.Model.Resolve(t); t.Kind {
	case model.ValueType, model.ChannelType:
		for _, n := range o.names(met) {
			if n.typ.String() == t.String() {
				all = append(all, message{value{name: n.name}, met})
			}
		}
		if fresh := "f" + strconv.Itoa(len(met)+1); t.Kind == model.ChannelType {
			all = append(all, message{value{name: fresh}, append(slices.Clip(met), known{fresh, t})})
		}
	case model.BoolType:
		return []message{{truth(false), met}, {truth(true), met}}
	case model.IntType:
		for n := t.Min; n <= t.Max; n++ {
			all = append(all, message{value{number: n}, met})
		}
	case model.TupleType:
		return o.product(tuple, t.Parts, met)
	case model.ListType:
		for n := range int(t.Max) + 1 {
			all = append(all, o.product(list, slices.Repeat(t.Parts, n), met)...)
		}
	case model.NamedType:
		for _, c := range o.Model.Type(t.Name.Text).Constructors {
			all = append(all, o.product(c.Name.Text, c.Fields, met)...)
		}
	case model.VariableType:
		panic("a free channel has a generic type")
	}
	return all
}

func (o Observer) product(head string, types []*model.Type, met []known) []message {
	all := []message{{value{head: head}, met}}
	for _, t := range types {
		var longer []message
		for _, m := range all {
			for _, next := range o.messages(t, m.met) {
				longer = append(longer, message{value{head: head, parts: append(slices.Clip(m.parts), next.value)}, next.met})
			}
		}
		all = longer
	}
	return all
}

// In reports whether a valid model has data, recursion or a property in one of its claims.
func In(m *model.Model) bool {
	return slices.ContainsFunc(m.Claims, func(c *model.Claim) bool {
		sorts, err := m.ClaimSorts(c)
		return err == nil && (c.Formula != nil || sorts.Data || len(sorts.Recursive) > 0)
	})
}
