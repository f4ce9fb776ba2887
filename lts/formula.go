package lts

// A Formula belongs to Hennessy–Milner logic. Formulas may share subformulas.
type Formula struct {
	Op Op
	// Label is the text of a modality's action, "tau" for the silent one.
	Label string
	Args  []*Formula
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
)
