package lts

// These are for the tests that also need the .aut packages,
// and so cannot be in this one.
var (
	WithShortcuts = withShortcuts
	Tangle        = tangle
	Equivalences  = equivalences
)
