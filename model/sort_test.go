package model_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"thornx/import/thorn"
	"thornx/internal/testkit/modeltest"
	"thornx/model"
)

func read(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := thorn.Read("text", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSorts(t *testing.T) {
	const context = `values m  variable P x y
		process pass a b = a -> b
		process tell x = g ! x
		process fan a bs = par b <- bs. pass a b
		process ignore x = 0
		process apply x = P x m
		claim c: 0 ~ `
	for term, want := range map[string]string{
		"a ! x | if y = z then 0":             "a:1 x:0 y:0 z:0",
		"a ! b | lose b":                      "a:2 b:1",
		"a ! a | b ! a | c ? x. x ! y":        "a:-1 b:-1 c:2 y:0",
		"a ! b | b ! a":                       "a:-1 b:-1",
		"a ! m | pass a b | pass c d | d ! a": "a:1 m:0 b:1 c:2 d:2",
		"new g. (tell g | g ! m)":             "g:2 m:0",
		"tell x | tell y | lose y":            "x:1 g:2 y:1",
		"fan a [b | cs] | par x <- xs. 0":     "a:1 b:1 cs:[1] xs:[0]",
		"ignore x | ignore [y, z]":            "x:0 y:0 z:0",
		"new t. apply t | P a b":              "m:0 a:1 b:0 P[{1 false false} {0 false false}]",
		"a ? m. lose m":                       "a:2",
	} {
		m := read(t, context+term)
		sorts, err := m.Sorts(m.Claims[0].Terms...)
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, name := range sorts.Free {
			format := "%s:%d"
			if sorts.Of[name].List {
				format = "%s:[%d]"
			}
			got = append(got, fmt.Sprintf(format, name, sorts.Of[name].Level))
		}
		for name, params := range sorts.Variables {
			got = append(got, fmt.Sprintf("%s%v", name, params))
		}
		if text := strings.Join(got, " "); text != want {
			t.Errorf("%s: got %s, want %s", term, text, want)
		}
	}
}

func TestEachClaimIsItsOwnScope(t *testing.T) {
	read(t, "values m process p = g ! m process q = g ? x. lose x claim one: p ~ p claim two: q ~ q")
}

func TestCallAvoidsGlobalNames(t *testing.T) {
	m := read(t, "values m process q = g ! g' process p m g g'' a _ _ = q")
	const want = "p m' g''' g'' a _' _''"
	if got := model.Format(m.Call(m.Process("p")), model.ASCII); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// TestSortsAgainstInlining holds the inference against a plain one, which
// expands every call and raises levels until all equations hold.
func TestSortsAgainstInlining(t *testing.T) {
	names := []string{"x", "m", "a", "b", "c", "d", "r", "s"}
	single := regexp.MustCompile(`\b[xmabcdrs]\b`)
	conflicts := 0
	rapid.Check(t, func(t *rapid.T) {
		m := modeltest.Models(modeltest.Options{PlainNames: true}).Draw(t, "model")
		// Names are changed at random, so that some sorts rise or conflict.
		disturb := func(term model.Term) model.Term {
			text := single.ReplaceAllStringFunc(model.Format(term, model.ASCII), func(name string) string {
				if rapid.IntRange(0, 9).Draw(t, "disturb") == 5 {
					return rapid.SampledFrom(names).Draw(t, "name")
				}
				return name
			})
			got, err := thorn.ReadExpression("", text, &model.Model{Variables: m.Variables, Processes: m.Processes})
			if err != nil {
				t.Fatal(err)
			}
			return got.Process("term").Body
		}
		for _, p := range m.Processes {
			p.Body = disturb(p.Body)
		}
		m.Claims = m.Claims[:1]
		terms := m.Claims[0].Terms
		terms[0] = disturb(terms[0])

		want, ok := inline(m, terms...)
		sorts, err := m.Sorts(terms...)
		if ok != (err == nil) {
			t.Fatalf("well sorted: %t, but the error is %v", ok, err)
		}
		if ok {
			got := map[string]int{}
			for name, sort := range sorts.Of {
				got[name] = sort.Level
			}
			for name, params := range sorts.Variables {
				for i, sort := range params {
					got[fmt.Sprint(name, "/", i)] = sort.Level
				}
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Fatal(diff)
			}
		}
		for _, p := range m.Processes {
			_, alone := inline(m, m.Call(p))
			ok = ok && alone
		}
		if err := m.Validate(); ok != (err == nil) {
			t.Fatalf("all well sorted: %t, but Validate gives %v", ok, err)
		}
		if !ok {
			conflicts++
		}
	})
	if conflicts == 0 {
		t.Error("no model had a conflict")
	}
}

// equations are between the levels of numbered variables.
type equations struct {
	model   *model.Model
	count   int
	globals map[string]int
	list    [][3]int // x = y + k
}

func inline(m *model.Model, terms ...model.Term) (levels map[string]int, ok bool) {
	e := &equations{model: m, globals: map[string]int{}}
	for _, t := range terms {
		e.term(t, map[string]int{})
	}
	level, infinity := make([]int, e.count), e.count+1
	for changed := true; changed; {
		changed = false
		raise := func(x, to int) {
			if to = min(to, infinity); level[x] < to {
				level[x], changed = to, true
			}
		}
		for _, q := range e.list {
			raise(q[0], level[q[1]]+q[2])
			if raise(q[1], level[q[0]]-q[2]); level[q[0]] == infinity {
				raise(q[1], infinity)
			}
		}
	}
	levels = map[string]int{}
	for name, x := range e.globals {
		if levels[name] = level[x]; level[x] == infinity {
			levels[name] = model.Recursive
		}
	}
	return levels, !slices.ContainsFunc(m.Values, func(v model.Name) bool { return levels[v.Text] != 0 })
}

func (e *equations) fresh() int {
	e.count++
	return e.count - 1
}

func (e *equations) equal(x, y, k int) { e.list = append(e.list, [3]int{x, y, k}) }

func (e *equations) term(t model.Term, env map[string]int) {
	of := func(n model.Name) int {
		if x, ok := env[n.Text]; ok {
			return x
		}
		if _, ok := e.globals[n.Text]; !ok {
			e.globals[n.Text] = e.fresh()
		}
		return e.globals[n.Text]
	}
	items := func(l model.List) int {
		x := e.fresh()
		for _, item := range l.Items {
			e.equal(x, of(item), 0)
		}
		if l.Rest != nil {
			e.equal(x, of(*l.Rest), 0)
		}
		return x
	}
	carried := func(channel model.Name) int {
		x := e.fresh()
		e.equal(of(channel), x, 1)
		return x
	}
	inner := maps.Clone(env)
	switch t := t.(type) {
	case *model.Send:
		e.equal(of(t.Channel), of(t.Value), 1)
	case *model.Receive:
		inner[t.Binder.Text] = carried(t.Channel)
		e.term(t.Body, inner)
	case *model.Parallel:
		for _, part := range t.Parts {
			e.term(part, env)
		}
	case *model.Restriction:
		for _, binder := range t.Binders {
			inner[binder.Text] = e.fresh()
			e.equal(inner[binder.Text], e.fresh(), 1)
		}
		e.term(t.Body, inner)
	case *model.GeneralParallel:
		inner[t.Binder.Text] = items(t.List)
		e.term(t.Body, inner)
	case *model.Condition:
		e.equal(of(t.Left), of(t.Right), 0)
		e.term(t.Then, env)
		e.term(t.Else, env)
	case *model.Distributor:
		e.equal(items(t.Targets), carried(t.Source), 1)
	case *model.Bridge:
		e.equal(carried(t.Source), carried(t.Target), 0)
	case *model.Loser:
		carried(t.Channel)
	case *model.Duplicator:
		carried(t.Channel)
	case *model.Duploser:
		carried(t.Channel)
	case *model.Call:
		p := e.model.Process(t.Name.Text)
		clear(inner)
		for i, arg := range t.Args {
			l, isList := arg.(model.List)
			if !isList {
				l.Items = []model.Name{arg.(model.Name)}
			}
			if p != nil {
				inner[p.Params[i].Text] = items(l)
			} else {
				e.equal(of(model.N(fmt.Sprint(t.Name.Text, "/", i))), items(l), 0)
			}
		}
		if p != nil {
			e.term(p.Body, inner)
		}
	case *model.Stop, nil:
	case *model.Case, *model.Choice, *model.Choose:
		panic("the plain inference knows no data")
	}
}

func TestPredicatesAreListedThroughCalls(t *testing.T) {
	m := read(t, "process f a = a ? x. if valid x then a ! x  claim c: if fresh y then f a <= f b")
	sorts, err := m.Sorts(m.Claims[0].Terms...)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := fmt.Sprint(sorts.Predicates, sorts.Free, sorts.Of["a"].Level), "[fresh valid] [y a b] 1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
