package theory

import (
	"cmp"
	"slices"
)

// A distance is what lies between a term as Isabelle has it and its translation, once
// that has its calls and lists written out. A claim needs only that the two mean the
// same. A proof needs the equations that make them the same term.
type distance struct {
	// equations are facts of the libraries, and definitions the theory's own constants.
	equations   []string
	definitions []*constant
	// abbreviations are those that stayed calls.
	abbreviations []*constant
	// departure names a construct for which no such equations are known.
	departure string
	// converts says that a family is encoded or decoded, which an argument with a □ would change.
	converts bool
	// binders are those of ν and ▹, whose types Isabelle does not take from the operator.
	binders []*variable
}

const (
	untagging = "tagged_new_channel_def"
	unrolling = "general_parallel.simps"
)

// with returns a set with some more members. It leaves the old one as it was.
func with[T comparable](set []T, members ...T) []T {
	for _, m := range members {
		if !slices.Contains(set, m) {
			set = append(slices.Clip(set), m)
		}
	}
	return set
}

func (d *distance) need(equation string) { d.equations = with(d.equations, equation) }

func (d *distance) depart(construct string) { d.departure = cmp.Or(d.departure, construct) }

// maxConstants keeps the sets of a distance small in a tower of definitions.
const maxConstants = 200

func (d *distance) unfold(c *constant) {
	if len(d.definitions) >= maxConstants {
		d.depart("too many definitions")
	} else if c.equation != "" {
		d.definitions = with(d.definitions, c)
	}
}

// evaluate notes the use of a function on lists.
func (d *distance) evaluate(function string) {
	switch function {
	case "Nil", "Cons":
	case "map":
		d.need("list.map")
	case "append":
		d.need("append.simps")
	default:
		d.depart(function)
	}
}

// pass notes a call that stays one.
func (d *distance) pass(c *constant, callee *definition) {
	d.unfold(c)
	for _, inner := range callee.definitions {
		d.unfold(inner)
	}
	d.equations = with(d.equations, callee.equations...)
	d.depart(callee.departure)
	if len(d.abbreviations) < maxConstants {
		d.abbreviations = with(d.abbreviations, callee.abbreviations...)
		if c.equation == "" && callee.isNone() {
			d.abbreviations = with(d.abbreviations, c)
		}
	}
	if v := callee.untyped(); v != nil {
		d.binders = append(d.binders, v)
	}
}

// isNone reports whether the term and its translation are the same as they stand.
func (d *distance) isNone() bool {
	return d.equations == nil && d.definitions == nil && d.departure == "" && d.untyped() == nil
}

// untyped returns a binder whose type Isabelle may leave open, or nil.
func (d *distance) untyped() *variable {
	d.binders = slices.DeleteFunc(slices.Clone(d.binders), (*variable).isTyped)
	if len(d.binders) == 0 {
		return nil
	}
	return d.binders[0]
}

func (v *variable) isTyped() bool { return v.typed || v.typ.base != anyBase }
