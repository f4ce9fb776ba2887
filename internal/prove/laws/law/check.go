package law

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"thornx/internal/term"
)

// A Calculation leads from Left to Right. Before, between and after its steps
// it rearranges: see [Rearranges].
type Calculation struct {
	Weak        bool
	Left, Right *term.Term
	Steps       []Step
	// InPlace says that there is one step, and that the sides differ only in its uses.
	InPlace bool
}

// A Step applies laws side by side, in the context ν Private. (… ∥ Rest).
type Step struct {
	// Phase names the purpose of the step, for readers only.
	Phase   string
	Private []*term.Name
	Uses    []Use
	Rest    []*term.Term
}

// From returns the term before the step.
func (s Step) From() *term.Term { return s.around(func(u Use) *term.Term { return u.From }) }

// To returns the term after the step.
func (s Step) To() *term.Term { return s.around(func(u Use) *term.Term { return u.To }) }

func (s Step) around(side func(Use) *term.Term) *term.Term {
	parts := make([]*term.Term, len(s.Uses), len(s.Uses)+len(s.Rest))
	for i, u := range s.Uses {
		parts[i] = side(u)
	}
	return term.New(term.Par(append(parts, s.Rest...)...), s.Private...)
}

// Check returns nil only if the expanded terms left and right are bisimilar,
// provided that the earlier claims hold. It takes time about linear in c.
func (c *Calculation) Check(left, right *term.Term, weak bool, earlier []*Law) error {
	return checker{term.NewKeys(), earlier}.calculation(c, left, right, weak)
}

type checker struct {
	keys    *term.Keys
	earlier []*Law
}

func (k checker) calculation(c *Calculation, left, right *term.Term, weak bool) error {
	if !k.same(c.Left, left) || !k.same(c.Right, right) {
		return errors.New("the calculation is about other terms")
	}
	at := c.Left
	for i, s := range c.Steps {
		if !Rearranges(k.keys, at, s.From()) {
			return fmt.Errorf("step %d does not start where the last one ends", i+1)
		}
		for _, u := range s.Uses {
			if err := k.use(u, weak); err != nil {
				return fmt.Errorf("step %d: %w", i+1, err)
			}
		}
		at = s.To()
	}
	if !Rearranges(k.keys, at, c.Right) {
		return errors.New("the calculation does not reach the right side")
	}
	return nil
}

func (k checker) use(u Use, weak bool) error {
	if u.Reversed {
		u = u.Reverse()
	}
	l := u.Law
	instance, err := l.At(u.With)
	switch {
	case err != nil:
		return err
	case l.Weak && !weak:
		return fmt.Errorf("%s is only weak", l.Name)
	case !k.same(u.From, instance.From) || !k.same(u.To, instance.To):
		return fmt.Errorf("this is no instance of %s", l.Name)
	case l.Proof != nil:
		return k.calculation(l.Proof, l.Left, l.Right, l.Weak)
	case !slices.Contains(Table, l) && !slices.Contains(k.earlier, l):
		return fmt.Errorf("%s is no law", l.Name)
	}
	return nil
}

func (k checker) same(s, t *term.Term) bool { return k.keys.Literal(s) == k.keys.Literal(t) }

// Rearranges reports whether two terms have the same restricted channels and the
// same other parts, once all scopes are as wide as they can be. Parts are compared
// up to the definitions of the derived constructs, the monoid laws of ∥ and the
// idempotency of repeating receivers. Such terms are strongly bisimilar.
func Rearranges(keys *term.Keys, s, t *term.Term) bool {
	sPrivate, sBody := Prenex(s)
	tPrivate, tBody := Prenex(t)
	// No scope may capture as it widens, so each name is bound once, and is not free too.
	sides := map[*term.Name]int{}
	for _, n := range sPrivate {
		sides[n] = 1
	}
	for _, n := range tPrivate {
		sides[n]++
	}
	if len(sPrivate) != len(sides) || len(tPrivate) != len(sides) ||
		slices.ContainsFunc(sPrivate, func(n *term.Name) bool { return sides[n] != 2 }) ||
		slices.ContainsFunc(term.Free(s, t), func(n *term.Name) bool { return sides[n] > 0 }) {
		return false
	}
	return keys.Normal(sBody) == keys.Normal(tBody)
}

// Prenex takes the restrictions that stand below only ∥ and ν out of t, and writes
// out each ∏ in what is left.
func Prenex(t *term.Term) (private []*term.Name, body *term.Term) {
	var parts []*term.Term
	var collect func(*term.Term)
	collect = func(t *term.Term) {
		for _, operand := range t.Operands() {
			if operand.Op == term.Restriction {
				private = append(private, operand.Binders...)
				collect(operand.Parts[0])
			} else {
				parts = append(parts, operand)
			}
		}
	}
	collect(t)
	body, _ = term.Expand(term.Par(parts...), math.MaxInt)
	return private, body
}
