package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"thornx/lts"
	"thornx/model"
	"thornx/verify"
)

// Explain tells the proof or the witness of a step, or else why it is open.
func Explain(w io.Writer, name string, r verify.StepResult) {
	if r.Proof == nil && r.Witness == nil {
		fmt.Fprintf(w, "%s: %s\n  %s\n", name, shorten(r.Step.Format(model.Unicode), 400), Grounds(r))
		return
	}
	explainStep(w, name, r)
}

// explainStep tells the evidence for a step to a human reader.
func explainStep(w io.Writer, name string, r verify.StepResult) {
	fmt.Fprintf(w, "%s: %s\n", name, shorten(r.Step.Format(model.Unicode), 400))
	if r.Verdict == verify.Proved && len(r.Instances) > 1 {
		fmt.Fprintf(w, "  There are %d cases, as the predicates may hold of the values. Each was checked, and this is the first.\n", len(r.Instances))
	}
	if len(r.Instance) > 0 {
		fmt.Fprintf(w, "  Take the instance %s.\n", strings.Join(r.Instance, " and "))
	}
	if r.Witness != nil {
		tellWitness(w, r.Witness)
		return
	}
	tellProof(w, r)
}

func tellProof(w io.Writer, r verify.StepResult) {
	shown := "bisimilarity by bisimulation"
	if r.Step.Relation.IsRefinement() {
		shown = "that the right side has every trace of the left, by weak simulation"
	}
	switch r.Method {
	case verify.NormalForm:
		fmt.Fprintf(w, "  By the structural laws and the idempotency of repeating receivers, both sides\n  are strongly bisimilar to\n    %s\n", spell(r.Proof.Start.Context))
	case verify.UpToContext, verify.UpToExpansion, verify.OpenTerms:
		fmt.Fprintf(w, "  We show %s up to strong bisimilarity and context.\n", shown)
		if r.Method == verify.UpToExpansion {
			fmt.Fprintln(w, "  We also work up to expansion: a term may first make inert moves, which are silent\n  transfers on a private channel that nothing competes with.")
		}
		fmt.Fprintln(w, "  An input of v1, v2, … or f1, f2, … that a pair does not hold stands for any other name.")
	case verify.UpToSums:
		fmt.Fprintf(w, "  We show %s up to sums of packets. These receivers never\n", shown)
		fmt.Fprintln(w, "  change, so the pairs leave them out, and v1 stands for any value that is not named.")
		fmt.Fprintf(w, "    left:   %s\n    right:  %s\n", spell(r.Proof.Fixed[0]), spell(r.Proof.Fixed[1]))
	case verify.ControlAndSums:
		fmt.Fprintf(w, "  We show %s inside the outermost restrictions, up to context.\n", shown)
		fmt.Fprintln(w, "  The relation has each pair of control states beside any number of pairs of packets. A move")
		fmt.Fprintln(w, "  needs at most two of those. An inert move is a silent one that nothing competes with, and")
		fmt.Fprintln(w, "  v1, v2, … and f1, f2, … stand for any names. The pairs leave out these receivers:")
		fmt.Fprintf(w, "    left:   %s\n    right:  %s\n", spell(r.Proof.Fixed[0]), spell(r.Proof.Fixed[1]))
	}
	for _, note := range r.Proof.Notes {
		fmt.Fprintf(w, "  %s\n", note)
	}
	tellPremises(w, r.Proof.Premises)
	if (r.Method == verify.UpToContext || r.Method == verify.UpToExpansion) && len(r.Proof.Relation) == 0 {
		fmt.Fprintf(w, "  The two sides %s.\n", closure(r.Proof.Start))
	}
	if len(r.Proof.Relation) > 0 {
		tellRelation(w, r.Proof)
	}
}

func other(s verify.Side) verify.Side {
	if s == verify.Left {
		return verify.Right
	}
	return verify.Left
}

func tellMoves(w io.Writer, indent string, moves []verify.Move) {
	// A long silent run is told by its ends.
	const shown = 6
	for i, m := range moves {
		switch hidden := i >= shown && i < len(moves)-shown && m.Action.Kind == verify.Silent; {
		case !hidden:
			fmt.Fprintf(w, "%s—[%s]→  %s\n", indent, m.Action, spell(m.Target))
		case i == shown:
			fmt.Fprintf(w, "%s⋮\n", indent)
		}
	}
}

func tellWitness(w io.Writer, witness *verify.Witness) {
	fmt.Fprintf(w, "  Only the %s side %s%s.\n", witness.Side, ability(witness), where(witness.Truths))
	if t := witness.Trace; len(t) == 2 && t[0].Kind == verify.Receiving && t[1].Kind == verify.Sending && t[0].Value == t[1].Value &&
		t[0].Channel != t[1].Channel && len(witness.Story) == 2 && witness.Formula.Op == lts.WeakDiamond {
		fmt.Fprintf(w, "  That is, on the %s side %s does not hear from %s.\n", other(witness.Side), t[1].Channel, t[0].Channel)
	}
	for i, turn := range witness.Story {
		does := "does " + turn.Action.String()
		if len(turn.Path) == 0 {
			does = "stays where it is"
		} else if turn.Action.Kind == verify.Silent {
			does = "moves silently"
		}
		fmt.Fprintf(w, "  %d. The %s side %s:\n", i+1, turn.Side, does)
		tellMoves(w, "       ", turn.Path)
		switch {
		case turn.Stuck:
			fmt.Fprintf(w, "     The %s side cannot follow.\n", other(turn.Side))
		case len(turn.Reply) == 0:
			fmt.Fprintf(w, "     The %s side may stay where it is; no other reply does better.\n", other(turn.Side))
		default:
			fmt.Fprintf(w, "     The %s side may follow like this; no other reply saves it:\n", other(turn.Side))
			tellMoves(w, "       ", turn.Reply)
		}
	}
	if n := len(witness.Story); n == 0 || !witness.Story[n-1].Stuck {
		fmt.Fprintln(w, "  The rest was checked on both sides, but is too large to play out.")
	}
}

func tellRelation(w io.Writer, proof *verify.Proof) {
	fmt.Fprintln(w, "  The relation has these pairs:")
	for i, pair := range proof.Relation {
		fmt.Fprintf(w, "    (%d)  %s   and   %s\n", i+1, spell(pair.Left), spell(pair.Right))
	}
	fmt.Fprintf(w, "  The two sides %s.\n", closure(proof.Start))
	for i, pair := range proof.Relation {
		tellOpenPair(w, i+1, pair)
		for _, side := range []verify.Side{verify.Left, verify.Right} {
			direction := "forward"
			if side == verify.Right {
				direction = "backward"
			}
			heading := fmt.Sprintf("  Pair (%d), %s simulation.\n", i+1, direction)
			for _, c := range pair.Cases {
				if c.Side == side {
					fmt.Fprint(w, heading)
					heading = ""
					tellCase(w, c)
				}
			}
		}
	}
	fmt.Fprintln(w, "  No other move needs an answer. ∎")
}

func tellCase(w io.Writer, c verify.Case) {
	by := ""
	if c.Challenge.Receiver != nil {
		by = " by " + spell(c.Challenge.Receiver)
	}
	if len(c.Beside) > 0 {
		by += ", beside " + numbers(c.Beside)
	}
	fmt.Fprintf(w, "    Assume that the %s side moves%s:\n", c.Side, by)
	tellMoves(w, "        ", []verify.Move{c.Challenge})
	if len(c.Answer) == 0 {
		fmt.Fprintf(w, "      The %s side stays where it is.\n", other(c.Side))
	} else {
		fmt.Fprintf(w, "      The %s side simulates this:\n", other(c.Side))
		tellMoves(w, "        ", c.Answer)
	}
	fmt.Fprintf(w, "      The targets %s.\n", closure(c.Closure))
}

func closure(c verify.Closure) string {
	if c.Inert > 0 {
		return closure(verify.Closure{Context: c.Context, Pairs: c.Pairs}) + ", after inert moves"
	}
	if len(c.Pairs) == 0 {
		return "are the same"
	}
	text := "are " + numbers(c.Pairs)
	if _, empty := c.Context.(*model.Stop); !empty {
		text += " in the common context " + spell(c.Context) + " ∥ [·]"
	}
	return text
}

func numbers(pairs []int) string {
	texts := make([]string, len(pairs))
	for i, p := range pairs {
		texts[i] = "(" + strconv.Itoa(p+1) + ")"
	}
	return "pair " + shorten(strings.Join(texts, " ∥ "), 200)
}
