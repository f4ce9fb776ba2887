package processtest

import (
	"slices"
	"strconv"

	"thornx/model"
)

// A commitment is a transition with its input left open: the paper's rules, and
// upstream's scope opening and closing.
type commitment struct {
	kind           byte // '!', '?' or 't'
	channel, value string
	// opens says that the value is a private channel.
	opens bool
	next  func(input string) model.Term
}

// An interpreter runs terms whose binders are all distinct, and keeps them so.
type interpreter struct {
	fresh int
	holds func(predicate, value string) bool
}

func constant(t model.Term) func(string) model.Term { return func(string) model.Term { return t } }

func (c commitment) inside(wrap func(model.Term) model.Term) commitment {
	next := c.next
	c.next = func(x string) model.Term { return wrap(next(x)) }
	return c
}

func (in *interpreter) commitments(t model.Term) []commitment {
	switch t := t.(type) {
	case nil, *model.Stop:
		return nil
	case *model.Send:
		return []commitment{{kind: '!', channel: t.Channel.Text, value: t.Value.Text, next: constant(&model.Stop{})}}
	case *model.Receive:
		return []commitment{{kind: '?', channel: t.Channel.Text, next: func(x string) model.Term {
			body := in.rename(t.Body, map[string]string{t.Binder.Text: x}, t.Repeat)
			if t.Repeat {
				return model.Par(body, t)
			}
			return body
		}}}
	case *model.Parallel:
		return in.parallel(t.Parts[0], model.Par(t.Parts[1:]...))
	case *model.Restriction:
		return in.restriction(t.Binders[0], restrict(t.Binders[1:], []model.Term{t.Body}))
	case *model.Condition:
		if t.Predicate != nil && in.holds(t.Predicate.Text, t.Left.Text) || t.Predicate == nil && (t.Left.Text == t.Right.Text) != t.Negated {
			return in.commitments(t.Then)
		}
		return in.commitments(t.Else)
	default:
		return in.commitments(embed(t))
	}
}

// embed unfolds one construct of the communication language by its definition.
func embed(t model.Term) model.Term {
	distributor := func(a model.Name, bs ...model.Name) model.Term {
		return &model.Distributor{Source: a, Targets: model.List{Items: bs}}
	}
	switch t := t.(type) {
	case *model.Distributor:
		x, sends := model.N("x"), []model.Term{}
		for _, b := range t.Targets.Items {
			sends = append(sends, &model.Send{Channel: b, Value: x})
		}
		return &model.Receive{Channel: t.Source, Binder: x, Repeat: true, Body: model.Par(sends...)}
	case *model.Bridge:
		if t.TwoWay {
			return model.Par(distributor(t.Source, t.Target), distributor(t.Target, t.Source))
		}
		return distributor(t.Source, t.Target)
	case *model.Loser:
		return distributor(t.Channel)
	case *model.Duplicator:
		return distributor(t.Channel, t.Channel, t.Channel)
	case *model.Duploser:
		return model.Par(&model.Loser{Channel: t.Channel}, &model.Duplicator{Channel: t.Channel})
	default:
		return nil
	}
}

func (in *interpreter) parallel(p, q model.Term) (all []commitment) {
	left, right := in.commitments(p), in.commitments(q)
	for _, c := range left {
		all = append(all, c.inside(func(t model.Term) model.Term { return model.Par(t, q) }))
	}
	for _, c := range right {
		all = append(all, c.inside(func(t model.Term) model.Term { return model.Par(p, t) }))
	}
	for _, l := range left {
		for _, r := range right {
			out, receiver := l, r
			if l.kind == '?' {
				out, receiver = r, l
			}
			if out.kind != '!' || receiver.kind != '?' || out.channel != receiver.channel {
				continue
			}
			t := model.Par(l.next(out.value), r.next(out.value))
			if out.opens {
				t = &model.Restriction{Binders: []model.Name{model.N(out.value)}, Body: t}
			}
			all = append(all, commitment{kind: 't', next: constant(t)})
		}
	}
	return all
}

func (in *interpreter) restriction(a model.Name, p model.Term) (all []commitment) {
	for _, c := range in.commitments(p) {
		switch {
		case c.channel == a.Text:
		case c.value == a.Text:
			c.opens = true
			all = append(all, c)
		default:
			all = append(all, c.inside(func(t model.Term) model.Term { return &model.Restriction{Binders: []model.Name{a}, Body: t} }))
		}
	}
	return all
}

// rename substitutes names. In a copy of a repeating receiver's body, it also
// gives each restriction a new name.
func (in *interpreter) rename(t model.Term, with map[string]string, copied bool) model.Term {
	name := func(n model.Name) model.Name {
		if text, ok := with[n.Text]; ok {
			return model.N(text)
		}
		return n
	}
	switch t := t.(type) {
	case nil, *model.Stop:
		return &model.Stop{}
	case *model.Send:
		return &model.Send{Channel: name(t.Channel), Value: name(t.Value)}
	case *model.Receive:
		return &model.Receive{Channel: name(t.Channel), Binder: t.Binder, Repeat: t.Repeat, Body: in.rename(t.Body, with, copied)}
	case *model.Parallel:
		parts := slices.Clone(t.Parts)
		for i, part := range parts {
			parts[i] = in.rename(part, with, copied)
		}
		return model.Par(parts...)
	case *model.Restriction:
		binders := slices.Clone(t.Binders)
		for i, b := range binders {
			if copied {
				in.fresh++
				with[b.Text] = "p" + strconv.Itoa(in.fresh)
				binders[i] = name(b)
			}
		}
		return &model.Restriction{Binders: binders, Body: in.rename(t.Body, with, copied)}
	case *model.Condition:
		return &model.Condition{
			Left: name(t.Left), Right: name(t.Right), Negated: t.Negated, Predicate: t.Predicate,
			Then: in.rename(t.Then, with, copied), Else: in.rename(t.Else, with, copied),
		}
	default:
		return in.rename(embed(t), with, copied)
	}
}
