// Package law checks calculations: chains of terms in which each link applies
// laws below ∥ and ν, or only rearranges.
//
// A [Law] is a bisimilarity between two patterns. Those of the table hold for all
// channels, equal or not, all lists and all processes. A [Use] is one instance of
// a law, a [Step] sets uses side by side under some restrictions, and a
// [Calculation] is a list of steps. [Calculation.Check] trusts the table, the
// substitution and keys of package term, and that ∼ and ≈ are congruences for ∥
// and ν. Substitution never captures, which settles every condition of freshness.
package law

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"thornx/internal/term"
)

// A Law says that two terms are bisimilar, whatever their free names stand for.
type Law struct {
	Name        string
	Standing    Standing
	Weak        bool
	Left, Right *term.Term
	// NonEmpty, unless nil, is a list for which the law needs at least one item.
	NonEmpty *term.Name
	// Fixed lists the names of a [Stated] law that stand only for themselves.
	Fixed []*term.Name
	// Proof shows a law that is [Derived].
	Proof *Calculation
}

// A Standing says what a law rests on.
type Standing uint8

const (
	// Proved laws have a complete proof upstream.
	Proved Standing = iota
	// Sorry laws are stated upstream, without a complete proof.
	Sorry
	// RestsOnSorry laws are proved upstream from one that is not.
	RestsOnSorry
	// Own laws are not stated upstream.
	Own
	// Earlier laws are claims of the model, for which the caller answers.
	Earlier
	// Stated laws are facts of a theory, for which the caller answers too. They hold
	// for all values of their names, equal or not.
	Stated
	// Derived laws are lemmas of one calculation, which hold as they are written.
	Derived
)

// A Use is a law at one place, where it turns From into To.
type Use struct {
	Law *Law
	// Reversed says that From is an instance of the right side.
	Reversed bool
	With     term.Substitution
	From, To *term.Term
}

// Reverse returns the use that undoes u.
func (u Use) Reverse() Use {
	u.Reversed, u.From, u.To = !u.Reversed, u.To, u.From
	return u
}

// At returns the use of l from left to right, with binders of its own. It fails
// if the arguments break a side condition.
func (l *Law) At(with term.Substitution) (Use, error) {
	if err := l.admits(with); err != nil {
		return Use{}, fmt.Errorf("%s: %w", l.Name, err)
	}
	plain := term.Substitution{Names: maps.Clone(with.Names), Processes: with.Processes}
	segments := map[*term.Name][]*term.Name{}
	for _, n := range l.Segments() {
		segments[n] = with.Names[n].List.Items
		delete(plain.Names, n)
	}
	return Use{Law: l, With: with, From: splice(plain.Apply(l.Left), segments), To: splice(plain.Apply(l.Right), segments)}, nil
}

// Segments returns the lists that stand among the items of another in l, as Bs
// does in Bs @ t # Cs.
func (l *Law) Segments() (segments []*term.Name) {
	if l.Standing != Own {
		return nil
	}
	walk(term.Par(l.Left, l.Right), func(t *term.Term) {
		for _, item := range t.List.Items {
			if slices.Contains(Lists, item) && !slices.Contains(segments, item) {
				segments = append(segments, item)
			}
		}
	})
	return segments
}

// splice writes out the segments in t, which nobody else holds yet.
func splice(t *term.Term, segments map[*term.Name][]*term.Name) *term.Term {
	walk(t, func(t *term.Term) {
		var items []*term.Name
		for _, item := range t.List.Items {
			if segment, ok := segments[item]; ok {
				items = append(items, segment...)
			} else {
				items = append(items, item)
			}
		}
		if segment, ok := segments[t.List.Rest]; ok {
			items, t.List.Rest = append(items, segment...), nil
		}
		t.List.Items = items
	})
	return t
}

func (l *Law) admits(with term.Substitution) error {
	if l.IsFixed() && len(with.Names)+len(with.Processes) > 0 {
		return errors.New("it holds only of its own names")
	}
	for _, n := range l.Fixed {
		if !keeps(with, n) {
			return fmt.Errorf("it holds only of %s itself", n.Text)
		}
	}
	if l.NonEmpty != nil && len(with.Names[l.NonEmpty].List.Items) == 0 {
		return errors.New("the list may be empty")
	}
	for _, n := range l.Segments() {
		if arg, ok := with.Names[n]; !ok || arg.Name != nil || arg.List.Rest != nil {
			return errors.New("a list that is appended to must be written out")
		}
	}
	var arity error
	walk(term.Par(l.Left, l.Right), func(t *term.Term) {
		if p, ok := with.Processes[t.A]; ok && len(p.Params) != len(t.Args) {
			arity = fmt.Errorf("%s takes %d arguments", t.A.Text, len(t.Args))
		}
	})
	return arity
}

// keeps reports whether a substitution leaves n as it is.
func keeps(with term.Substitution, n *term.Name) bool {
	if p, ok := with.Processes[n]; ok {
		return p.Body.Op == term.Variable && p.Body.A == n &&
			slices.EqualFunc(p.Body.Args, p.Params, func(a term.Argument, param *term.Name) bool { return a.Name == param })
	}
	arg, ok := with.Names[n]
	return !ok || arg.Name == n || arg.List.Rest == n && len(arg.List.Items) == 0
}

// IsFixed reports whether l may be used only as it is written. A claim speaks of
// distinct names. Senders have no continuation, so it carries over to names that
// coincide, unless a condition or a process variable may compare them.
func (l *Law) IsFixed() bool {
	if l.Standing == Stated {
		return len(l.Fixed) > 0 && len(l.Fixed) == len(term.Free(l.Left, l.Right))
	}
	if l.Standing != Earlier || l.Proof != nil {
		return l.Proof != nil
	}
	compares := false
	walk(term.Par(l.Left, l.Right), func(t *term.Term) {
		compares = compares || t.IsConditional() || t.Op == term.Variable
	})
	return compares
}

func walk(t *term.Term, visit func(*term.Term)) {
	visit(t)
	for _, part := range t.Parts {
		walk(part, visit)
	}
}
