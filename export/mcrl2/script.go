package mcrl2

import (
	_ "embed"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/explore/fit"
	"thornx/internal/explore/stategraph"
)

var (
	//go:embed script.sh
	scriptStart string
	// scriptMore is added only where a line needs it.
	//go:embed script_more.sh
	scriptMore string
)

// A Script is a POSIX shell script that runs comparisons, and fails if one comes
// out against its claim. It belongs beside their specifications. The zero Script has none.
type Script struct {
	lines []string
	more  bool
}

// Add appends a comparison, of which it keeps only a line of text.
func (s *Script) Add(c *Comparison) {
	spec := c.Left
	name, expected := shellWord(spec.name), strconv.FormatBool(!spec.step.Relation.IsNegated())
	if spec.plan.Infinite {
		s.lines = append(s.lines, "undecided "+name+" 'there is no observer, and lps2lts might never end'")
		return
	}
	scope := strings.Join(words(spec.scope()), " ")
	if c.Left.capped() || c.Right != nil && c.Right.capped() {
		scope += "; an inexact cap is in use"
	}
	var line []string
	switch {
	case spec.isProperty():
		formulas, _ := spec.Formulas()
		line = append([]string{"satisfies", name, expected}, spec.propertyDoubt().words()...)
		line = append(line, shellWord(scope), strconv.FormatBool(len(formulas) > 1))
	case spec.typed != nil || spec.plan.Origin == fit.Narrowed && !spec.plan.Evidence.Related && !spec.plan.Evidence.Differ:
		line = append(append([]string{"weigh", name, expected}, c.doubt().words()...), shellWord(scope))
	default:
		line = []string{"compare", name, expected, c.doubtful(), shellWord(scope)}
	}
	for _, q := range spec.plan.Questions {
		line = append(line, q.Name)
	}
	if spec.plan.Unsure {
		line = slices.Insert(line, 0, "limited")
	}
	s.lines, s.more = append(s.lines, strings.Join(line, " ")), s.more || line[0] != "compare"
}

// A doubt tells which answers would say nothing of the claim, and why. It is empty for one that can be trusted.
type doubt struct{ ifTrue, ifFalse string }

func (d doubt) words() []string { return []string{shellWord(d.ifTrue), shellWord(d.ifFalse)} }

func (c *Comparison) doubt() (d doubt) {
	plan, sides := c.Left.plan, [...]*Specification{c.Left, c.Right}
	blamed := func(answer bool) bool {
		return slices.ContainsFunc(plan.Blamable(answer), func(side int) bool { return sides[side].capped() })
	}
	switch {
	case plan.Evidence.Related:
	case blamed(true):
		d.ifTrue = "the answer true may be due to the cap"
	case plan.Evidence.Differ:
		d.ifTrue = "these bounds hide the difference that thornx check finds"
	case plan.Origin == fit.Narrowed || !plan.Whole() && (plan.Data.Chosen || c.Left.step.Relation.IsNegated()):
		d.ifTrue = "the sides agree within these bounds, and may differ beyond"
	}
	if !plan.Evidence.Differ && blamed(false) {
		d.ifFalse = "the answer false may be due to the cap"
	}
	return d
}

// propertyDoubt has only the opaque values and the instance to blame, since the formulas allow for the rest.
func (s *Specification) propertyDoubt() (d doubt) {
	evidence := s.plan.Evidence
	if s.plan.HasEnoughValues() && s.instance() == "" && s.plan.Choice.Channels == nil {
		return d
	}
	const reason = "the answer may be due to what the observer leaves out"
	if !evidence.Related {
		d.ifTrue = reason
	}
	if !evidence.Differ {
		d.ifFalse = reason
	}
	return d
}

func (s *Specification) capped() bool { return s.reach() != stategraph.NeverReached }

// doubtful returns the answer that would tell nothing, since a cap may be its cause: the
// one against the evidence or, for want of that, against the claim.
func (c *Comparison) doubtful() string {
	relation, evidence := c.Left.step.Relation, c.Left.plan.Evidence
	answer := evidence.Witness != nil || !evidence.Related && relation.IsNegated()
	sides := [...]*Specification{c.Left, c.Right}
	if !slices.ContainsFunc(c.Left.plan.Blamable(answer), func(side int) bool { return sides[side].capped() }) {
		return "none"
	}
	return strconv.FormatBool(answer)
}

// Write writes the script.
func (s *Script) Write(w io.Writer) error {
	var text strings.Builder
	text.WriteString(scriptStart)
	for _, q := range fit.AllQuestions {
		first, second := q.Sides("left", "right")
		fmt.Fprintf(&text, "%s() { ask %s %s %s; [ \"$answer\" = %t ]; }\n", q.Name, q.Option, first, second, q.Decisive)
	}
	if s.more {
		text.WriteString(scriptMore)
	}
	text.WriteString("\n")
	for _, line := range s.lines {
		text.WriteString(line + "\n")
	}
	_, err := io.WriteString(w, text.String()+"exit \"$status\"\n")
	return err
}

// WriteScript writes the [Script] of the comparisons.
func WriteScript(w io.Writer, comparisons []*Comparison) error {
	var s Script
	for _, c := range comparisons {
		s.Add(c)
	}
	return s.Write(w)
}

var plainWord = regexp.MustCompile(`^\w[\w.]*$`)

func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
