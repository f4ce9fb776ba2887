package model_test

import (
	"fmt"
	"log"

	"thornx/model"
)

func Example() {
	a, b, t := model.N("a"), model.N("b"), model.N("t")
	relay := &model.Process{Name: model.N("relay"), Params: []model.Name{a, b}, Body: &model.Restriction{
		Binders: []model.Name{t},
		Body:    model.Par(&model.Bridge{Source: a, Target: t}, &model.Bridge{Source: t, Target: b}),
	}}
	hop := &model.Claim{
		Name:      model.N("hop"),
		Terms:     []model.Term{&model.Call{Name: relay.Name, Args: []model.Argument{a, b}}, &model.Bridge{Source: a, Target: b}},
		Relations: []model.Relation{model.Weak},
	}
	m := &model.Model{Processes: []*model.Process{relay}, Claims: []*model.Claim{hop}}
	if err := m.Validate(); err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Format(relay.Body, model.Unicode))
	fmt.Println(hop.Format(model.ASCII))
	// Output:
	// ν t. (a → t ∥ t → b)
	// relay a b ~~ a -> b
}

func ExampleModel_Sorts() {
	a, r, x := model.N("a"), model.N("r"), model.N("x")
	server := &model.Receive{Channel: a, Binder: r, Body: &model.Send{Channel: r, Value: x}}
	sorts, err := new(model.Model).Sorts(server)
	if err != nil {
		log.Fatal(err)
	}
	for _, name := range sorts.Free {
		fmt.Println(name, sorts.Of[name].Level)
	}
	// Output:
	// a 2
	// x 0
}

func ExampleModel_Validate() {
	m := &model.Model{Processes: []*model.Process{
		{Name: model.N("leak"), Body: &model.Loser{Channel: model.N("new")}},
		{Name: model.N("system"), Body: &model.Call{Name: model.N("leek")}},
	}}
	for _, e := range model.Errors(m.Validate()) {
		fmt.Println(e)
	}
	// Output:
	// new is a keyword and cannot be a name
	// unknown process leek; did you mean leak?
}

func ExampleScanWord() {
	fmt.Println(model.ScanWord("𝑙⇩0 → b"))
	// Output: l₀ 8
}
