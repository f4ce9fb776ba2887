package lts

import (
	"cmp"
	"slices"
	"strings"
)

// A Formula belongs to Hennessy–Milner logic, with regular paths. Formulas may share subformulas.
type Formula struct {
	Op Op
	// Label is the text of a modality's action, "tau" for the silent one.
	Label string
	Args  []*Formula
	// Path is that of a [PathDiamond].
	Path *Path
}

// An Op is the outermost operator of a formula.
type Op uint8

const (
	// And holds if all of Args hold. With none it is true.
	And Op = iota
	// Not holds if Args[0] does not.
	Not
	// Diamond holds if one step with the label leads to Args[0].
	Diamond
	// WeakDiamond allows silent steps before and after the label. For the
	// silent label it allows any number of silent steps, or none.
	WeakDiamond
	// BranchingDiamond holds if silent steps lead to a state of which Args[1]
	// holds, and one step with the label leads from there to Args[0]. For the
	// silent label that last step may be left out.
	BranchingDiamond
	// PathDiamond holds if a run that matches the Path leads to Args[0]. The run
	// may have silent steps before, within and after.
	PathDiamond
)

func (f *Formula) isTrue() bool { return f.Op == And && len(f.Args) == 0 }

// Trace returns the labels of f if all it says is that they can be done in turn.
func (f *Formula) Trace() ([]string, bool) {
	var labels []string
	for ; f.Op == Diamond || f.Op == WeakDiamond; f = f.Args[0] {
		labels = append(labels, f.Label)
	}
	if !f.isTrue() {
		return nil, false
	}
	return labels, true
}

// String is [Formula.Format] with the labels as they are.
func (f *Formula) String() string { return f.Format(nil) }

// Format writes f with ⊤, ¬, ∧, ⟨α⟩ for [Diamond] and ⟨⟨α⟩⟩ for [WeakDiamond] and [PathDiamond].
// A [BranchingDiamond] is ⟨⟨tau⟩⟩(ψ ∧ ⟨α⟩φ), with ⟨tau?⟩ for the silent step
// that may be left out. If label is not nil, it rewrites each label, "tau" too.
func (f *Formula) Format(label func(string) string) string {
	if label == nil {
		label = verbatim
	}
	weak := func(l string) string { return "⟨⟨" + label(l) + "⟩⟩" }
	return notation{
		truth: "⊤", not: "¬", and: " ∧ ",
		step:     func(l string) string { return "⟨" + label(l) + "⟩" },
		weak:     weak,
		optional: func() string { return "⟨" + label(tauText) + "?⟩" },
		path: func(p *Path) string {
			return "⟨⟨" + pathNotation{empty: label(tauText), then: ", ", or: " | ", step: func(labels []string, except bool) string {
				switch listed := joined(labels, label, " | "); {
				case len(labels) == 0 && except:
					return "any"
				case len(labels) == 0:
					return "not any"
				case except:
					return "not (" + listed + ")"
				default:
					return listed
				}
			}}.write(p) + "⟩⟩"
		},
	}.write(f)
}

// MCF writes f as a state formula of mCRL2. If label is not nil, it turns each
// visible label into an action formula.
func (f *Formula) MCF(label func(string) string) string {
	action := func(l string) string {
		if l == tauText || label == nil {
			return l
		}
		return label(l)
	}
	return notation{
		truth: "true", not: "!", and: " && ",
		step: func(l string) string { return "<" + action(l) + ">" },
		weak: func(l string) string {
			if l == tauText {
				return "<tau*>"
			}
			return "<tau* . " + action(l) + " . tau*>"
		},
		// Only the empty sequence matches false*.
		optional: func() string { return "<tau + false*>" },
		path: func(p *Path) string {
			return "<tau* . (" + pathNotation{empty: "tau*", then: " . ", or: " + ", step: func(labels []string, except bool) string {
				listed := cmp.Or(joined(labels, action, " || "), "false")
				if except {
					listed = "!tau && !(" + listed + ")"
				}
				return "(" + listed + ") . tau*"
			}}.write(p) + ")>"
		},
	}.write(f)
}

func joined(labels []string, spell func(string) string, separator string) string {
	texts := make([]string, len(labels))
	for i, label := range labels {
		texts[i] = spell(label)
	}
	return strings.Join(texts, separator)
}

func verbatim(label string) string { return label }

type notation struct {
	truth, not, and string
	step, weak      func(label string) string
	optional        func() string
	path            func(*Path) string
}

// write keeps its own stack, since a formula can be millions of levels deep.
func (n notation) write(root *Formula) string {
	// An item is some text and then, unless it is nil, a formula.
	type item struct {
		text    string
		formula *Formula
	}
	var out strings.Builder
	for stack := []item{{formula: root}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		out.WriteString(top.text)
		switch f := top.formula; {
		case f == nil:
		case f.isTrue():
			out.WriteString(n.truth)
		case f.Op == And:
			if f != root && len(f.Args) > 1 {
				out.WriteByte('(')
				stack = append(stack, item{text: ")"})
			}
			for _, arg := range slices.Backward(f.Args[1:]) {
				stack = append(stack, item{n.and, arg})
			}
			stack = append(stack, item{formula: f.Args[0]})
		case f.Op == Not:
			stack = append(stack, item{n.not, f.Args[0]})
		case f.Op == Diamond:
			stack = append(stack, item{n.step(f.Label), f.Args[0]})
		case f.Op == WeakDiamond:
			stack = append(stack, item{n.weak(f.Label), f.Args[0]})
		case f.Op == PathDiamond:
			stack = append(stack, item{n.path(f.Path), f.Args[0]})
		default:
			step := n.step(f.Label)
			if f.Label == tauText {
				step = n.optional()
			}
			out.WriteString(n.weak(tauText))
			if f.Args[1].isTrue() {
				stack = append(stack, item{step, f.Args[0]})
			} else {
				stack = append(stack, item{text: ")"}, item{n.and + step, f.Args[0]}, item{"(", f.Args[1]})
			}
		}
	}
	return out.String()
}
