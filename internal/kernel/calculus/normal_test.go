package calculus_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"thornx/import/thorn"
	"thornx/internal/explore/space"
	"thornx/internal/testkit/modeltest"
	"thornx/internal/testkit/processtest"
	"thornx/model"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

func sameNormalForm(left, right model.Term) (bool, error) {
	family, err := space.NewFamily(nil, &model.Model{}, false, left, right)
	if err != nil {
		return false, err
	}
	p := family.Schema()
	return p.U.Process(p.Blocks[0]).Equal(p.U.Process(p.Blocks[1])), nil
}

func TestNormalForms(t *testing.T) {
	for claim, want := range map[string]bool{
		"a ? x. (b ! x | c ! x) ~ a ? y. (c ! y | 0 | b ! y)":                                 true,
		"a ? x. new t u. (b ! t | c ! u) ~ a ? x. (new u. c ! u | new t w. b ! t)":            true,
		"new t. (a ! m | t ! m | t ! n) ~ a ! m":                                              true,
		"new t. (a -> t | a -> t | t -> b) ~ new u. (u -> b | a -> u)":                        true,
		"new p q r. (p -> q | q -> r | r -> p) ~ new p q r. (r -> q | p -> r | q -> p)":       true,
		"new p q r s. (p <-> q | r <-> s) ~ new p q r s. (p -> q | q -> r | r -> s | s -> p)": false,
		"a ? x. a ? y. b ! x ~ a ? x. a ? y. b ! y":                                           false,
		"a ?* x. new t. b ! t ~ new t. a ?* x. b ! t":                                         false,
		"a ? x. new t. c ?* y. b ! t ~ a ? x. c ?* y. new t. b ! t":                           false,
		"a ? x. new t. (b ! t | b ! t) ~ a ? x. new t u. (b ! t | b ! u)":                     false,
		"a ? x. if x = m then b ! x ~ a ? x. if x = m then 0 else b ! x":                      false,
		"a ? x. 0 | a ? x. 0 ~ a ? x. 0":                                                      false,
	} {
		m, err := thorn.Read("test.thorn", []byte("claim c: "+claim))
		if err != nil {
			t.Fatal(err)
		}
		if same, err := sameNormalForm(m.Claims[0].Terms[0], m.Claims[0].Terms[1]); same != want || err != nil {
			t.Errorf("%s: the normal forms are equal: %t (%v)", claim, same, err)
		}
	}
}

func TestTheOrderOfPartsAndRestrictionsLeavesNoMark(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		term := processtest.Drawn(t, processtest.Mobile).Term()
		mirrored := mirror(term)
		if same, err := sameNormalForm(term, mirrored); !same || err != nil {
			t.Fatalf("%s and %s differ (%v)", model.Format(term, model.ASCII), model.Format(mirrored, model.ASCII), err)
		}
	})
}

// mirror reverses the parts and restrictions that are under no prefix.
func mirror(t model.Term) model.Term {
	switch t := t.(type) {
	case *model.Parallel:
		var parts []model.Term
		for _, part := range slices.Backward(t.Parts) {
			parts = append(parts, mirror(part))
		}
		return model.Par(parts...)
	case *model.Restriction:
		binders := slices.Clone(t.Binders)
		slices.Reverse(binders)
		return &model.Restriction{Binders: binders, Body: mirror(t.Body)}
	default:
		return t
	}
}
