// Package calculus states the semantics of the Þ-calculus, once for all back
// ends. Up to the structural laws a process is a multiset of atoms (packets and
// waiting receivers) under some restrictions, and its only moves are that a
// packet leaves, that a receiver takes input, or that the two meet.
//
// Five types lead from a term to that multiset. Take ν t. (a → t ∥ t ◁ m) ∥ b ◁ m:
//
//   - A [Block] is the term with its definitions and sugar unfolded: some private
//     names, here t, over a flat list of parts, here three.
//   - A [Part] is one sender, receiver, condition or variable. The body of a
//     receiver is a block again.
//   - A [Shape] is a part with its private channels numbered, so that a → t and
//     a → u have the one shape a → #0. Equal shapes are one pointer.
//   - An [Atom] is a shape with the private channels that fill those numbers.
//   - A [Molecule] is a group of atoms that private channels tie together. Here
//     there are two: ν t. (a → t ∥ t ◁ m), and b ◁ m.
//
// A process in normal form is a multiset of molecules, and a [Rule] is a move that
// replaces one or two of them by others. A [Universe] numbers all of these.
//
// Data adds a [Form] to a part: an expression with holes, which the part's names fill. A
// structured value on its way is one name, of the class [Message].
package calculus

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"thornx/internal/base/budget"
	"thornx/internal/base/multiset"
	"thornx/model"
)

// A Name is an index into a [Universe] or, if negative, a local: a private
// channel that is known only by its position.
type Name int32

// local returns the local at position i.
func local(i int) Name { return Name(-1 - i) }

func (n Name) position() int { return int(-1 - n) }

// A Class says where a name comes from.
type Class uint8

const (
	// Free names stand in the model.
	Free Class = iota
	// Unnamed values, v1, v2 and so on, stand for all values that it does not name.
	Unnamed
	// Met channels, f1, f2 and so on, are those that the observer comes to know.
	Met
	// Private channels have had their restriction hoisted to the top.
	Private
	// Bound names belong to a binder inside a part.
	Bound
	// Message names stand for structured values, with names of the other classes for leaves.
	Message
)

// Info describes a name.
type Info struct {
	Text  string
	Class Class
	// Sugar is that of the construct which made a private channel.
	Sugar Sugar
	// Combination says which predicates a value satisfies, if that is Decided.
	Combination Combination
	Decided     bool
	// restricted says that the binder of a bound name is a ν.
	restricted bool
	// Level is the sort of a name that the observer knows: see [Structured].
	Level int
	// Number counts unnamed values and met channels from 0.
	Number  int
	message *message
}

// A Universe interns the names, shapes and molecules of the terms of one problem.
type Universe struct {
	// Literal turns off the two laws that discard atoms: the idempotency of
	// repeating receivers inside and between molecules, and the removal of
	// atoms that can never move. Set it before the first molecule is made.
	Literal bool
	// Budget is polled by all that takes long, and counts the work on normal forms.
	Budget *budget.Budget

	// variables says that the terms have some with no meaning given, if only in a branch that was dropped.
	variables    bool
	predicates   []string
	combinations []Combination

	names    []Info
	free     map[string]Name
	reserved map[string]bool
	numbered map[generic]Name

	// What follows serves data alone: see [Universe.HasData].
	data       bool
	model      *model.Model
	forms      map[string]*Form
	messages   map[string]Name
	functions  map[string]*function
	groups     map[string][]*model.Function
	sorts      []structured
	sortOfType map[*model.Type]int
	numbers    []int64

	normalForms
}

// normalForms is what running the terms adds to a universe. A fork starts without it.
type normalForms struct {
	shapes     map[string]*Shape
	packets    map[[2]Name]Atom
	molecules  []*Molecule
	moleculeID map[string]int32
	// load makes a molecule of which there is only the key yet: see [Universe.Load].
	load     func(id int32) *Molecule
	meetings map[[2]Site]*Rule
	stored   int
	scratch  splitter

	overflow    error
	compared    [][2]Name
	comparedSet map[[2]Name]bool
}

func newNormalForms() normalForms {
	return normalForms{
		shapes: map[string]*Shape{}, packets: map[[2]Name]Atom{}, moleculeID: map[string]int32{}, meetings: map[[2]Site]*Rule{}, comparedSet: map[[2]Name]bool{},
	}
}

// A generic is the key of an unnamed value or a met channel.
type generic struct{ number, level int }

// NewUniverse returns a universe in which no generated name is one of reserved.
// A nil budget has no limits.
func NewUniverse(b *budget.Budget, reserved []string) *Universe {
	if b == nil {
		b = budget.New(context.Background())
	}
	u := &Universe{
		Budget:       b,
		combinations: Combinations(0),
		free:         make(map[string]Name, len(reserved)),
		reserved:     make(map[string]bool, len(reserved)),
		numbered:     map[generic]Name{},
		forms:        map[string]*Form{},
		messages:     map[string]Name{},
		functions:    map[string]*function{},
		sortOfType:   map[*model.Type]int{},
		normalForms:  newNormalForms(),
	}
	for _, text := range reserved {
		u.reserved[text] = true
	}
	return u
}

// What a universe keeps weighs roughly so many bytes.
const (
	partWeight     = 200
	atomWeight     = 64
	nodeWeight     = 72
	moleculeWeight = 400
	ruleWeight     = 200
	capacity       = 600 << 20
)

func (u *Universe) add(info Info) Name {
	u.Budget.Poll()
	if len(u.names) == cap(u.names) {
		// Append alone would grow a long list by a quarter at a time.
		u.names = slices.Grow(u.names, len(u.names))
	}
	u.names = append(u.names, info)
	return Name(len(u.names) - 1)
}

// Info describes n, which is not a local.
func (u *Universe) Info(n Name) Info { return u.names[n] }

// Text returns the spelling of n, which is not a local.
func (u *Universe) Text(n Name) string {
	if u.names[n].Class == Message && u.names[n].Text == "" {
		u.names[n].Text = model.FormatExpr(u.SpellValue(n), model.Unicode)
	}
	return u.names[n].Text
}

// Texts returns the spellings of names.
func (u *Universe) Texts(names []Name) []string {
	texts := make([]string, len(names))
	for i, n := range names {
		texts[i] = u.Text(n)
	}
	return texts
}

// Visible reports whether the observer can know n.
func (u *Universe) Visible(n Name) bool {
	if n < 0 {
		return false
	}
	switch class := u.names[n].Class; class {
	case Free, Unnamed, Met:
		return true
	case Private, Bound:
		return false
	case Message:
		return !slices.ContainsFunc(u.Leaves(n), func(leaf Name) bool { return !u.Visible(leaf) })
	default:
		panic(Unknown(class))
	}
}

// Received reports whether n is bound, and not by a ν.
func (u *Universe) Received(n Name) bool {
	return n >= 0 && u.names[n].Class == Bound && !u.names[n].restricted
}

// Named returns the name that the model spells as text, if there is one yet.
func (u *Universe) Named(text string) (n Name, ok bool) {
	n, ok = u.free[text]
	return n, ok
}

// FreeName returns the name that the model spells as text.
func (u *Universe) FreeName(text string, level int) Name {
	n, ok := u.free[text]
	if !ok {
		n = u.add(Info{Text: text, Class: Free, Level: level})
		u.free[text] = n
		u.reserved[text] = true
	}
	return n
}

// Generic returns the name of the given level that is neither in the model nor
// among the earlier ones: an unnamed value at level 0, and else a met channel.
func (u *Universe) Generic(number, level int) Name {
	n, ok := u.numbered[generic{number, level}]
	if !ok {
		info, prefix := Info{Class: Met, Level: level, Number: number}, "f"
		if level == 0 {
			info.Class, prefix = Unnamed, "v"
			info.Combination, info.Decided = u.combinations[number%len(u.combinations)], true
		}
		info.Text = u.Series(prefix, number+1)[number]
		n = u.add(info)
		u.numbered[generic{number, level}] = n
	}
	return n
}

// Series returns so many of prefix1, prefix2, …, passing over those that the model uses.
func (u *Universe) Series(prefix string, count int) (texts []string) {
	for i := 1; len(texts) < count; i++ {
		if text := prefix + strconv.Itoa(i); !u.reserved[text] {
			texts = append(texts, text)
		}
	}
	return texts
}

// Spellings lists the spellings of the model's names, in order.
func (u *Universe) Spellings() []string { return slices.Sorted(maps.Keys(u.reserved)) }

// Fork returns a universe with the names of u, and none of its shapes or
// molecules. Blocks that were expanded in u mean the same there.
func (u *Universe) Fork() *Universe {
	return &Universe{
		Budget: u.Budget, variables: u.variables, predicates: slices.Clone(u.predicates), combinations: slices.Clone(u.combinations),
		names: append(make([]Info, 0, len(u.names)+len(u.names)/8+8), u.names...),
		free:  maps.Clone(u.free), reserved: maps.Clone(u.reserved), numbered: maps.Clone(u.numbered),
		data: u.data, model: u.model, forms: maps.Clone(u.forms), messages: maps.Clone(u.messages), functions: maps.Clone(u.functions),
		sorts: slices.Clone(u.sorts), sortOfType: maps.Clone(u.sortOfType), numbers: slices.Clone(u.numbers),
		normalForms: newNormalForms(),
	}
}

// Knows reports whether n is a name of the universe.
func (u *Universe) Knows(n Name) bool { return n >= 0 && int(n) < len(u.names) }

// IsProcess reports whether p is a multiset of the universe's molecules.
func (u *Universe) IsProcess(p multiset.Multiset) bool { return p.Within(len(u.molecules)) }
