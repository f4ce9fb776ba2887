package model

// A Type says what a name or an expression stands for. Types are shared, and must
// not be changed. An inferred one may lead back to itself through a channel, as that
// of a does in a ◁ a.
type Type struct {
	Kind TypeKind
	// Parts holds what a channel carries, the item of a list, or the items of a tuple.
	Parts []*Type
	// Name is that of a [NamedType] or a [VariableType].
	Name Name
	// Bounded says that the observer sends only the numbers Min..Max, or the lists of up
	// to Max items. It means nothing else, and nothing checks it.
	Bounded  bool
	Min, Max int64
	Pos      Pos
}

// A TypeKind is the outermost form of a type.
type TypeKind uint8

// The kinds of types.
const (
	ValueType    TypeKind = iota // value: opaque, and infinitely many
	ChannelType                  // channel T
	BoolType                     // bool
	IntType                      // int, or 0..9
	TupleType                    // (), (T, U)
	ListType                     // [T], or [T; 3]
	NamedType                    // a declared type; an inferred one is never an alias
	VariableType                 // any type; only a generic [Instance] has these
)

// A TypeDeclaration is a datatype with its Constructors, or else another name for
// the type Alias. Only a datatype may lead back to itself, and each has a value.
type TypeDeclaration struct {
	Name         Name
	Constructors []Constructor
	Alias        *Type
}

// A Constructor is one form of a datatype's values.
type Constructor struct {
	Name   Name
	Fields []*Type
}

// A ChannelDeclaration says what some free channels carry. Of a family, a reader
// lists each member that the model uses.
type ChannelDeclaration struct {
	Names   []Name
	Carries *Type
}

// Resolve returns the type that t is another name for, or else t. A [NamedType]
// that it returns is a datatype. The model must be valid.
func (m *Model) Resolve(t *Type) *Type {
	for t.Kind == NamedType {
		alias := m.Type(t.Name.Text).Alias
		if alias == nil {
			break
		}
		t = alias
	}
	return t
}
