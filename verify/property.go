package verify

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"thornx/internal/explore/account"
	"thornx/internal/explore/solve"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/game"
	"thornx/model"
)

// A position is that a formula holds of a side, or that it does not. It needs a win in each of its arenas.
type position struct {
	holds      bool
	arenas     []game.Arena
	portfolios []*solve.Portfolio
	lost       bool
}

// newPosition takes all predicates into account where it is to prove a claim. One choice of them is enough to refute it.
func newPosition(b game.Board, side int, f model.Formula, holds, claimed bool) (p *position, err error) {
	p = &position{holds: holds, arenas: make([]game.Arena, 1)}
	if claimed {
		p.arenas, err = b.ForAllPredicates(side, f, holds)
	} else {
		p.arenas[0], err = b.Formula(side, f, holds)
	}
	if p.lost = err != nil; errors.Is(err, game.ErrUnnamed) {
		return p, nil
	}
	for i := 0; i < len(p.arenas) && err == nil; i++ {
		p.portfolios = append(p.portfolios, solve.NewPortfolio(p.arenas[i], b.System(side), nil))
	}
	return p, err
}

// defend works on the arenas, and returns the size of the closed sets once the kernel has accepted all strategies.
func (p *position) defend(work int) (closed int, won bool, err error) {
	for i := 0; i < len(p.arenas) && !p.lost; i++ {
		outcome := p.portfolios[i].Solve(work)
		if p.lost = outcome == solve.Lost; outcome != solve.Won {
			return 0, false, nil
		} else if !p.holds && !p.portfolios[i].Shorten(max(work, 4*glanceWork)) {
			return 0, false, nil
		}
		n, err := win(p.arenas[i], p.portfolios[i].Winner)
		if err != nil {
			return 0, false, err
		}
		closed += n
	}
	return closed, !p.lost, nil
}

// decide settles a property of a process with no variables.
func (e *comparison) decide(extent extent) (finding, error) {
	samples, stages := e.problem.Samples(), []stage{e.modelChecking(glanceWork)}
	if extent >= exploring {
		stages = append(stages, e.modelChecking(4*glanceWork), e.carrying(briefWork), e.modelChecking(briefWork), e.bounding, e.modelChecking(e.mostWork()))
	} else {
		stages = append(stages, e.bounding)
	}
	f, err := e.firstOf(stages...)
	if err == nil && !f.settled() {
		f = e.unsettled(samples)
	}
	if err == nil && f.Witness == nil && extent == fully {
		f.Notes = e.slips()
	}
	return f, err
}

// modelChecking returns the stage in which the formula and its negation take turns.
func (e *comparison) modelChecking(most int) stage {
	return e.rounds(most, func(work int) (f finding, err error) {
		t, negated := e.table(), e.step.Relation.IsNegated()
		for i := len(e.positions); i < 2; i++ {
			p, err := newPosition(t.board, 0, e.step.Formula, i == 1, (i == 1) != negated)
			if err != nil {
				return f, err
			}
			e.positions = append(e.positions, p)
		}
		e.method = ModelChecking
		if !e.swelling.allows(work, e.mostWork()) {
			return f, nil
		}
		defer func() { e.swelling.note(solve.Largest(slices.Clone(e.positions[1].arenas), 0)) }()
		for i, p := range e.positions {
			for _, portfolio := range p.portfolios {
				portfolio.Glancing = i == e.asking() && work > glanceWork && !e.positions[1-i].lost
			}
			closed, won, err := p.defend(work)
			switch {
			case err != nil:
				return f, err
			case !won:
				continue
			case p.holds:
				f.Proof = proofOf(account.PropertyProof(p.arenas[0], p.portfolios[0].Winner.Strategy(), closed))
			default:
				f.Witness = violation(t, p.portfolios[0].Winner)
				e.release()
			}
			f.Method = ModelChecking
			f.setInstance(e.problem.Instance)
			return f, nil
		}
		return f, nil
	})
}

// asking returns the position in which the prover has the first move, and so looks for a run.
func (e *comparison) asking() int {
	if p := e.positions[0]; len(p.arenas) > 0 && p.arenas[0].Universal(game.Root) {
		return 1
	}
	return 0
}

func violation(t *table, winner *solve.Solver) *Witness {
	found, end := t.stage().Violation(winner)
	w := tell(t.problem, found)
	if f, holds := winner.Arena.Subformula(end); f != nil && holds {
		w.Fails = &model.Negation{Body: f}
	} else {
		w.Fails = f
	}
	return w
}

// bounding finds out to what depth no run violates a property of all runs.
func (e *comparison) bounding() (finding, error) {
	if _, box := model.Unabbreviated(e.step.Formula).(*model.Box); box && len(e.positions) > 0 && len(e.positions[0].arenas) > 0 {
		e.safeDepth = solve.SafeDepth(e.positions[0].arenas[0], e.table().board.System(0), e.Depth, min(e.work, briefWork))
	}
	return finding{}, nil
}

// unsettled says what stopped the search.
func (e *comparison) unsettled(samples []Sample) (f finding) {
	f.Method, f.Samples, f.Depth = ModelChecking, samples, e.safeDepth
	if len(e.positions) < 2 {
		return f
	}
	f.States, f.Growing = e.table().board.States(), e.grown > 0
	switch reason, limit := "", Limit(""); {
	case e.ctx.Err() != nil:
		reason, limit = e.ended()
		f.explain(reason, limit)
	case e.table().problem.U.Overflow() != nil:
		f.doubtful = true
		f.explain(e.table().problem.U.Overflow().Error())
	case len(f.Samples) > 0 && e.positions[1].lost:
		f.explain(fmt.Sprintf("a sample of values proves nothing; declare a small finite type for %s", f.Samples[0].Channel))
	case e.positions[0].lost && e.positions[1].lost:
		f.explain("the answer depends on what a variable or a predicate stands for")
	case e.full():
		f.explain("the states outgrow their limit", StatesLimit)
	case e.Effort < maxEffort:
		f.explain("the search for a closed set of states ran out of work", EffortLimit)
	}
	return f
}

// carrying returns the stage that lets another process answer, if an earlier claim relates the two.
// Weakly bisimilar processes satisfy the same formulas, and a refinement keeps what never happens.
func (e *comparison) carrying(work int) stage {
	return func() (f finding, err error) {
		if e.family.HasVariables() || e.family.HasPredicates() {
			return f, nil
		}
		for _, c := range e.earlier() {
			for _, step := range c.Steps() {
				side, ok := e.answersFor(step)
				if !ok {
					continue
				}
				if f, err = e.carry(step, side, work); f.settled() {
					f.Proof.Notes = append([]string{fmt.Sprintf("By %s, which the kernel has checked, the %s side of that claim answers for the process.", c.Name.Text, sides[side])}, f.Proof.Notes...)
				}
				if f.settled() || err != nil {
					return f, err
				}
			}
		}
		return f, nil
	}
}

// answersFor returns the side of a step that would answer for the process of the property.
func (e *comparison) answersFor(step model.Step) (side int, ok bool) {
	_, never := e.step.Formula.(*model.Never)
	if step.Relation.IsProperty() || step.Relation.IsNegated() || step.Relation.IsRefinement() && !never {
		return 0, false
	}
	own := model.Format(e.step.Left, model.ASCII)
	if model.Format(step.Left, model.ASCII) == own {
		return 1, true
	}
	return 0, !step.Relation.IsRefinement() && model.Format(step.Right, model.ASCII) == own
}

func (e *comparison) carry(step model.Step, side, work int) (f finding, err error) {
	step.Relation = map[bool]model.Relation{false: model.Weak, true: model.Refines}[step.Relation.IsRefinement()]
	step.Chain = nil
	family, err := space.StepFamily(e.budget, e.model, step)
	// The observer must be the same in both claims.
	if err != nil || family.HasVariables() || family.HasPredicates() || !e.family.TypedLike(family) {
		return f, nil //nolint:nilerr // A claim that cannot be prepared is no lemma.
	}
	lemma := *e.checker
	lemma.step, lemma.family = step, family
	b := lemma.newComparison(family.Schema()).table().board
	p, err := newPosition(b, side, e.step.Formula, true, true)
	closed, won := 0, false
	for round := solve.FirstWork; round <= work && !won && err == nil && !p.lost; round *= 4 {
		closed, won, err = p.defend(round)
	}
	if !won {
		return f, err
	}
	if related, err := lemma.compare(family.Schema(), exploring); related.Proof == nil {
		return f, err
	}
	f.Method, f.Proof = Lemmas, proofOf(account.PropertyProof(p.arenas[0], p.portfolios[0].Winner.Strategy(), closed))
	return f, nil
}

// slips notes the parts of the formula that can never match, since it may then hold for no good reason.
func (e *comparison) slips() (notes []string) {
	_, _ = e.firstOf(func() (finding, error) {
		b := e.table().board
		holds := func(f model.Formula) bool {
			a, err := b.Formula(0, f, true)
			return err == nil && solve.NewPortfolio(a, b.System(0), nil).Persist(func() game.Node { return game.Root }, glanceWork) == solve.Won
		}
		never := func(path model.Path) bool { return holds(&model.Never{Path: path}) }
		note := func(what string, path model.Path) {
			if text := fmt.Sprintf("the %s %s can never match", what, model.FormatPath(path, model.Unicode)); !slices.Contains(notes, text) {
				notes = append(notes, text)
			}
		}
		// That a forbidden path never matches is the claim itself. It is a slip if a part of it never does.
		whole := model.Unabbreviated(e.step.Formula)
		for _, a := range model.Actions(whole) {
			if impossible(e.table().problem, b, a) || !forbids(e.step.Formula, a) && never(a) {
				note("action", a)
			}
		}
		if box, ok := whole.(*model.Box); ok && notes == nil && skipsFresh(e.problem, box) && holds(&model.Box{Path: box.Path, Body: &model.Truth{}}) {
			note("path", box.Path)
		}
		for box, ok := whole.(*model.Box); ok && notes == nil; box, ok = model.Unabbreviated(box.Body).(*model.Box) {
			if _, settles := box.Body.(*model.Truth); !settles && never(box.Path) {
				note("path", box.Path)
			}
		}
		return finding{}, nil
	})
	return notes
}

// skipsFresh reports whether a formula names one of the fresh channels f2, f3, … but not the one that comes before it.
func skipsFresh(p *space.Problem, f model.Formula) bool {
	const most = 100
	fresh := p.U.Series("f", most)
	words := strings.FieldsFunc(model.FormatFormula(f, model.ASCII), func(r rune) bool { return strings.ContainsRune(" ,|*()[]<>", r) })
	return slices.ContainsFunc(words, func(word string) bool {
		i := slices.Index(fresh, word)
		return i > 0 && !slices.Contains(words, fresh[i-1])
	})
}

// impossible reports whether an action is ruled out by the text of the process, or by what the observer sends.
func impossible(p *space.Problem, b game.Board, a *model.Action) bool {
	arena, err := b.Formula(0, &model.Diamond{Path: a, Body: &model.Truth{Value: true}}, true)
	if err != nil || arena.Phase(game.Root) < 0 {
		return err == nil
	}
	channel, free := p.U.Named(a.Channel.Text)
	if !a.Input || !free || game.HasWildcard(a.Value) {
		return false
	}
	value, err := p.U.Evaluate(a.Value, func(model.Name) calculus.Name { return p.U.Generic(0, 0) })
	return err == nil && !p.U.Inhabits(value, p.U.Carries(channel))
}

// forbids reports whether a is the last action of a path that f says never matches.
func forbids(f model.Formula, a *model.Action) bool {
	var last func(p model.Path) bool
	last = func(p model.Path) bool {
		switch p := p.(type) {
		case *model.Sequence:
			return len(p.Parts) > 0 && last(p.Parts[len(p.Parts)-1])
		case *model.Alternative:
			return slices.ContainsFunc(p.Parts, last)
		case *model.Action, *model.AnyAction, *model.Repetition:
		}
		return p == model.Path(a)
	}
	switch f := model.Unabbreviated(f).(type) {
	case *model.Box:
		t, settles := f.Body.(*model.Truth)
		return settles && !t.Value && last(f.Path) || forbids(f.Body, a)
	case *model.Conjunction:
		return slices.ContainsFunc(f.Parts, func(g model.Formula) bool { return forbids(g, a) })
	default:
		return false
	}
}
