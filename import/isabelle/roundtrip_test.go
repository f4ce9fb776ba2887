package isabelle_test

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	exporter "thornx/export/isabelle"
	"thornx/import/isabelle"
	"thornx/import/thorn"
	"thornx/internal/testkit/datatest"
	"thornx/internal/testkit/modeltest"
	"thornx/model"
	"thornx/verify"
)

// An expander writes a claim with its calls expanded and its names numbered.
// The export passes global names as arguments, and renames what Isabelle reserves,
// so only this form can stay the same.
type expander struct {
	model *model.Model
	// free lists the free names and process variables by first use.
	free    []string
	binders int
}

// A frame gives each bound name what it stands for: one name, or the members of a list.
type frame map[string][]string

func expand(m *model.Model, c *model.Claim) (text string, free []string) {
	e := &expander{model: m}
	text = e.term(c.Terms[0], nil)
	for _, step := range c.Steps() {
		text += "\n" + step.Relation.Format(model.ASCII) + " " + e.term(step.Right, nil)
	}
	return text, e.free
}

// resolve marks a free name with $, so that it is numbered only if it is used.
func (f frame) resolve(n model.Name) []string {
	if value, ok := f[n.Text]; ok {
		return value
	}
	return []string{"$" + n.Text}
}

func (f frame) list(l model.List) []string {
	members := []string{}
	for _, item := range l.Items {
		members = append(members, f.resolve(item)...)
	}
	if l.Rest != nil {
		members = append(members, f.resolve(*l.Rest)...)
	}
	return members
}

func (f frame) argument(arg model.Argument) []string {
	if l, ok := arg.(model.List); ok {
		return f.list(l)
	}
	return f.resolve(arg.(model.Name))
}

func (e *expander) show(names []string) string {
	names = slices.Clone(names)
	for i, n := range names {
		if n, isFree := strings.CutPrefix(n, "$"); isFree {
			if !slices.Contains(e.free, n) {
				e.free = append(e.free, n)
			}
			names[i] = fmt.Sprint("free", slices.Index(e.free, n))
		}
	}
	return strings.Join(names, ",")
}

func (e *expander) bind(f frame, binders ...model.Name) frame {
	inner := frame{}
	maps.Copy(inner, f)
	for _, b := range binders {
		e.binders++
		inner[b.Text] = []string{fmt.Sprint("bound", e.binders)}
	}
	return inner
}

func (e *expander) term(t model.Term, f frame) string {
	name := func(n model.Name) string { return e.show(f.resolve(n)) }
	switch t := t.(type) {
	case *model.Send:
		return name(t.Channel) + "!" + name(t.Value)
	case *model.Receive:
		return fmt.Sprintf("%s?%t.%s", name(t.Channel), t.Repeat, e.term(t.Body, e.bind(f, t.Binder)))
	case *model.Parallel:
		text := ""
		for _, part := range t.Parts[:len(t.Parts)-1] {
			text += "|" + e.term(part, f) + " "
		}
		return text + e.term(t.Parts[len(t.Parts)-1], f)
	case *model.Restriction:
		return strings.Repeat("new.", len(t.Binders)) + e.term(t.Body, e.bind(f, t.Binders...))
	case *model.GeneralParallel:
		return fmt.Sprintf("par[%s].%s", e.show(f.list(t.List)), e.term(t.Body, e.bind(f, t.Binder)))
	case *model.Condition:
		if t.Predicate != nil {
			return fmt.Sprintf("if(%s %s %s %s)", e.show([]string{"$" + t.Predicate.Text + "()"}), name(t.Left), e.term(t.Then, f), e.term(t.Else, f))
		}
		return fmt.Sprintf("if(%t %s=%s %s %s)", t.Negated, name(t.Left), name(t.Right), e.term(t.Then, f), e.term(t.Else, f))
	case *model.Distributor:
		return fmt.Sprintf("%s=>[%s]", name(t.Source), e.show(f.list(t.Targets)))
	case *model.Bridge:
		return fmt.Sprintf("bridge(%s %s %t)", name(t.Source), name(t.Target), t.TwoWay)
	case *model.Loser:
		return "lose." + name(t.Channel)
	case *model.Duplicator:
		return "dup." + name(t.Channel)
	case *model.Duploser:
		return "duplose." + name(t.Channel)
	case *model.Call:
		return e.call(t, f)
	case *model.Stop:
		return "0"
	case nil:
		return "none"
	case *model.Case, *model.Choice, *model.Choose:
	}
	panic(fmt.Sprintf("a theory has no %T", t))
}

func (e *expander) call(t *model.Call, f frame) string {
	p := e.model.Process(t.Name.Text)
	if p == nil {
		names := []string{"$" + t.Name.Text + "()"}
		for _, arg := range t.Args {
			names = append(names, f.argument(arg)...)
		}
		return "variable(" + e.show(names) + ")"
	}
	inner := frame{}
	for i, arg := range t.Args {
		inner[p.Params[i].Text] = f.argument(arg)
	}
	return e.term(p.Body, inner)
}

// spellable matches names that Isabelle can spell, and that may only gain primes.
var spellable = regexp.MustCompile(`^[A-Za-zα-κ][A-Za-z0-9₀-₉_']*$`)

// failer is what testing.T and rapid.T have in common.
type failer interface {
	Helper()
	Context() context.Context
	Fatalf(format string, args ...any)
}

// roundTrip exports m, with or without verdicts, and compares what is read back.
func roundTrip(t failer, m *model.Model, opts exporter.Options) {
	t.Helper()
	var text bytes.Buffer
	opts.Theory = "T"
	if err := exporter.Write(&text, m, opts); err != nil {
		t.Fatalf("%v", err)
	}
	theory, err := isabelle.Read("T.thy", text.Bytes(), isabelle.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, &text)
	}
	// The lemmas that a proof needs stand before it, so the claims are found from the end.
	lemmas := theory.Lemmas
	for _, c := range slices.Backward(m.Claims) {
		want, free := expand(m, c)
		var l isabelle.Lemma
		var back []string
		for got := ""; got != want; lemmas = lemmas[:len(lemmas)-1] {
			if len(lemmas) == 0 {
				t.Fatalf("%s is not among\n%s\n%s", c.Format(model.ASCII), summary(theory), &text)
			}
			if l = lemmas[len(lemmas)-1]; l.Claim != nil {
				got, back = expand(theory.Model, theory.Model.Claim(l.Name))
			}
		}
		free, back = append(free, c.Name.Text), append(back, l.Name)
		for j := range free {
			was, is := strings.TrimSuffix(free[j], "()"), strings.TrimSuffix(back[j], "()")
			if spellable.MatchString(was) && is != was && !strings.HasPrefix(is, was+"'") {
				t.Fatalf("%s came back as %s\n%s", was, is, &text)
			}
		}
		result := opts.Results[c.Name.Text]
		// Whether other lemmas are asserted depends on their proofs and conditions.
		proved := result != nil && result.Verdict == verify.Proved && !strings.Contains(want, "if(")
		if refuted := result != nil && result.Verdict == verify.Refuted; l.Oops && proved || !l.Oops && refuted {
			t.Fatalf("%s has oops: %t\n%s", l.Name, l.Oops, &text)
		}
		for _, step := range l.Steps {
			if step.Claim == nil && len(c.Relations) > 1 {
				t.Fatalf("%s is skipped: %s\n%s", step.Name, step.Skipped, &text)
			}
		}
	}
}

func verdicts(t failer, m *model.Model) map[string]*verify.Result {
	t.Helper()
	results := map[string]*verify.Result{}
	for _, c := range m.Claims {
		// Any verdict will do, so a claim with many instances need not be waited for.
		result, err := verify.Check(t.Context(), m, c, verify.Options{Brief: true, States: 500, Timeout: 100 * time.Millisecond, Bounds: verify.Bounds{Depth: 3}})
		if err != nil {
			t.Fatalf("%v", err)
		}
		results[c.Name.Text] = result
	}
	return results
}

func TestCasesComeBack(t *testing.T) {
	paths, err := filepath.Glob("../../testdata/cases/*.thorn")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			m, err := thorn.Read(path, data)
			if err != nil {
				t.Fatal(err)
			}
			if datatest.In(m) {
				t.Skip("the lemmas of a theory with data are not read back")
			}
			if roundTrip(t, m, exporter.Options{}); len(m.Claims) > 40 {
				return // checking so many takes too long here
			}
			results := verdicts(t, m)
			roundTrip(t, m, exporter.Options{Results: results, Outline: true})
			roundTrip(t, m, exporter.Options{Results: results, Laws: true})
		})
	}
}

func TestHardCasesComeBack(t *testing.T) {
	m, err := thorn.Read("hard.thorn", []byte(`
		values ping, pong
		variable P x, Q, o
		process sum div = div ? x. if x = ping then done ! x else Q
		process unused a _ bs = 0
		process global = done ! pong
		process 通道 канал = канал => [lemma, end]
		claim mixed:     a -> b | a -> b ~ a -> b ~~ new t. (a -> t | t -> b) ~ new t. (t -> b | a -> t)
		claim strong:    Q | 0 ~ Q ~ 0 | Q
		claim standing:  Q ~ Q ~~ Q | 0
		claim negated:   a ! ping !~ a ! pong !~~ 0 ~ 0 | 0
		claim wrong:     lose a ~ lose a | lose a ~~ 0
		claim theorem:   sum mod | o ~ o | sum mod
		claim capture:   new done. (global | done ! ping) ~~ global
		claim surplus:   unused a m [b] | unused a bs [] ~ 0
		claim foreign:   通道 l₀ ~ l₀ => [end, lemma]
		claim compared:  a ? c. (c ! m | if c = b then P c) | b ! m !~ 0
		claim lists:     par c <- [b | cs]. (a ! c | c ! m) ~ par c <- cs. (a ! c | c ! m)
		process sift a b = a ?* x. if valid x then b ! x else if x != ping then Q
		claim sifted:    sift a b | sift a b ~ sift a b <= if o' pong then a -> b ~~ 0 !<= Q
		claim refined:   a -> b | a -> b ~ a -> b <= a -> b | a -> c ~~ a -> c | a -> b
		claim weakly:    a ?* x. P x | a ?* x. P x ~~ a ?* x. P x ~~ a ?* x. P x | 0 ~~ 0 | a ?* x. P x | a ?* x. P x
		claim received:  a ? c. c => [b | bs] ~ a ? _. 0
	`))
	if err != nil {
		t.Fatal(err)
	}
	roundTrip(t, m, exporter.Options{})
	roundTrip(t, m, exporter.Options{Results: verdicts(t, m)})
}

func TestExportsComeBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := modeltest.Models(modeltest.Options{AllTests: true, Refinement: true}).Draw(t, "model")
		var results map[string]*verify.Result
		if rapid.Bool().Draw(t, "checked") {
			results = verdicts(t, m)
		}
		opts := rapid.SampledFrom([]exporter.Options{{}, {Laws: true, Gaps: exporter.GapsNone}, {Outline: true, Gaps: exporter.GapsAll}}).Draw(t, "options")
		opts.Results = results
		roundTrip(t, m, opts)
	})
}

func TestMain(m *testing.M) { modeltest.Main(m) }
