package isabelle

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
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

func TestCitationsExistUpstream(t *testing.T) {
	theories := upstream(t)
	all := strings.Join(slices.Collect(maps.Values(theories)), "\n")
	theory := comments.ReplaceAllString(outlines(t, GapsNone), "")
	code := quotations.ReplaceAllString(theory, " ")
	ofHOL := wordSet("rev_bexI case_names no_notation")
	for _, cited := range slices.Compact(slices.Sorted(slices.Values(regexp.MustCompile(`\b[a-z][\w.]*_[\w.]*\w`).FindAllString(code, -1)))) {
		base := strings.TrimSuffix(strings.TrimSuffix(cited, ".simps"), "_def")
		base = base[strings.LastIndex(base, ".")+1:]
		// A private lemma does not start its line. A rule or a case stands before a colon.
		declared := regexp.MustCompile(`(?m)^(lemma|theorem|corollary|named_theorems|primrec|definition)\s+` + base + `\b|^  ` + base + `:$|case_names.* ` + base + `\b`)
		if !ofHOL[cited] && !strings.HasPrefix(cited, "pair_") && !declared.MatchString(all) && !declared.MatchString(theory) {
			t.Errorf("nothing declares %s", cited)
		}
		// A lemma of the user may hide a fact, which is then cited with its theory.
		if base == cited && regexp.MustCompile(`(?m)^lemma `+base+`\b`).MatchString(all) && !declared.MatchString(theories[fact(cited).theory()]) {
			t.Errorf("%s is not in %s", cited, fact(cited).theory())
		}
	}
	// Upstream's own proofs name each case with as many parameters.
	for _, c := range regexp.MustCompile(`case \((\w+)((?:\s+[^\s)]+)+)\)`).FindAllStringSubmatch(code, -1) {
		pattern := fmt.Sprintf(`case \(%s( [^ )]+){%d}\)`, c[1], len(strings.Fields(c[2])))
		if !strings.HasPrefix(c[1], "pair_") && !strings.HasSuffix(c[1], "simulation") && !regexp.MustCompile(pattern).MatchString(all) {
			t.Errorf("upstream has no %s", c[0])
		}
	}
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
	// A theory declares the first two itself, and the third is HOL's.
	tokens, seen := regexp.MustCompile(`\\<\^?\w+>(\\<\^su[bp]>(\\<\w+>)?)?`), wordSet(`\<sqsubseteq>\<^sub> \<lesssim>\<^sub> \<or>`)
	for _, m := range cases(t) {
		for _, token := range tokens.FindAllString(comments.ReplaceAllString(export(t, m, Options{Gaps: GapsNone}), ""), -1) {
			if !seen[token] && !strings.Contains(all, token) {
				t.Errorf("upstream never writes %s", token)
			}
			seen[token] = true
		}
	}
}
