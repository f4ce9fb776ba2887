package law_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"thornx/internal/base/budget"
	"thornx/internal/prove/laws"
	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/internal/testkit/processtest"
	"thornx/lts"
	"thornx/model"
)

var seeds = flag.Int("seeds", 150, "random claims whose calculations are mutated")

var a, b, private = &term.Name{Text: "a"}, &term.Name{Text: "b"}, &term.Name{Text: "t"}

func bridge(from, to *term.Name) *term.Term { return term.Link(term.Bridge, from, to) }

func TestRearranges(t *testing.T) {
	inner, packet := term.New(bridge(private, a), private), term.Link(term.Send, a, b)
	for name, c := range map[string]struct {
		s, t *term.Term
		want bool
	}{
		"a scope widens":          {term.Par(inner, bridge(a, b)), term.New(term.Par(bridge(a, b), bridge(private, a)), private), true},
		"a scope captures":        {term.Par(inner, bridge(a, private)), term.New(term.Par(bridge(a, private), bridge(private, a)), private), false},
		"two scopes become one":   {term.Par(inner, term.New(bridge(b, private), private)), term.New(term.Par(bridge(private, a), bridge(b, private)), private, private), false},
		"a channel becomes free":  {inner, bridge(private, a), false},
		"another one is private":  {inner, term.New(bridge(private, a), a), false},
		"a server is copied":      {bridge(a, b), term.Par(bridge(a, b), term.Par(), bridge(a, b)), true},
		"a packet is copied":      {packet, term.Par(packet, packet), false},
		"a restriction is copied": {inner, term.Par(inner, inner), false},
	} {
		if law.Rearranges(term.NewKeys(), c.s, c.t) != c.want || law.Rearranges(term.NewKeys(), c.t, c.s) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestUsesAreChecked(t *testing.T) {
	at := func(l *law.Law, channel *term.Name) law.Use {
		u, err := l.At(term.Substitution{Names: map[*term.Name]term.Argument{law.Channels[0]: {Name: channel}}})
		if err != nil {
			t.Fatal(err)
		}
		return u
	}
	captured := at(law.Detour, private)
	captured.From = term.New(term.Link(term.TwoWay, private, private), private)
	invented := &law.Law{Name: "invented", Left: bridge(a, b), Right: term.Par()}
	unproved := *invented
	unproved.Proof = &law.Calculation{Left: invented.Left, Right: invented.Right}
	variable := &law.Law{Standing: law.Earlier, Left: term.On(term.Variable, a), Right: term.On(term.Variable, a)}
	for want, c := range map[string]struct {
		use  law.Use
		weak bool
	}{
		"":                      {at(law.Detour, a), true},
		"only weak":             {at(law.Detour, a), false},
		"no instance":           {captured, true},
		"is no law":             {at(invented, a), true},
		"does not reach":        {law.Use{Law: &unproved, From: invented.Left, To: invented.Right}, true},
		"only of its own names": {law.Use{Law: variable, With: captured.With, From: variable.Left, To: variable.Right}, true},
	} {
		calculation := &law.Calculation{Left: c.use.From, Right: c.use.To, Steps: []law.Step{{Uses: []law.Use{c.use}}}}
		err := calculation.Check(c.use.From, c.use.To, c.weak, []*law.Law{variable})
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A mutation changes a calculation and its claim alike, so that many mutants are still accepted.
type mutation struct {
	*rand.Rand
	// from becomes to at each occurrence, binders included, with a chance of one in odds.
	from, to *term.Name
	odds     int
	// drop is a construct that may become 𝟎, and swap one that may become a loser.
	drop, swap term.Op
}

func (m *mutation) name(n *term.Name) *term.Name {
	if n == m.from && m.IntN(m.odds) == 0 {
		return m.to
	}
	return n
}

func all[T any](xs []T, f func(T) T) (ys []T) {
	for _, x := range xs {
		ys = append(ys, f(x))
	}
	return ys
}

func (m *mutation) term(t *term.Term) *term.Term {
	switch {
	case t.Op == m.drop && m.IntN(m.odds) == 0:
		return term.Par()
	case t.Op == m.swap && t.A != nil && m.IntN(m.odds) == 0:
		return term.On(term.Loser, t.A)
	}
	result := *t
	result.A, result.B, result.Binders = m.name(t.A), m.name(t.B), all(t.Binders, m.name)
	result.List.Items, result.Parts = all(t.List.Items, m.name), all(t.Parts, m.term)
	return &result
}

func (m *mutation) use(u law.Use) law.Use {
	with := term.Substitution{Names: map[*term.Name]term.Argument{}, Processes: map[*term.Name]term.Abstraction{}}
	for _, n := range term.Free(u.Law.Left, u.Law.Right) {
		if arg, ok := u.With.Names[n]; ok {
			with.Names[n] = term.Argument{Name: m.name(arg.Name), List: term.List{Items: all(arg.List.Items, m.name)}}
		} else if p, ok := u.With.Processes[n]; ok {
			with.Processes[n] = term.Abstraction{Params: all(p.Params, m.name), Body: m.term(p.Body)}
		}
	}
	if l := *u.Law; l.Proof != nil {
		l.Proof = m.calculation(l.Proof)
		l.Left, l.Right, u.Law = l.Proof.Left, l.Proof.Right, &l
	} else if m.IntN(50) == 0 {
		u.Law = law.Table[m.IntN(len(law.Table))]
	}
	u.With, u.From, u.To = with, m.term(u.From), m.term(u.To)
	return u
}

func (m *mutation) calculation(c *law.Calculation) *law.Calculation {
	steps := all(c.Steps, func(s law.Step) law.Step {
		return law.Step{Private: all(s.Private, m.name), Uses: all(s.Uses, m.use), Rest: all(s.Rest, m.term)}
	})
	steps = slices.DeleteFunc(steps, func(law.Step) bool { return m.IntN(30) == 0 })
	return &law.Calculation{Weak: c.Weak && m.IntN(10) > 0, Left: m.term(c.Left), Right: m.term(c.Right), Steps: steps}
}

// differ asks the reference interpreter. It does not know if a side has too many states.
func differ(t *testing.T, c *law.Calculation) (differs, known bool) {
	o := processtest.Observer{Depth: 2, Weak: c.Weak, Levels: map[string]int{"m": 0}}
	spelling := term.NewSpelling(c.Left, c.Right)
	for _, n := range term.Free(c.Left, c.Right) {
		if text := spelling.Name(n).Text; text != "m" {
			o.Levels[text] = 1
		}
	}
	var systems []*lts.LTS
	for _, side := range []*term.Term{c.Left, c.Right} {
		// The interpreter wants all binders distinct.
		side, _ = term.Expand(side, math.MaxInt)
		each(side, func(p *term.Term) { all(p.Binders, func(n *term.Name) *term.Name { spelling.Name(n); return n }) })
		l := o.LTS(spelling.Syntax(side), 25)
		if l == nil {
			return false, false
		}
		systems = append(systems, l)
	}
	equivalence := lts.Strong
	if c.Weak {
		equivalence = lts.Weak
	}
	r, err := lts.Compare(t.Context(), systems[0], systems[1], equivalence)
	if err != nil {
		t.Fatal(err)
	}
	return r != nil, true
}

func TestAcceptedMutantsAreTrue(t *testing.T) {
	var held, rejected, rightlyRejected int
	for seed := range *seeds {
		resolver, random := term.NewResolver(&model.Model{}), rand.New(rand.NewPCG(uint64(seed), 0))
		l, r := processtest.Seeded(seed, processtest.Networks).NearMiss()
		left, _ := term.Expand(resolver.Term(l), math.MaxInt)
		right, _ := term.Expand(resolver.Term(r), math.MaxInt)
		found, err := laws.New(budget.New(t.Context())).Prove(left, right, true)
		if err != nil || len(found.Steps) == 0 {
			continue
		}
		channels := slices.DeleteFunc(term.Free(left, right), func(n *term.Name) bool { return n.Text == "m" })
		each(term.Par(found.Left, found.Right), func(p *term.Term) { channels = append(channels, p.Binders...) })
		ops := []term.Op{term.Stop, term.Stop, term.Stop, term.Stop, term.Send, term.Bridge, term.Loser, term.Duplicator, term.Duploser, term.Distributor}
		for range 8 {
			m := &mutation{
				Rand: random, from: channels[random.IntN(len(channels))], to: channels[random.IntN(len(channels))],
				odds: []int{1, 1, 6}[random.IntN(3)], drop: ops[random.IntN(len(ops))], swap: ops[random.IntN(len(ops))],
			}
			c := m.calculation(found)
			accepted := c.Check(c.Left, c.Right, c.Weak, nil) == nil
			if !accepted && rightlyRejected >= *seeds/30 {
				rejected++
				continue
			}
			switch differs, known := differ(t, c); {
			case accepted && differs:
				t.Fatalf("seed %d: a calculation relates %s and %s", seed, model.Format(term.Syntax(c.Left), model.ASCII), model.Format(term.Syntax(c.Right), model.ASCII))
			case accepted && known:
				held++
			case !accepted:
				if rejected++; differs {
					rightlyRejected++
				}
			}
		}
	}
	t.Logf("%d accepted mutants hold; %d were rejected, at least %d of them with a false claim", held, rejected, rightlyRejected)
	if held < *seeds/10 || rightlyRejected < *seeds/30 {
		t.Error("the mutants test too little")
	}
}
