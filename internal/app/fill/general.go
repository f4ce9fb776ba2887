package fill

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"thornx/internal/isabelle/calculation"
	"thornx/internal/isabelle/thy"
	"thornx/internal/lang/theory"
	"thornx/internal/prove/laws/law"
)

func declaration(h *thy.Helper) (name, wording string) { return theory.Declaration(typed(&h.Page, 0)) }

// withGeneral writes a proof, and finds which of its general lemmas are new. One that stands
// before the gap word for word is used again. If its name is taken otherwise, it gets another.
func (s *site) withGeneral(write func(*thy.Theory) (*calculation.Filling, error)) (*proof, error) {
	taken := map[string]bool{}
	for name, fact := range s.visible {
		ident := theory.ASCII(name)
		l := law.Named(name)
		isOwnLaw := l != nil && l.Standing == law.Own
		taken[ident] = !fact.Library && !s.own[thy.Fact(ident)] && !calculation.IsGeneral(name) && !isOwnLaw
	}
	for {
		filling, err := write(thy.Existing(s.budget, maps.Clone(taken)))
		if err != nil {
			return nil, err
		}
		p := &proof{Filling: filling}
		clash := s.collect(p, &p.Page)
		switch {
		case clash == "":
			return p, nil
		case !calculation.IsGeneral(clash):
			return nil, fmt.Errorf("it needs %s as thornx export states it", clash)
		}
		taken[clash] = true
	}
}

// collect adds to p the general lemmas that a page lacks, and returns a name that cannot be had.
func (s *site) collect(p *proof, page *thy.Page) (clash string) {
	for _, h := range page.Needs() {
		name, wording := declaration(h)
		switch fact := s.visible[name]; {
		case name == "" || slices.Contains(p.general, h):
		case fact != nil && fact.Wording == wording, fact == nil && s.added[name] == wording:
		case s.draft.Declared[name] || s.added[name] != "" || !calculation.IsGeneral(name):
			return name
		default:
			if clash := s.collect(p, &h.Page); clash != "" {
				return clash
			}
			p.general = append(p.general, h)
		}
	}
	return ""
}

// proveGeneral returns the proof of a general lemma that an export has left open, or nil.
func (f *filler) proveGeneral(g *theory.Gap) *proof {
	if g.Wording == "" || !calculation.IsGeneral(g.Lemma) || !f.draft.Calculus {
		return nil
	}
	s, same := f.newSite(g), false
	p, err := s.withGeneral(func(t *thy.Theory) (*calculation.Filling, error) {
		h, err := f.calculator.General(t, g.Lemma, s.lacks)
		name, wording := declaration(h)
		same = strings.TrimPrefix(wording, name) == strings.TrimPrefix(g.Wording, g.Lemma)
		filling := &calculation.Filling{}
		filling.Close(0, h.Method())
		for _, needed := range h.Needs() {
			filling.Need(needed)
		}
		return filling, err
	})
	if err != nil || !same {
		return nil
	}
	return p
}
