package isar

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"thornx/export/isabelle"
	"thornx/internal/app/load"
	"thornx/internal/prove/laws/law"
	"thornx/internal/testkit/datatest"
	"thornx/internal/testkit/processtest"
	"thornx/model"
	"thornx/verify"
)

// These tests replay the theories that thornx writes.

var (
	theoryFile = flag.String("theory", "", "a theory for TestFile to replay")
	checkAll   = flag.Bool("check-all", false, "give the writer the verdicts of protocols.thorn too, which take long")
	claims     = flag.Int("claims", 12, "the number of random claims of each kind")
	graphs     = flag.Int("graphs", 1, "the number of random topologies")
	graphFiles = flag.String("graph-files", "", "a pattern for more topologies, in files")
)

const root = "../../.."

const calculationMark = "By calculation"

var (
	lemmaText = regexp.MustCompile(`(?s)\nlemma ([^\s:]+).*?\n\n`)
	// These laws erase a part of a term, so a change to that part may do no harm.
	erasingLaw = regexp.MustCompile(`dead_|unread_|private_sink`)
	// These are in proofs by a rule that the model lacks.
	otherRule      = regexp.MustCompile(`up_to_rule|proof \(induction|general_parallel_is_compatible|quasi_compatible`)
	otherStatement = regexp.MustCompile(`shows "\s*¬|oops|\\<sqsubseteq>|\\<lesssim>|has_weak_trace|\\<\^bsub>UNIV|⇘UNIV`)
)

// calculationSteps tells the steps of calculations and of the lemmas that serve
// them from the rest: outlines, negated claims, and the notions of refinement.
func calculationSteps(text string, steps []Step) func(Step) bool {
	other := map[string]bool{"primrec": true, "definition": true}
	// The relations of the uniform system are abbreviations in a notation of their own.
	other["abbreviation"] = strings.Contains(text, "interpretation uniform")
	other["interpretation"], other["type_synonym"] = true, true
	for _, s := range steps {
		other[s.Lemma] = other[s.Lemma] || s.InCases
	}
	for _, lemma := range lemmaText.FindAllStringSubmatch(strings.ReplaceAll(symbols.Replace(text), "\n\n", "\n\n\n"), -1) {
		name, body := lemma[1], lemma[0]
		other[name] = other[name] && !strings.Contains(body, calculationMark) || otherStatement.MatchString(body) || otherRule.MatchString(body)
	}
	return func(s Step) bool { return !s.InCases && !other[s.Lemma] }
}

// A tally counts the steps of calculations.
type tally struct {
	models, lemmas     int
	byDefault, withAll map[Outcome]int
	mutants            map[string]int
}

func newTally(t *testing.T) *tally {
	c := &tally{byDefault: map[Outcome]int{}, withAll: map[Outcome]int{}, mutants: map[string]int{}}
	t.Cleanup(func() {
		t.Logf("%d models, %d lemmas", c.models, c.lemmas)
		t.Logf("by default, %d steps closed and %d gaps; with all methods, %d and %d", c.byDefault[Closed], c.byDefault[Gap], c.withAll[Closed], c.withAll[Gap])
		t.Logf("mutants: %v", c.mutants)
		if c.withAll[Closed] == 0 {
			t.Error("no calculation was replayed")
		}
	})
	return c
}

// replay exports a model as it is by default, and with every calculation and method.
func (c *tally) replay(t *testing.T, m *model.Model, results map[string]*verify.Result) {
	t.Helper()
	c.models++
	for _, opts := range []isabelle.Options{{}, {Laws: true, Gaps: isabelle.GapsNone}} {
		var text strings.Builder
		opts.Theory, opts.Results = "Replayed", results
		if err := isabelle.Write(&text, m, opts); err != nil {
			t.Fatal(err)
		}
		counts := c.byDefault
		if opts.Laws {
			counts = c.withAll
		}
		steps := Load(t).Replay(text.String())
		isCalculation := calculationSteps(text.String(), steps)
		erases := erasingLaw.MatchString(text.String())
		lemmas := map[string]bool{}
		for i, s := range steps {
			if s.Outcome == Rejected || isCalculation(s) && (s.Outcome == Outside || s.OpenTypes) {
				t.Errorf("open types: %v, %s", s.OpenTypes, around(text.String(), s))
				return
			}
			if !isCalculation(s) {
				continue
			}
			counts[s.Outcome]++
			if !opts.Laws {
				continue
			}
			if lemmas[s.Lemma] = true; s.Outcome == Gap {
				t.Logf("a gap although all methods are written: %v", around(text.String(), s))
			} else if !erases && i%8 == 0 {
				mutate(t, s, 1, c.mutants)
			}
		}
		c.lemmas += len(lemmas)
	}
}

// around shows a step with the lines before it.
func around(text string, s Step) string {
	lines := strings.Split(symbols.Replace(text), "\n")
	return fmt.Sprintf("%v\n%s", s, strings.Join(lines[max(s.Line-16, 0):min(s.Line+2, len(lines))], "\n"))
}

func loadModel(t *testing.T, request load.Request) *model.Model {
	t.Helper()
	input, err := load.Load(request)
	if err != nil {
		t.Fatal(err)
	}
	return input.Model
}

// check gives the results by which the writer knows which claims it may cite.
func check(t *testing.T, m *model.Model) map[string]*verify.Result {
	t.Helper()
	results := map[string]*verify.Result{}
	for _, c := range m.Claims {
		result, err := verify.Check(t.Context(), m, c, verify.Options{Brief: true})
		if err != nil {
			t.Fatal(err)
		}
		results[c.Name.Text] = result
	}
	return results
}

func TestCasesAndExamples(t *testing.T) {
	c := newTally(t)
	for _, dir := range []string{"testdata/cases", "examples"} {
		paths, err := filepath.Glob(filepath.Join(root, dir, "*.thorn"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("%s has no models: %v", dir, err)
		}
		for _, path := range paths {
			t.Run(dir+"/"+filepath.Base(path), func(t *testing.T) {
				m := loadModel(t, load.Request{Path: path})
				if datatest.In(m) {
					t.Skip("there are no calculations on data to replay")
				}
				if filepath.Base(path) == "protocols.thorn" && !*checkAll {
					c.replay(t, m, nil)
				} else {
					c.replay(t, m, check(t, m))
				}
			})
		}
	}
}

// randomTopology is a shuffled ring with more links, self-links among them.
func randomTopology(seed int) string {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	order := random.Perm(2 + random.IntN(5))
	var links []string
	for i, node := range order {
		links = append(links, fmt.Sprintf("n%d -> n%d", node, order[(i+1)%len(order)]))
	}
	for range random.IntN(len(order) + 1) {
		links = append(links, fmt.Sprintf("n%d -> n%d", random.IntN(len(order)), random.IntN(len(order))))
	}
	return "{" + strings.Join(links, ", ") + "}"
}

func TestTopologies(t *testing.T) {
	files, err := filepath.Glob(*graphFiles)
	if err != nil {
		t.Fatal(err)
	}
	c, topologies := newTally(t), slices.Concat([]string{"line 2"}, files)
	for seed := range *graphs {
		topologies = append(topologies, randomTopology(seed))
	}
	for _, graph := range topologies {
		t.Run(graph, func(t *testing.T) {
			request := load.Request{Path: filepath.Join(root, "examples/topology.thorn"), Graphs: map[string]string{"net": graph}}
			c.replay(t, loadModel(t, request), nil)
		})
	}
}

// Each random model has a near miss under both relations, and then a chain that
// puts it in a context and so can cite it.
func TestRandomClaims(t *testing.T) {
	c := newTally(t)
	for _, language := range []processtest.Language{processtest.Networks, processtest.Static, processtest.Mobile} {
		t.Run(language.String(), func(t *testing.T) {
			for seed := range *claims {
				left, right := processtest.Seeded(seed, language).NearMiss()
				text := fmt.Sprintf(`
					claim weak: %[1]s ~~ %[2]s
					claim strong: %[2]s ~ %[1]s
					claim chain: (%[1]s) | lose z ~~ lose z | (%[2]s) ~ (%[2]s) | lose z | lose z`, model.Format(left, model.ASCII), model.Format(right, model.ASCII))
				t.Run(fmt.Sprint(seed), func(t *testing.T) {
					if c.replay(t, loadModel(t, load.Request{Path: "-", Stdin: strings.NewReader(text)}), nil); t.Failed() {
						t.Log(text)
					}
				})
			}
		})
	}
}

func TestEveryLawIsStated(t *testing.T) {
	for _, l := range law.Table {
		if stated := Stated().scope.find(l.Name) != nil; stated == (l.Standing == law.Own) {
			t.Errorf("%s: library.thy has it: %v", l.Name, stated)
		}
	}
}

func TestFile(t *testing.T) {
	if *theoryFile == "" {
		t.Skip("-theory names no file")
	}
	text, err := os.ReadFile(*theoryFile)
	if err != nil {
		t.Fatal(err)
	}
	counts := map[Outcome]int{}
	for _, s := range Load(t).ImportBeside(t, *theoryFile).Replay(string(text)) {
		if counts[s.Outcome]++; s.Outcome == Rejected {
			t.Error(s)
		} else if s.Outcome == Outside {
			t.Log(s)
		}
	}
	t.Log(counts)
}
