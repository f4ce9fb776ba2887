package datatest

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"thornx/model"
)

// A thread is a packet, or a receiver or a choice with the values of its names.
type thread struct {
	channel string
	packet  value
	term    model.Term
	env     environment
}

// An interpreter unfolds a call at once, and makes a choice in one silent move. That is
// weakly bisimilar to what they stand for, provided that a receiver guards each recursive call.
type interpreter struct {
	model *model.Model
	fresh int
}

// hidden starts the name of a private channel.
const hidden = "#"

// start appends the threads of t to a soup.
func (in *interpreter) start(soup []thread, t model.Term, env environment) []thread {
	forward := func(from model.Name, to ...model.Name) []thread {
		return in.start(soup, &model.Distributor{Source: from, Targets: model.List{Items: to}}, env)
	}
	switch t := t.(type) {
	case nil, *model.Stop:
	case *model.Send:
		return append(soup, thread{channel: in.eval(t.Channel, env).name, packet: in.eval(t.Sent(), env)})
	case *model.Receive:
		return append(soup, thread{channel: in.eval(t.Channel, env).name, term: t, env: used(t, env)})
	case *model.Choice, *model.Choose:
		return append(soup, thread{term: t, env: used(t, env)})
	case *model.Distributor:
		return append(soup, thread{channel: in.eval(t.Source, env).name, packet: in.eval(t.Over(), env), term: distributor})
	case *model.Bridge:
		if soup = forward(t.Source, t.Target); t.TwoWay {
			return forward(t.Target, t.Source)
		}
	case *model.Loser:
		return forward(t.Channel)
	case *model.Duplicator:
		return forward(t.Channel, t.Channel, t.Channel)
	case *model.Duploser:
		soup = forward(t.Channel)
		return forward(t.Channel, t.Channel, t.Channel)
	case *model.Parallel:
		for _, part := range t.Parts {
			soup = in.start(soup, part, env)
		}
	case *model.Restriction:
		for _, binder := range t.Binders {
			in.fresh++
			env = env.match(binder, value{name: hidden + strconv.Itoa(in.fresh)})
		}
		return in.start(soup, t.Body, env)
	case *model.GeneralParallel:
		for _, item := range in.eval(t.Over(), env).parts {
			soup = in.start(soup, t.Body, env.match(t.Bound(), item))
		}
	case *model.Condition:
		if in.eval(t.Test(), env).holds() {
			return in.start(soup, t.Then, env)
		}
		return in.start(soup, t.Else, env)
	case *model.Case:
		for _, arm := range t.Arms {
			if inner := env.match(arm.Pattern, in.eval(t.Subject, env)); inner != nil {
				return in.start(soup, arm.Body, inner)
			}
		}
	case *model.Call:
		p := in.model.Process(t.Name.Text)
		return in.start(soup, p.Body, parameters(p.Params, in.eval(&model.Tuple{Items: t.Arguments()}, env).parts))
	default:
		panic(fmt.Sprintf("the reference does not know %T", t))
	}
	return soup
}

// distributor marks a thread that holds its targets where a packet holds its value.
var distributor = &model.Distributor{}

// used returns the part of env that t mentions.
func used(t model.Term, env environment) environment {
	kept := environment{}
	var expr func(model.Expr)
	expr = func(x model.Expr) {
		if n, ok := x.(model.Name); ok {
			if v, bound := env[n.Text]; bound {
				kept[n.Text] = v
			}
		}
		for _, part := range model.Subexpressions(x) {
			expr(part)
		}
	}
	for terms := []model.Term{t}; len(terms) > 0; terms = append(terms[1:], model.Subterms(terms[0])...) {
		for _, x := range model.Expressions(terms[0]) {
			expr(x)
		}
	}
	return kept
}

// receive returns the soup after the receiver at i has taken v.
func (in *interpreter) receive(soup []thread, i int, v value) []thread {
	r := soup[i]
	t, ok := r.term.(*model.Receive)
	if soup = slices.Clone(soup); !ok {
		for _, target := range r.packet.parts {
			soup = append(soup, thread{channel: target.name, packet: v})
		}
		return soup
	}
	if !t.Repeat {
		soup = slices.Delete(soup, i, i+1)
	}
	return in.start(soup, t.Body, r.env.match(t.Bound(), v))
}

func without(soup []thread, i int) []thread { return slices.Delete(slices.Clone(soup), i, i+1) }

// silent lists the soups after one silent move.
func (in *interpreter) silent(soup []thread) (all [][]thread) {
	for i, th := range soup {
		switch t := th.term.(type) {
		case nil:
			rest := without(soup, i)
			for k, r := range rest {
				if r.term != nil && r.channel == th.channel {
					all = append(all, in.receive(rest, k, th.packet))
				}
			}
		case *model.Choice:
			all = append(all, in.start(without(soup, i), t.Left, th.env), in.start(without(soup, i), t.Right, th.env))
		case *model.Choose:
			for _, item := range in.eval(t.List, th.env).parts {
				all = append(all, in.start(without(soup, i), t.Body, th.env.match(t.Pattern, item)))
			}
		default:
		}
	}
	return all
}

func rename(soup []thread, f func(string) string) []thread {
	soup = slices.Clone(soup)
	for i, th := range soup {
		soup[i] = thread{f(th.channel), th.packet.rename(f), th.term, environment{}}
		for _, name := range slices.Sorted(maps.Keys(th.env)) {
			soup[i].env[name] = th.env[name].rename(f)
		}
	}
	return soup
}

// key is equal only for soups that differ in their order and their private names.
func key(soup []thread) string {
	spell := func(th thread) string { return fmt.Sprintf("%s %v %p %v", th.channel, th.packet, th.term, th.env) }
	masked := rename(soup, func(name string) string {
		if strings.HasPrefix(name, hidden) {
			return hidden
		}
		return name
	})
	order, texts := make([]int, len(soup)), make([]string, len(soup))
	for i := range soup {
		order[i], texts[i] = i, spell(masked[i])
	}
	slices.SortStableFunc(order, func(i, j int) int { return strings.Compare(texts[i], texts[j]) })
	var private []string
	for k, i := range order {
		texts[k] = spell(rename(soup[i:i+1], func(name string) string {
			if !strings.HasPrefix(name, hidden) {
				return name
			} else if !slices.Contains(private, name) {
				private = append(private, name)
			}
			return hidden + strconv.Itoa(slices.Index(private, name))
		})[0])
	}
	return strings.Join(texts, "|")
}
