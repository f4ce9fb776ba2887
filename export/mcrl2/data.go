package mcrl2

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"thornx/internal/base/budget"
	"thornx/internal/explore/fit"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/mcrl2/typed"
	"thornx/model"
)

// A subject is a lone term or a step, as a claim.
type subject struct {
	fit.Subject
	claim *model.Claim
}

func stepSubject(b *budget.Budget, m *model.Model, step model.Step) (*subject, error) {
	s, err := fit.Step(b, m, step)
	return &subject{s, step.Claim()}, err
}

// source gives the variables the meanings that they have in a problem.
func (s *subject) source(p *space.Problem, values []calculus.Name) *typed.Source {
	source := &typed.Source{Model: s.Family.Defining(p.Instance.Processes), Claim: s.claim, Lists: map[string][]string{}, Satisfying: map[string][]string{}}
	for _, l := range p.Instance.Lists {
		source.Lists[l.Name] = l.Items
	}
	for _, predicate := range p.U.Predicates() {
		source.Satisfying[predicate] = p.U.Texts(slices.DeleteFunc(slices.Clone(values), func(v calculus.Name) bool { return !p.U.Holds(predicate, v) }))
	}
	source.Met = func(name string) int {
		var number int
		if _, err := fmt.Sscanf(name, "f%d", &number); err != nil || number < 1 || number > mostMet {
			return 0
		}
		return slices.Index(p.U.Series("f", number), name) + 1
	}
	return source
}

// mostMet is more channels than a formula can sensibly speak of.
const mostMet = 1 << 16

// addData makes the text of a specification with data.
func (s *Specification) addData(of *subject) (err error) {
	o, u := s.system().Observer, s.plan.U
	s.typed, err = typed.New(of.source(s.plan.Problem, o.Values), s.index, processHint(s), typed.Options{
		Observer: typed.Observer{Depth: o.Depth, Weak: o.Weak, Values: u.Texts(o.Values), Channels: u.Texts(o.Channels), Sent: s.plan.Sent},
		Limits:   s.plan.Data.Limits[s.index],
	})
	if err == nil {
		s.names = &table{renamed: s.typed.Renamed()}
	}
	return err
}

func (s *Specification) writeData(w io.Writer) {
	limit := ""
	if limits := s.plan.Data.Limits[s.index]; limits.Cap > 0 {
		limit = fmt.Sprintf("copies of a packet or receiver beyond %d are lost", limits.Cap)
	}
	s.writeHeader(w, s.typed.Reductions, limit)
	s.typed.Write(w)
}

// inputs tells where the observer does not send every value of a type.
func (s *Specification) inputs() (texts []string) {
	if s.typed == nil {
		return nil
	}
	if slices.ContainsFunc(s.plan.Data.Limits, func(l fit.Limits) bool { return l.Guide != nil }) {
		return []string{"only the inputs of the witness, and on its side only the transfers of one run"}
	}
	if s.plan.Data.Inputs != nil {
		return []string{"only the inputs of the witness"}
	}
	for _, sample := range s.plan.Samples() {
		where := " on "
		if sample.Traded {
			where = " on channels from "
		}
		texts = append(texts, "only "+listing(sample.Values)+where+s.typed.Identifier(sample.Channel))
	}
	return texts
}

func (s *Specification) isProperty() bool { return s.step != nil && s.step.Formula != nil }

// Formulas returns the files of a property's formula by their names, and nothing for any other
// specification. The first name ends in .mcf, and the answer false to it can be trusted. If the
// specification lacks moves of the process, a second ends in .sure.mcf, and only its true can be trusted.
func (s *Specification) Formulas() (names, contents []string) {
	if !s.isProperty() {
		return nil, nil
	}
	add := func(ending, remark string, sure bool) {
		var text strings.Builder
		comment(&text, "", "Written by thornx, for "+s.FileName()+": "+model.FormatFormula(s.step.Formula, model.ASCII))
		if s.typed.Cut {
			comment(&text, "", "The action cut marks the states at which the process may have more moves. "+remark)
		}
		wrap(&text, "", "  ", words(s.typed.Formula(sure)))
		names, contents = append(names, s.name+ending), append(contents, text.String())
	}
	add(".mcf", "Here they count in the formula's favour, so the answer false holds of the process itself.", false)
	if s.typed.Cut {
		add(".sure.mcf", "Here they count against the formula, so the answer true holds of the process itself.", true)
	}
	return names, contents
}

func (s *Specification) writePropertyCommands(w io.Writer, file func(stem, ending string) string) {
	fmt.Fprintf(w, "%%   lps2lts --cached %s %s\n", file(s.stem(), ".lps"), file(s.stem(), ".lts"))
	names, _ := s.Formulas()
	for i, name := range names {
		fmt.Fprintf(w, "%%   lts2pbes --formula=%s %s %s\n", file(name, ""), file(s.stem(), ".lts"), file(s.name, ".pbes"))
		fmt.Fprintf(w, "%%   pbessolve %s", file(s.name, ".pbes"))
		if len(names) > 1 {
			fmt.Fprintf(w, "  # only %t decides", i > 0)
		}
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, "%")
	comment(w, "", fmt.Sprintf("The claim expects the answer %t.", !s.step.Relation.IsNegated()))
}
