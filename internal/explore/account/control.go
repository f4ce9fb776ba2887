package account

import (
	"fmt"
	"slices"
	"strings"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/quote"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/model"
)

// controlProof lists the bases first and then the periods. Each case belongs to a base.
func controlProof(g *certificate.Goal, cert *certificate.Bisimulation) *Proof {
	frame, _ := cert.Frame(g) // The kernel has accepted it.
	var hidden []calculus.Name
	for _, h := range cert.Hidden {
		hidden = append(hidden, h.Channel)
	}
	s := &StateQuoter{U: g.U, Quoter: quote.New(g.U, hidden)}
	proof, room := &Proof{ControlStates: len(cert.Bases)}, spelling
	fixed := fixedServers(g, frame, cert)
	spell := func(side int, p multiset.Multiset) model.Term { return s.Pending(p.Minus(fixed[side])) }
	periods := func(instances []certificate.Instance) (pairs []int) {
		for _, in := range instances {
			pairs = append(pairs, len(cert.Bases)+in.Index)
		}
		return pairs
	}
	numbers := func(periods []int) (pairs []int) {
		for _, i := range periods {
			pairs = append(pairs, len(cert.Bases)+i)
		}
		return pairs
	}
	closure := func(sum certificate.Sum) Closure {
		return Closure{Context: s.Pending(sum.Context), Pairs: append([]int{sum.Bases[0].Index}, periods(sum.Periods)...), Inert: len(sum.Inert[0]) + len(sum.Inert[1])}
	}
	proof.Fixed, proof.Start = [2]model.Term{s.Pending(fixed[0]), s.Pending(fixed[1])}, closure(cert.Start)
	for _, base := range cert.Bases {
		p := Pair{Left: spell(0, base.Pair[0]), Right: spell(1, base.Pair[1]), Periods: numbers(base.Periods)}
		var challenges []certificate.Challenge
		if room >= 0 {
			challenges = cert.Challenges(frame, base)
		}
		for i, challenge := range challenges {
			side, at, answer := challenge.Side, challenge.At.Pair, base.Answers[i]
			room -= (2 + len(answer.Steps)) * (g.U.Atoms(at[0]) + g.U.Atoms(at[1]))
			if room < 0 {
				break
			}
			c := Case{Side: Sides[side], Beside: periods(challenge.At.Periods), Closure: closure(answer.Sum)}
			c.Challenge = s.Move(challenge.Rule, spell(side, g.U.After(at[side], challenge.Rule)))
			for _, move := range answer.Steps {
				step := g.U.Rule(move)
				at[1-side] = g.U.After(at[1-side], step)
				c.Answer = append(c.Answer, s.Move(step, spell(1-side, at[1-side])))
			}
			p.Cases = append(p.Cases, c)
		}
		proof.Relation = append(proof.Relation, p)
	}
	for _, period := range cert.Periods {
		proof.Relation = append(proof.Relation, Pair{Left: s.Pending(period.Pair[0]), Right: s.Pending(period.Pair[1]), Guards: numbers(period.Guards)})
	}
	proof.Notes = periodNotes(cert)
	if room < 0 {
		proof.Notes = append(proof.Notes, tooLong)
	}
	return proof
}

// fixedServers returns the repeating receivers of the goal that all bases have.
func fixedServers(g *certificate.Goal, frame *certificate.Frame, cert *certificate.Bisimulation) (fixed certificate.Pair) {
	for side, start := range frame.Start {
		fixed[side] = start.Filter(func(id int32) bool { return g.U.Molecule(id).Server })
		for _, base := range cert.Bases {
			fixed[side] = fixed[side].Meet(base.Pair[side])
		}
	}
	return fixed
}

// periodNotes says which periods may stand beside which bases and guards.
func periodNotes(cert *certificate.Bisimulation) (notes []string) {
	first := len(cert.Bases)
	var lists []string
	bases := map[string][]int{}
	for i, base := range cert.Bases {
		list := pairNumbers(first, base.Periods, ", ")
		if bases[list] == nil {
			lists = append(lists, list)
		}
		bases[list] = append(bases[list], i)
	}
	for _, list := range lists {
		beside := "any number of " + list
		if list == "" {
			beside = "no packets"
		}
		notes = append(notes, fmt.Sprintf("The control states %s have %s beside them.", pairNumbers(0, bases[list], ", "), beside))
	}
	if len(cert.Invariant) > 0 {
		notes = append(notes, fmt.Sprintf("One of %s is always there, since each answer leaves one.", pairNumbers(first, cert.Invariant, ", ")))
	}
	for i, period := range cert.Periods {
		if len(period.Guards) > 0 {
			notes = append(notes, fmt.Sprintf("Pair (%d) stands only beside %s with the same names, which no answer uses up.", first+i+1, pairNumbers(first, period.Guards, " or ")))
		}
	}
	return notes
}

// pairNumbers spells indices that count from the pair first, with runs as ranges.
func pairNumbers(first int, indices []int, separator string) string {
	var texts []string
	for rest := slices.Sorted(slices.Values(indices)); len(rest) > 0; {
		run := 1
		for run < len(rest) && rest[run] == rest[0]+run {
			run++
		}
		text := fmt.Sprintf("(%d)", first+rest[0]+1)
		if run > 2 {
			text += fmt.Sprintf(" to (%d)", first+rest[0]+run)
		} else {
			run = 1
		}
		texts, rest = append(texts, text), rest[run:]
	}
	return strings.Join(texts, separator)
}
