package law_test

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"thornx/internal/prove/laws/law"
	"thornx/internal/term"
	"thornx/model"
	"thornx/verify"
)

// claim turns expanded terms into a valid model with one claim.
func claim(t *testing.T, left, right *term.Term, weak bool) (*model.Model, *model.Claim) {
	t.Helper()
	spelling := term.NewSpelling(left, right)
	c := &model.Claim{Name: model.N("c"), Terms: []model.Term{spelling.Syntax(left), spelling.Syntax(right)}, Relations: []model.Relation{model.Strong}}
	if weak {
		c.Relations[0] = model.Weak
	}
	m := &model.Model{Claims: []*model.Claim{c}}
	each(term.Par(left, right), func(p *term.Term) {
		if p.Op == term.Variable && m.Variable(p.A.Text) == nil {
			v := model.Variable{Name: model.N(p.A.Text)}
			for i := range p.Args {
				v.Params = append(v.Params, model.N("p"+strconv.Itoa(i)))
			}
			m = &model.Model{Claims: m.Claims, Variables: append(m.Variables, v)}
		}
	})
	if err := m.Validate(); err != nil {
		t.Fatalf("%s: %v", c.Format(model.ASCII), err)
	}
	return m, c
}

func each(t *term.Term, visit func(*term.Term)) {
	visit(t)
	for _, part := range t.Parts {
		each(part, visit)
	}
}

func wantVerdict(t *testing.T, want verify.Verdict, left, right *term.Term, weak bool) {
	t.Helper()
	m, c := claim(t, left, right, weak)
	r, err := verify.Check(t.Context(), m, c, verify.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if r.Verdict != want {
		t.Errorf("%s is %s, want %s", c.Format(model.ASCII), r.Verdict, want)
	}
}

// speltOut writes each distributor as its definition, with a ∏ for each list, since
// a model cannot append lists.
func speltOut(t *term.Term) *term.Term {
	result := *t
	result.Parts = nil
	for _, part := range t.Parts {
		result.Parts = append(result.Parts, speltOut(part))
	}
	if t.Op != term.Distributor {
		return &result
	}
	x := &term.Name{Text: "x"}
	var senders []*term.Term
	for _, target := range append(slices.Clone(t.List.Items), t.List.Rest) {
		if target == nil {
			break
		}
		l := term.List{Rest: target}
		if !slices.Contains(law.Lists, target) {
			l = term.List{Items: []*term.Name{target}}
		}
		senders = append(senders, l.ForEach(&term.Name{Text: "b"}, func(b *term.Name) *term.Term { return term.Link(term.Send, b, x) }))
	}
	return term.Input(term.Repeat, t.A, x, term.Par(senders...))
}

// A law that is declared and left out of the table would fail the check only once it is used.
func TestTableHoldsEveryDeclaredLaw(t *testing.T) {
	source, err := os.ReadFile("table.go")
	if err != nil {
		t.Fatal(err)
	}
	declared := regexp.MustCompile(`\b(?:weak|strong|shortcut|switched|dead)\("(\w+)",`).FindAllSubmatch(source, -1)
	if len(declared) == 0 {
		t.Fatal("no law was found")
	}
	for _, name := range declared {
		if law.Named(string(name[1])) == nil {
			t.Errorf("the table lacks %s", name[1])
		}
	}
}

// Our own laws are proved as they stand: for all lists and all processes.
func TestOwnLawsAreProved(t *testing.T) {
	own := 0
	for _, l := range law.Table {
		if l.Standing == law.Own {
			own++
			t.Run(l.Name, func(t *testing.T) {
				left, right := l.Left, l.Right
				if l.Segments() != nil {
					left, right = speltOut(left), speltOut(right)
				}
				wantVerdict(t, verify.Proved, left, right, l.Weak)
			})
		}
	}
	if own == 0 || own > 13 {
		t.Errorf("there are %d laws of our own", own)
	}
}

// instances yields the law with its channels equal in each possible way, and with
// short lists that may hold those channels too.
func instances(l *law.Law, visit func(term.Substitution)) {
	a, b, c := &term.Name{Text: "a"}, &term.Name{Text: "b"}, &term.Name{Text: "c"}
	seen, keys := map[term.Key]bool{}, term.NewKeys()
	for _, channels := range [][]*term.Name{{a, b, c}, {a, a, c}, {a, b, a}, {a, b, b}, {a, a, a}} {
		for _, members := range [][]*term.Name{{}, {a}, {c, b}} {
			with := term.Substitution{Names: map[*term.Name]term.Argument{}}
			for i, n := range law.Channels {
				with.Names[n] = term.Argument{Name: channels[i]}
			}
			for i, n := range law.Lists {
				with.Names[n] = term.Argument{List: term.List{Items: members[:max(0, len(members)-i)]}}
			}
			if u, err := l.At(with); err == nil && !seen[keys.Literal(u.From)] {
				seen[keys.Literal(u.From)] = true
				visit(with)
			}
		}
	}
}

func TestLawsHoldWhereChannelsCoincide(t *testing.T) {
	for _, l := range law.Table {
		t.Run(l.Name, func(t *testing.T) {
			tried := 0
			instances(l, func(with term.Substitution) {
				u, _ := l.At(with)
				tried++
				wantVerdict(t, verify.Proved, u.From, u.To, l.Weak)
			})
			if tried == 0 {
				t.Error("it has no instance")
			}
		})
	}
}

func TestSplitNeedsATarget(t *testing.T) {
	list := law.Split.NonEmpty
	for _, l := range []term.List{{}, {Rest: &term.Name{Text: "bs"}}} {
		if _, err := law.Split.At(term.Substitution{Names: map[*term.Name]term.Argument{list: {List: l}}}); err == nil {
			t.Errorf("it was applied to %v", l)
		}
	}
	wantVerdict(t, verify.Refuted, law.Split.Left, law.Split.Right, true)
}
