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
	"thornx/internal/explore/space"
)

//go:embed script.sh
var scriptStart string

// A Script is a POSIX shell script that runs comparisons, and fails if one comes
// out against its claim. It belongs beside their specifications. The zero Script has none.
type Script struct{ lines []string }

// Add appends a comparison, of which it keeps only a line of text.
func (s *Script) Add(c *Comparison) {
	spec := c.Left
	if spec.plan.Infinite {
		s.lines = append(s.lines, "undecided "+shellWord(spec.name)+" 'there is no observer, and lps2lts might never end'")
		return
	}
	scope := spec.scope()
	if c.Left.capped() || c.Right.capped() {
		scope += "; an inexact cap is in use"
	}
	line := []string{"compare", shellWord(spec.name), strconv.FormatBool(!spec.step.Relation.IsNegated()), c.doubtful(), shellWord(strings.Join(words(scope), " "))}
	for _, q := range spec.plan.Questions {
		line = append(line, q.Name)
	}
	s.lines = append(s.lines, strings.Join(line, " "))
}

func (s *Specification) capped() bool { return s.reach() != space.NeverReached }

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
