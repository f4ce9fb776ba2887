package model_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"thornx/import/thorn"
	"thornx/model"
)

// A sample is a pattern as text, with an expression that matches the text of the values that it fits.
type sample struct{ text, fits string }

// TestCoverageAgainstAllValues holds the check of a case against a list of all values
// of (bool, T, [bool]) that its patterns can tell apart.
func TestCoverageAgainstAllValues(t *testing.T) {
	var (
		bools = []sample{{"_", "."}, {"_", "."}, {"true", "t"}, {"false", "f"}}
		sums  = []sample{{"_", ".."}, {"_", ".."}, {"A", "A-"}}
		lists = []sample{{"_", ".*"}, {"_", ".*"}, {"[]", ""}}
	)
	for _, x := range bools {
		sums = append(sums, sample{"B " + x.text, "B" + x.fits})
		lists = append(lists, sample{"[" + x.text + " | _]", x.fits + ".*"}, sample{"[" + x.text + "]", x.fits}, sample{"[_, " + x.text + " | _]", "." + x.fits + ".*"})
	}
	var values []string
	for _, b := range []string{"t", "f"} {
		for _, sum := range []string{"A-", "Bt", "Bf"} {
			for _, list := range []string{"", "t", "f", "tt", "tf", "ft", "ff"} {
				values = append(values, b+sum+list)
			}
		}
	}
	verdicts := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		var arms []string
		missed := slices.Clone(values)
		for range rapid.IntRange(1, 12).Draw(t, "arms") {
			b, sum, list := rapid.SampledFrom(bools).Draw(t, "bool"), rapid.SampledFrom(sums).Draw(t, "sum"), rapid.SampledFrom(lists).Draw(t, "list")
			arms = append(arms, fmt.Sprintf("(%s, %s, %s): 0", b.text, sum.text, list.text))
			missed = slices.DeleteFunc(missed, regexp.MustCompile("^"+b.fits+sum.fits+list.fits+"$").MatchString)
		}
		_, err := thorn.Read("f", []byte("type T = A | B bool function f x = case x of ("+strings.Join(arms, "; ")+")"))
		if verdicts[err == nil]++; (err == nil) != (len(missed) == 0) {
			t.Fatalf("the arms %v miss %v, but the error is %v", arms, missed, err)
		}
		if err == nil {
			return
		}
		// All that the message names must be missed.
		named := regexp.MustCompile(`cover \((\w+), ([\w ]+), (.*)\), and`).FindStringSubmatch(err.Error())
		if named[2] == "_" {
			named[2] = "__"
		}
		if named[3] == "_" {
			named[3] = "| _"
		}
		fits := strings.NewReplacer("true", "t", "false", "f", "A", "A-", "| _", ".*", "_", ".", "[", "", "]", "", ",", "", " ", "").Replace(strings.Join(named[1:], ""))
		fitting := slices.DeleteFunc(slices.Clone(values), func(v string) bool { return !regexp.MustCompile("^" + fits + "$").MatchString(v) })
		if len(fitting) == 0 || slices.ContainsFunc(fitting, func(v string) bool { return !slices.Contains(missed, v) }) {
			t.Fatalf("the arms %v miss only %v, but the error is %v", arms, missed, err)
		}
	})
	if len(verdicts) < 2 {
		t.Errorf("all cases had one verdict: %v", verdicts)
	}
}

func TestValidateCatchesDataThatProgramsBuild(t *testing.T) {
	a, one, stop := model.N("a"), &model.Number{Value: 1}, &model.Stop{}
	sending := func(e model.Expr) *model.Model { return defining(&model.Send{Channel: a, Data: e}) }
	carrying := func(t *model.Type) *model.Model {
		return &model.Model{Channels: []*model.ChannelDeclaration{{Names: []model.Name{a}, Carries: t}}}
	}
	stating := func(f model.Formula) *model.Model {
		m := claiming([]model.Term{stop}, model.Satisfies)
		m.Claims[0].Formula = f
		return m
	}
	tuple, list, negation := &model.Tuple{}, &model.Type{Kind: model.ListType}, &model.Negation{}
	tuple.Items, list.Parts, negation.Body = []model.Expr{tuple, tuple}, []*model.Type{list}, negation
	for _, c := range []struct {
		model *model.Model
		want  string
	}{
		{sending((*model.Tuple)(nil)), "has a nil expression"},
		{sending(&model.IfExpr{Test: one, Then: one}), "has a nil expression"},
		{sending(&a), "foreign type"},
		{sending(tuple), "nested more than 10,000 deep"},
		{sending(&model.Tuple{Items: []model.Expr{one}}), "a tuple of one item"},
		{sending(&model.ListExpr{Tail: a}), "a tail but no item"},
		{sending(&model.Range{From: one, To: one}), "a range outside par and choose"},
		{sending(&model.Operation{Operator: 99}), "unknown Operator(99)"},
		{sending(&model.Operation{Operator: model.Add}), "+ takes 2 arguments but is given 0"},
		{sending(&model.Number{Value: -1 << 63}), "past the limit"},
		{sending(&model.Construct{Name: model.N("A")}), "unknown constructor A"},
		{defining(&model.Case{Subject: one}), "a case with no arm"},
		{defining(&model.Choose{List: a, Body: stop}), "has a nil expression"},
		{defining(&model.Choice{Left: stop}), "has a nil term"},
		{carrying(nil), "nil or malformed"},
		{carrying(&model.Type{Kind: model.ChannelType}), "nil or malformed"},
		{carrying(list), "nested more than 10,000 deep"},
		{&model.Model{Functions: []*model.Function{nil}}, "is nil"},
		{&model.Model{Types: []*model.TypeDeclaration{{Name: a}}}, "constructors or be an alias"},
		{stating(nil), "and a formula"},
		{stating(negation), "nested more than 10,000 deep"},
		{stating(&model.Never{}), "has a nil path"},
		{stating(&model.Never{Path: &model.Action{Channel: a}}), "has a nil expression"},
		{stating(&model.Conjunction{}), "fewer than two parts"},
	} {
		if list := model.Errors(c.model.Validate()); len(list) != 1 || !strings.Contains(list[0].Message, c.want) {
			t.Errorf("got %v, want one error with %q", list, c.want)
		}
	}
}
