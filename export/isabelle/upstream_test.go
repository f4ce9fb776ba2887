package isabelle

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"thornx/internal/isabelle/thy"
)

// upstream returns the theories under THORNX_UPSTREAM by name, without comments.
func upstream(t *testing.T) map[string]string {
	t.Helper()
	root := os.Getenv("THORNX_UPSTREAM")
	if root == "" {
		t.Skip("THORNX_UPSTREAM does not name a folder with the upstream checkouts")
	}
	files, _ := filepath.Glob(filepath.Join(root, "*", "src", "*.thy"))
	theories := map[string]string{}
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		theories[strings.TrimSuffix(filepath.Base(file), ".thy")] = comments.ReplaceAllString(string(source), "")
	}
	return theories
}

// outlines is a theory with every form of outline, and with all methods written.
func outlines(t *testing.T, gaps Gaps) string {
	t.Helper()
	m := read(t, variables+`
		claim c1: a ?* x. P x | 0 | b ?* x. P x | a ?* x. P x ~ b ?* x. P x | a ?* x. P x
		claim c2: duplose a | a <-> b | a => [b] ~~ a <-> b | duplose a
		claim c3: a -> b | c ?* y. (a -> b | Q) ~ a -> b | c ?* y. Q
		claim c4: a ! m | b ! m ~ b ! m | a ! m
		claim c5: new t. (a ? x. t ! x | t ? y. b ! y) ~~ a ? x. b ! x
		claim c6: a -> b | a -> b ~ a -> b <= a -> b | a -> c
		claim c7: a ?* x. P x ~~ a ? x. (P x | a ?* x. P x)
		claim c8: a ?* x. P x ~ a ?* x. P x | a ?* x. P x`)
	return export(t, m, Options{Results: checked(t, m).Results, Outline: true, Gaps: gaps})
}

// declaration finds a public fact, a constant, a rule before its colon, or the names of cases.
var declaration = regexp.MustCompile(`(?m)^(?:(?:lemma|theorem|corollary|named_theorems|primrec|definition)\s+(\w+)(?: \[case_names (.*)\])?|  (\w+):$)`)

func declared(theories ...string) map[string]bool {
	var names strings.Builder
	for _, m := range declaration.FindAllStringSubmatch(strings.Join(theories, "\n"), -1) {
		names.WriteString(strings.Join(m[1:], " ") + " ")
	}
	return wordSet(names.String())
}

func TestCitationsExistUpstream(t *testing.T) {
	theories := upstream(t)
	all := strings.Join(slices.Collect(maps.Values(theories)), "\n")
	theory := comments.ReplaceAllString(outlines(t, GapsNone), "")
	code := quotations.ReplaceAllString(theory, " ")
	ofHOL, known, home := wordSet("rev_bexI case_names no_notation"), declared(all, theory), map[string]string{}
	for name, text := range theories {
		for _, m := range regexp.MustCompile(`\nlemma (\w+)`).FindAllStringSubmatch(text, -1) {
			home[m[1]] = name
		}
	}
	for _, cited := range slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`\b[a-z][\w.]*_[\w.]*\w`).FindAllString(code, -1)))) {
		base := strings.TrimSuffix(strings.TrimSuffix(cited, ".simps"), "_def")
		base = base[strings.LastIndex(base, ".")+1:]
		if !ofHOL[cited] && !strings.HasPrefix(cited, "pair_") && !known[base] {
			t.Errorf("nothing declares %s", cited)
		}
		// A lemma of the user may hide a fact, which is then cited with its theory.
		if home[cited] != "" && home[cited] != thy.Fact(cited).Theory() {
			t.Errorf("%s is not in %s", cited, thy.Fact(cited).Theory())
		}
	}
	// Upstream's own proofs name each case with as many parameters.
	theirs := caseHeads(all)
	for c := range caseHeads(code) {
		if !theirs[c] && !strings.HasPrefix(c.rule, "pair_") && !strings.HasSuffix(c.rule, "simulation") {
			t.Errorf("upstream has no case %s with %d parameters", c.rule, c.params)
		}
	}
}

type caseHead struct {
	rule   string
	params int
}

func caseHeads(theory string) map[caseHead]bool {
	heads := map[caseHead]bool{}
	for _, m := range regexp.MustCompile(`case \((\w+)([^)]*)\)`).FindAllStringSubmatch(theory, -1) {
		heads[caseHead{m[1], len(strings.Fields(m[2]))}] = true
	}
	return heads
}

// At the default, each method of an outline stands in upstream's proofs word for word.
func TestWrittenMethodsAreUpstreams(t *testing.T) {
	theories := upstream(t)
	all := strings.Join(strings.Fields(strings.Join(slices.Collect(maps.Values(theories)), "\n")), " ")
	_, claims, _ := strings.Cut(comments.ReplaceAllString(outlines(t, GapsInferred), ""), `section \<open>Claims`)
	// Upstream writes "by cases m+" as "proof cases qed m+", and cites other facts with fact.
	methods := regexp.MustCompile(`(?m)^ *by (?:cases (?:\(.*\)\+)|(\(fact )|(.*))`).FindAllStringSubmatch(claims, -1)
	for _, m := range methods {
		if !strings.Contains(all, m[1]+m[2]) {
			t.Errorf("upstream never writes %s", m[0])
		}
	}
	if len(methods) < 50 {
		t.Errorf("only %d methods were found", len(methods))
	}
}

func TestSymbolsExistUpstream(t *testing.T) {
	all := strings.Join(slices.Collect(maps.Values(upstream(t))), "\n")
	// A theory declares the first two itself, the third is HOL's, and the last is a variable.
	tokens, seen := regexp.MustCompile(`\\<\^?\w+>(\\<\^su[bp]>(\\<\w+>)?)?`), wordSet(`\<sqsubseteq>\<^sub> \<lesssim>\<^sub> \<or> \<R>\<^sub>`)
	for _, m := range cases(t) {
		for _, token := range tokens.FindAllString(comments.ReplaceAllString(export(t, m, Options{Gaps: GapsNone}), ""), -1) {
			if !seen[token] && !strings.Contains(all, token) {
				t.Errorf("upstream never writes %s", token)
			}
			seen[token] = true
		}
	}
}
