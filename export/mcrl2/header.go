package mcrl2

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"thornx/internal/base/pretty"
	"thornx/internal/explore/fit"
	"thornx/internal/explore/stategraph"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
	"thornx/model"
)

const width = 100

func wrap(w io.Writer, first, rest string, words []string) { pretty.Wrap(w, width, first, rest, words) }

// words splits text so that no line break or control character can end a comment.
func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
}

func comment(w io.Writer, indent, text string) { wrap(w, indent+"% ", indent+"% ", words(text)) }

// field writes one entry of the header, a paragraph for each text.
func field(w io.Writer, title string, texts ...string) {
	for _, text := range texts {
		wrap(w, fmt.Sprintf("%% %-12s", title), "%"+strings.Repeat(" ", 13), words(text))
		title = ""
	}
}

// separated returns the items with the separator after each but the last, and end after that.
func separated(items []string, separator, end string) []string {
	all := make([]string, len(items))
	for i, item := range items {
		if all[i] = item + separator; i == len(items)-1 {
			all[i] = item + end
		}
	}
	return all
}

func ascii(t model.Term) string { return model.Format(t, model.ASCII) }

var asciiSymbols = strings.NewReplacer("◁", "!", "∥", "|", "𝟎", "0")

// writeHeader writes what the specification stands for, and how far it can be trusted.
func (s *Specification) writeHeader(w io.Writer, reductions []string, limit string) {
	fmt.Fprintln(w, "% Written by thornx.\n%")
	if s.step != nil {
		field(w, "Claim:", s.name+": "+s.step.Format(model.ASCII))
		if !s.isProperty() {
			field(w, "This side:", s.side)
		}
	} else {
		field(w, "Process:", ascii(s.term))
	}
	if equations := s.instance(); equations != "" {
		field(w, "Instance:", equations)
	}
	field(w, "Depth:", s.depth())
	if s.plan.Choice.Channels != nil {
		field(w, "Channels:", s.channels()+"; the observer uses no other free channel")
	}
	if values := s.identifiers(s.system().Observer.Values); len(values) > 0 {
		field(w, "Values:", strings.Join(values, ", "))
	} else {
		field(w, "Values:", "none")
	}
	field(w, "Inputs:", s.inputs()...)
	field(w, "Predicates:", s.predicates()...)
	if s.plan.Origin != fit.AsGiven {
		field(w, "Bounds:", origins[s.plan.Origin])
	}
	if len(reductions) == 0 {
		reductions = []string{"none"}
	}
	field(w, "Reductions:", reductions...)
	field(w, "Exact:", s.exactness(limit))
	var renamings []string
	for _, text := range slices.Sorted(maps.Keys(s.names.renamed)) {
		renamings = append(renamings, text+" is "+s.names.renamed[text])
	}
	if len(renamings) > 0 {
		field(w, "Renamed:", strings.Join(renamings, ", "))
	}
	fmt.Fprintln(w, "%")
	s.writeCommands(w)
	fmt.Fprintln(w)
}

func (s *Specification) instance() string {
	return asciiSymbols.Replace(strings.Join(s.plan.Instance.Equations(), ";  "))
}

// satisfying lists the values of which a predicate holds.
func (s *Specification) satisfying(predicate string) []string {
	values := slices.Clone(s.system().Observer.Values)
	return s.identifiers(slices.DeleteFunc(values, func(v calculus.Name) bool { return !s.plan.U.Holds(predicate, v) }))
}

func (s *Specification) predicates() (all []string) {
	for _, predicate := range s.plan.U.Predicates() {
		all = append(all, predicate+" holds of "+cmp.Or(strings.Join(s.satisfying(predicate), ", "), "none")+" among these values")
	}
	return all
}

func (s *Specification) depth() string {
	switch o := s.system().Observer; {
	case s.plan.Infinite:
		return "unlimited; this is the process itself, and its state space may be infinite"
	case o.Depth == system.Unbounded:
		return "unbounded, since the state space is finite as it stands"
	case o.Weak:
		return fmt.Sprintf("%d; everything stops after that many visible actions", o.Depth)
	default:
		return fmt.Sprintf("%d; everything stops after that many actions, silent ones included", o.Depth)
	}
}

func (s *Specification) exactness(limit string) string {
	doubt := " So the answer of ltscompare may be wrong either way; thornx check can often tell."
	if s.isProperty() {
		doubt = " The formulas allow for that."
	}
	exact := "yes, within the depth and values"
	if s.plan.Choice.Channels != nil {
		exact = "yes, within the depth, channels and values"
	}
	switch {
	case s.typed != nil && s.plan.Data.Limits[s.index].Guide != nil:
		return "NO: packets are taken only in the order of one run that has the witness's trace. That leaves out traces and adds none."
	case limit == "":
		return exact
	case s.reach() == stategraph.NeverReached:
		return exact + ": " + limit + ", but that cap is never reached"
	case s.reach() == stategraph.Reached:
		return "NO: " + limit + ". This cap is inexact, and it is reached." + doubt
	default:
		return "NOT KNOWN: " + limit + ". This cap is inexact, and it may be reached." + doubt
	}
}

func (s *Specification) writeCommands(w io.Writer) {
	file := func(stem, ending string) string { return shellWord(strings.Join(words(stem+ending), " ")) }
	fmt.Fprintf(w, "%%   mcrl22lps %s %s\n", file(s.stem(), ".mcrl2"), file(s.stem(), ".lps"))
	if s.plan.Infinite {
		fmt.Fprintf(w, "%%   lpssim %s\n", file(s.stem(), ".lps"))
		return
	}
	if s.isProperty() {
		s.writePropertyCommands(w, file)
		return
	}
	fmt.Fprintf(w, "%%   lps2lts --cached %s %s\n", file(s.stem(), ".lps"), file(s.stem(), ".aut"))
	if s.step == nil {
		return
	}
	questions := s.plan.Questions
	for i, q := range questions {
		first, second := q.Sides(file(s.name, ".left.aut"), file(s.name, ".right.aut"))
		fmt.Fprintf(w, "%%   ltscompare %s %s %s", q.Option, first, second)
		if i < len(questions)-1 {
			fmt.Fprintf(w, "  # stop if %t", q.Decisive)
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, "%")
	comment(w, "", fmt.Sprintf("Make both sides first. The claim expects the answer %t.", !s.step.Relation.IsNegated()))
}

func (s *Specification) identifiers(names []calculus.Name) []string {
	ids := make([]string, len(names))
	for i, n := range names {
		if ids[i] = s.names.of(s.plan.U.Text(n)); s.typed != nil {
			ids[i] = s.typed.Identifier(s.plan.U.Text(n))
		}
	}
	return ids
}

// Equivalence returns the name that ltscompare has for the step's bisimilarity. For
// a refinement it is the name of a preorder, which ltscompare takes with -p and not -e.
// For a property it is empty.
func (c *Comparison) Equivalence() string {
	if c.Right == nil {
		return ""
	}
	questions := fit.Questions(c.Left.step.Relation, fit.Evidence{})
	return questions[len(questions)-1].Option[len("-e"):]
}
