// Package processtest supports tests of the semantics: it makes random processes,
// and interprets terms by the paper's rules with no help from the rest of thornx.
package processtest

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"thornx/model"
)

// A Language is a fragment of the calculus.
type Language uint8

const (
	// Networks are in the communication language, with senders.
	Networks Language = iota
	// Static processes have receivers and conditions, and no mobility.
	Static
	// Mobile processes send channels and make them repeatedly.
	Mobile
	// Filtering processes are static, and test by ≠ and by the predicate valid too.
	Filtering
)

func (l Language) String() string { return [...]string{"networks", "static", "mobile", "filtering"}[l] }

// A Source makes terms from a sequence of choices. Its binders are all distinct.
type Source struct {
	Language
	choose func(n int) int
	fresh  int
}

// Drawn returns a source whose choices rapid can shrink.
func Drawn(t *rapid.T, l Language) *Source {
	return &Source{Language: l, choose: func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "") }}
}

// Seeded returns a source with uniform choices, for tests that count outcomes.
func Seeded(seed int, l Language) *Source {
	return &Source{Language: l, choose: rand.New(rand.NewPCG(uint64(seed), uint64(l))).IntN}
}

// A scope lists names by the level of their sort.
type scope struct {
	levels   [3][]string
	repeated bool
}

func (s scope) with(level int, name string) scope {
	s.levels[level] = append(slices.Clip(s.levels[level]), name)
	return s
}

func (s *Source) name(in scope, level int) model.Name {
	names := in.levels[level]
	// The latest name is the likeliest, so that binders get used.
	return model.N(names[min(s.choose(len(names)+1), len(names)-1)])
}

func (s *Source) binder(prefix string) string {
	s.fresh++
	return prefix + strconv.Itoa(s.fresh)
}

func (s *Source) top() (scope, []model.Name) {
	in := scope{levels: [3][]string{{"m"}, []string{"a", "b", "c"}[:2+s.choose(2)], {"k"}}}
	var private []model.Name
	for range s.choose(3) {
		private = append(private, model.N(s.binder("t")))
		in = in.with(1, private[len(private)-1].Text)
	}
	return in, private
}

func restrict(private []model.Name, parts []model.Term) model.Term {
	if len(private) == 0 {
		return model.Par(parts...)
	}
	return &model.Restriction{Binders: private, Body: model.Par(parts...)}
}

func (s *Source) parts(in scope) (parts []model.Term) {
	most := 3
	if s.Language == Networks {
		most = 6
	}
	for range 1 + s.choose(most) {
		parts = append(parts, s.part(in, 2))
	}
	return parts
}

// Term returns a random process.
func (s *Source) Term() model.Term {
	in, private := s.top()
	return restrict(private, s.parts(in))
}

// NearMiss returns two processes that differ by a small change, which often does not matter.
func (s *Source) NearMiss() (left, right model.Term) {
	in, private := s.top()
	parts := s.parts(in)
	changed, i := slices.Clone(parts), s.choose(len(parts))
	switch s.choose(5) {
	case 0:
		changed = slices.Delete(changed, i, i+1)
	case 1:
		changed[i] = s.part(in, 2)
	case 2:
		changed[i] = s.delay(in, changed[i])
	default:
		changed = append(changed, s.part(in, 1))
	}
	return restrict(private, parts), restrict(private, changed)
}

// delay puts a silent step into t.
func (s *Source) delay(in scope, t model.Term) model.Term {
	hop := model.N(s.binder("h"))
	parts := []model.Term{t}
	switch t := t.(type) {
	case *model.Bridge:
		parts = []model.Term{&model.Bridge{Source: t.Source, Target: hop, TwoWay: t.TwoWay}, &model.Bridge{Source: hop, Target: t.Target}}
	case *model.Distributor:
		parts = []model.Term{&model.Bridge{Source: t.Source, Target: hop}, &model.Distributor{Source: hop, Targets: t.Targets}}
	case *model.Receive:
		delayed := *t
		if !t.Repeat || s.Language == Mobile {
			delayed.Body = s.delay(in, t.Body)
		}
		return &delayed
	default:
		if s.Language != Networks {
			parts = []model.Term{&model.Send{Channel: hop, Value: model.N("m")}, &model.Receive{Channel: hop, Binder: model.N(s.binder("x")), Body: t}}
		}
	}
	if s.choose(4) == 0 {
		parts = append(parts, s.link(in.with(1, hop.Text)))
	}
	return restrict([]model.Name{hop}, parts)
}

func (s *Source) link(in scope) model.Term {
	a := s.name(in, 1)
	switch s.choose(12) {
	case 0, 1:
		return &model.Loser{Channel: a}
	case 2:
		return &model.Duplicator{Channel: a}
	case 3:
		return &model.Duploser{Channel: a}
	case 4:
		return &model.Send{Channel: a, Value: s.name(in, 0)}
	case 5, 6:
		return &model.Distributor{Source: a, Targets: model.List{Items: []model.Name{s.name(in, 1), s.name(in, 1)}}}
	}
	return &model.Bridge{Source: a, Target: s.name(in, 1), TwoWay: s.choose(5) == 0}
}

func (s *Source) part(in scope, depth int) model.Term {
	if s.Language == Networks {
		return s.link(in)
	}
	level := 1
	if s.Language == Mobile {
		level += s.choose(2)
	}
	body := func(in scope) model.Term {
		if s.choose(3) == 0 {
			return model.Par(s.part(in, depth-1), s.part(in, depth-1))
		}
		return s.part(in, depth-1)
	}
	switch choice := s.choose(10); {
	case depth == 0 || choice < 2:
		return &model.Send{Channel: s.name(in, level), Value: s.name(in, level-1)}
	case choice == 2:
		return s.link(in)
	case s.Language == Filtering && (choice == 3 || choice == 5):
		c := &model.Condition{Left: s.name(in, 0), Then: body(in), Else: body(in)}
		if s.choose(4) == 0 {
			c.Right, c.Negated = s.name(in, 0), true
		} else {
			c.Predicate = &model.Name{Text: "valid"}
		}
		return c
	case choice == 3:
		return &model.Condition{Left: s.name(in, level-1), Right: s.name(in, level-1), Then: body(in), Else: body(in)}
	case choice <= 5 && (s.Language == Mobile || choice == 4 && !in.repeated):
		t := s.binder("t")
		return &model.Restriction{Binders: []model.Name{model.N(t)}, Body: body(in.with(1+s.choose(level), t))}
	}
	r := &model.Receive{Channel: s.name(in, level), Binder: model.N(s.binder("x")), Repeat: s.choose(3) == 0}
	in.repeated = in.repeated || r.Repeat
	r.Body = body(in.with(level-1, r.Binder.Text))
	return r
}
