package isabelle

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thornx/internal/prove/outline"
	"thornx/internal/term"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

// These tests read what an outline states back from its text, with no channel
// opened and the input v, and hold it against the semantics.

var (
	stated     = regexp.MustCompile(`(?:have|where|and) "([^"]*)"`)
	arrows     = regexp.MustCompile(`^(.*) →⦇(\w+) ([▹◃])\{\w\} (\w+)⦈ (.*)$`)
	toNotation = strings.NewReplacer(
		" :: val.", ".", " :: chan.", ".", "□ ", "", " « suffix n", "", " « suffix 0", "",
		" :: val family ←", " ←", " :: chan family ←", " ←", "R⇩", "R",
	)
	boxed = regexp.MustCompile(`\(□ (\w+)\)`)
)

const factVariables = "variable T, R, R1, R2, R3, R4, R5, R6, R7, R8, R9\n"

func asNotation(s string) string {
	s = toNotation.Replace(boxed.ReplaceAllString(s, "$1"))
	for {
		before, function, found := strings.Cut(s, "post_receive n X (λ")
		if !found {
			return s
		}
		binder, rest, _ := strings.Cut(function, ".")
		end := 0
		for depth := 1; depth > 0; end++ {
			depth += strings.Count(rest[end:end+1], "(") - strings.Count(rest[end:end+1], ")")
		}
		// A ∏ over one item substitutes.
		s = before + "(par " + binder + " <- [v]. (" + rest[:end] + ")" + rest[end:]
	}
}

func verdict(t reporter, claim string) verify.Verdict {
	m := read(t, factVariables+"claim c: "+claim)
	result, err := verify.Check(context.Background(), m, m.Claims[0], verify.Options{Brief: true, Bounds: verify.Bounds{Depth: 2}})
	if err != nil {
		t.Fatalf("%s: %v", claim, err)
	}
	return result.Verdict
}

// checkFacts checks each transition and each ∼ that is about known terms, and counts them.
func checkFacts(t reporter, theory string) (checked int) {
	_, proof, _ := strings.Cut(legible(comments.ReplaceAllString(theory, "")), "coinduction")
	abstract := regexp.MustCompile(`\b(S|U|W|P'|Q')( |$|⇩)`)
	for _, match := range stated.FindAllStringSubmatch(proof, -1) {
		fact := match[1]
		if parts := arrows.FindStringSubmatch(fact); parts != nil {
			action := parts[2] + map[string]string{"▹": "?v", "◃": "!" + parts[4]}[parts[3]]
			m := read(t, "claim c: "+asNotation(parts[1])+" ~ 0")
			source, _ := term.Expand(term.NewResolver(m).Term(m.Claims[0].Terms[0]), outline.MaxSize)
			if !slices.ContainsFunc(processtest.Steps(term.Syntax(source), "v"), func(s processtest.Step) bool {
				return s.Action == action && verdict(t, model.Format(s.Target, model.ASCII)+" ~ "+asNotation(parts[5])) == verify.Proved
			}) {
				t.Fatalf("no such transition: %s", fact)
			}
			checked++
		} else if strings.Contains(fact, " ∼ ") && !abstract.MatchString(fact) {
			if verdict(t, asNotation(fact)) != verify.Proved {
				t.Fatalf("not proved: %s", fact)
			}
			checked++
		}
	}
	return checked
}

func TestStatedFactsAreTrue(t *testing.T) {
	checked := 0
	rapid.Check(t, func(t *rapid.T) {
		checked += checkFacts(t, export(t, read(t, "claim c: "+processtest.Rearranged(t)), Options{Outline: true}))
	})
	if checked < 300 {
		t.Errorf("only %d facts were checked", checked)
	}
}

var member = regexp.MustCompile(`P = (.*?) ∧ Q = (.*?)((?: ∧ List[^)]*)?)\)(?: ∨|")`)

// checkPairs returns the number of pairs in the coinductions of a theory. Each must
// hold with a packet in each of its lists.
func checkPairs(t *testing.T, theory string) int {
	t.Helper()
	pairs := member.FindAllStringSubmatch(legible(theory), -1)
	for _, pair := range pairs {
		values := "[m$1]"
		if pair[3] != "" {
			values = "[m]" // which meets any inclusion of lists
		}
		text := regexp.MustCompile(`Xs(\d+)`).ReplaceAllString(asNotation(pair[1])+" ~~ "+asNotation(pair[2]), values)
		if got := verdict(t, text); got == verify.Refuted || got != verify.Proved && pair[3] == "" {
			t.Errorf("%s is %s", text, got)
		}
	}
	return len(pairs)
}

func TestPairsOfARelationAreBisimilar(t *testing.T) {
	for claim, want := range map[string]string{
		"a ? x. a ? y. a ? z. 0 ~ a ? x. 0 | a ? y. 0 | a ? z. 0":                                  "Q = a ▹ x :: val. 𝟎 ∥ a ▹ x :: val. 𝟎)",
		"new t. (a ? x. t ! x | t ? y. b ! y) ~~ a ? x. b ! x":                                     "Q = b ◃ v1",
		"new t. (a -> t | t -> b) ~~ a -> b":                                                       "Q = a → b ∥ ∏X :: val family ← Xs1. b ◃ X",
		"new t u. (a -> t | duplose t | t <-> u | u -> b) ~~ new t. (a -> t | duplose t | t -> b)": "Xs1. □ t ◃ X",
		"new l. (l ! u | a ?* x. l ? y. (b ! x | l ! u)) ~~ a -> b":                                "Xs1. □ l ▹",
		"new k l. (a -> k | k => [k, l] | lose l | l -> b) ~~ new k. (a -> k | k => [k, b])":       "List.set Xs2 \\<subseteq> List.set Xs1",
	} {
		m := read(t, "claim c: "+claim)
		opts := checked(t, m)
		opts.Outline = true
		theory := export(t, m, opts)
		wantInOrder(t, theory, want, "coinduction arbitrary: P Q", "from forward_simulation consider (pair_1)", "(pair_2)",
			"by (elim disjE exE conjE) (erule that [OF moves]; assumption)+", "case (pair_2", "by (rule related, intro disjI1 exI conjI)")
		wantNone(t, theory, "Pair 2:")
		if pairs := checkPairs(t, theory); pairs < 2 {
			t.Errorf("%s has %d pairs", claim, pairs)
		}
		// Without the cases, the relation is the same.
		opts.Outline = false
		if brief := export(t, m, opts); !strings.Contains(brief, "By calculation") && checkPairs(t, brief) != checkPairs(t, theory) {
			t.Errorf("%s has another relation in\n%s", claim, brief)
		}
	}
}
