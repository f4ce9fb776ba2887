package model_test

import (
	"fmt"
	"strings"
	"testing"

	"thornx/internal/testkit/modeltest"
	"thornx/model"
)

func TestMain(m *testing.M) { modeltest.Main(m) }

func defining(body model.Term) *model.Model {
	return &model.Model{Processes: []*model.Process{{Name: model.N("p"), Body: body}}}
}

func claiming(terms []model.Term, relations ...model.Relation) *model.Model {
	return &model.Model{Claims: []*model.Claim{{Name: model.N("c"), Terms: terms, Relations: relations}}}
}

type foreign struct{ *model.Stop }

func TestValidateCatchesWhatProgramsBuild(t *testing.T) {
	a, stop := model.N("a"), &model.Stop{}
	losing := func(name string) *model.Model { return defining(&model.Loser{Channel: model.N(name)}) }
	passing := func(arg model.Argument) *model.Model {
		m := defining(&model.Call{Name: model.N("P"), Args: []model.Argument{arg}})
		m.Variables = []model.Variable{{Name: model.N("P"), Params: []model.Name{a}}}
		return m
	}
	branchingCycle := &model.Parallel{}
	branchingCycle.Parts = []model.Term{branchingCycle, branchingCycle}
	restrictionCycle := &model.Restriction{Binders: []model.Name{a}}
	restrictionCycle.Body = restrictionCycle
	var shared model.Term = &model.Distributor{Source: a, Targets: model.List{Items: []model.Name{a, a, a, a, a, a, a, a}}}
	for range 80 {
		shared = model.Par(shared, shared)
	}

	for _, c := range []struct {
		model *model.Model
		want  string
	}{
		{nil, "the model is nil"},
		{&model.Model{Processes: []*model.Process{nil}}, "process 1 of the model is nil"},
		{&model.Model{Claims: []*model.Claim{nil}}, "claim 1 of the model is nil"},
		{defining(nil), "process p has a nil term"},
		{defining((*model.Send)(nil)), "has a nil term"},
		{defining(&model.Condition{Left: a, Right: a, Then: stop, Else: (*model.Stop)(nil)}), "has a nil term"},
		{defining(foreign{}), "foreign type"},
		{defining(&model.Parallel{Parts: []model.Term{stop}}), "fewer than two parts"},
		{defining(&model.Restriction{Body: stop}), "no binder"},
		{defining(branchingCycle), "nested more than 10,000 deep"},
		{defining(restrictionCycle), "nested more than 500,000 deep"},
		{defining(shared), "past the limit of 50,000,000"},
		{defining(model.Par(&model.Distributor{Source: a, Targets: model.List{Rest: &a}}, stop)), "a is a channel, but here it must be a list"},
		{losing(""), `"" is not a name`},
		{losing("../a"), "is not a name"},
		{losing("a b"), "is not a name"},
		{losing("a\xff"), "is not a name"},
		{losing("1a"), "is not a name"},
		{losing("ν"), "ν is a keyword"},
		{losing("e\u0301"), `must be spelt "\u00e9"`},
		{losing("_"), "_ can only be a binder"},
		{passing(nil), "neither a Name nor a List"},
		{passing(&a), "neither a Name nor a List"},
		{claiming(nil), "has 0 terms and 0 relations"},
		{claiming([]model.Term{stop, stop}), "has 2 terms and 0 relations"},
		{claiming([]model.Term{stop, stop}, 8), "unknown relation 8"},
	} {
		err := c.model.Validate()
		if list := model.Errors(err); len(list) != 1 || !strings.Contains(list[0].Message, c.want) {
			t.Errorf("got %v, want one error with %q", err, c.want)
		} else if isLimit := strings.Contains(list[0].Message, "the limit"); list[0].TooLarge != isLimit {
			t.Errorf("%v: TooLarge is %t", err, list[0].TooLarge)
		}
	}
}

func TestLookupFollowsChanges(t *testing.T) {
	m := &model.Model{}
	for i := range 3 {
		name := fmt.Sprint("p", i)
		if m.Process(name) != nil || m.Claim(name) != nil {
			t.Fatalf("found %s before it was added", name)
		}
		p, c := &model.Process{Name: model.N(name)}, &model.Claim{Name: model.N(name)}
		m.Processes, m.Claims = append([]*model.Process{p}, m.Processes...), append(m.Claims, c)
		if m.Process(name) != p || m.Claim(name) != c || m.Process("p0") != m.Processes[i] {
			t.Fatalf("lost %s or p0", name)
		}
	}
	m.Processes, m.Variables = nil, []model.Variable{{Name: model.N("p0")}}
	if m.Process("p0") != nil || m.Variable("p0") != &m.Variables[0] {
		t.Error("p0 is still a process")
	}
}

func TestSuggest(t *testing.T) {
	candidates := []string{"relay", "relaying", "node", "P"}
	for typed, want := range map[string]string{"rleay": "relay", "RELAY": "relay", "relayin": "relaying", "p": "P", "Q": "", "ring": ""} {
		if got := model.Suggest(typed, candidates); got != want {
			t.Errorf("%s: got %q, want %q", typed, got, want)
		}
	}
}
