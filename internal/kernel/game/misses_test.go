package game_test

import (
	"testing"

	"thornx/internal/kernel/game"
	"thornx/internal/kernel/reduced"
	"thornx/model"
)

const declarations = `values m, n
variable P x, Q
channel digit : 0..3
channel number : int
channel pair : (value, value)
channel wide : channel 0..3
channel slim : channel 0..1
channel ask : (channel value, int)
function known x = x = m
`

// An answer is what the games are to find.
type answer uint8

const (
	// open says that they must find neither, though the claim is true or false.
	open answer = iota
	holds
	fails
)

func TestNearMissesOfRelations(t *testing.T) {
	for _, c := range []struct {
		why, claim string
		proved     bool
	}{
		{"packets that wait to leave are set aside", "new t. (a -> t | t -> b) ~~ a -> b", true},
		{"not if a receiver can take them", "a ! m | a ? x. b ! x ~~ a ! m | a ? x. new t. (t ! x | t ? y. a ? _. b ! y)", false},
		{"nor if a received channel may be theirs", "a ! m | k ? x. x ? y. b ! y <= a ! m | k ? x. x ? y. if x = a then 0 else b ! y", false},
		{"nor more of them than both sides have", "a ?* x. (b ! x | b ! x) <= a -> b", false},
		{"an endless supply cancels nothing", "new t. (t ! m | t => [t, b]) <= b ! m | b ! m", false},
		{"the right may keep packets back", "a -> b <= a => [b, c]", true},
		{"values are renamed on both sides at once", "a ? x. a ? y. g ? _. (b ! x | c ! y) ~~ a ? x. a ? y. g ? _. (b ! y | c ! x)", false},
		{"a value that is ignored on one side only counts", "a ? x. b ! x <= a ? x. b ! m", false},
		{"new values do not stand for a named one", "a ? x. (if x = m then b ! x) ~ a ? x. 0", false},
		{"nor for one that a function names", "a ? x. (if known x then b ! x) ~ a ? x. 0", false},
		{"nor for each other", "a ? x. a ? y. (if x = y then b ! x) ~ a ? x. a ? y. 0", false},
		{"nor within a tuple", "pair ? (x, y). (if x = y then b ! x) ~ pair ? _. 0", false},
		{"nor in a list", "a ? x. a ? y. (if elem x [y] then b ! x) ~~ a ? x. a ? y. 0", false},
		{"a comparison counts behind a confluent move", "a ? x. a ? y. new t. (t ! x | t ? z. if z = y then b ! z) ~~ a ? x. a ? y. 0", false},
		{"equal values are interchangeable", "a ? x. a ? y. (if x = y then b ! x) ~ a ? x. a ? y. (if x = y then b ! y)", true},
		{"a predicate may fail", "a ? x. (if valid x then b ! x) ~~ a ? x. b ! x", false},
		{"each number of a range is sent", "digit ? i. (if i = 3 then b ! m) ~~ digit ? i. 0", false},
		{"and no other", "digit ? i. (if i = 4 then b ! m) ~~ digit ? i. 0", true},
		{"a sample proves nothing", "number ? i. (if i * i = 144 then b ! m) ~~ number ? i. 0", false},
		{"unless it is ignored", "number ? i. new t. (t ! m | t -> b) ~~ number ? i. b ! m", true},
		{"a new channel is no known one", "new c. k ! c ~ k ! a", false},
		{"two new channels are not one", "new c. (k ! c | k ! c) ~ new c d. (k ! c | k ! d)", false},
		{"a channel that only one side holds is still known", "k ? x. k ! x <= k ? x. new c. k ! c", false},
		{"received channels may be equal", "k ? x. k ? y. (x ! m | y ? _. b ! m) <= k ? x. k ? y. (if x = y then 0 else (x ! m | y ? _. b ! m))", false},
		{"met channels are renamed", "new t. (k -> t | t ?* x. x ! m) ~~ k ?* x. x ! m", true},
		{"a channel that nobody holds keeps its bounds", "new c. wide ! c | slim ? x. x ? i. (if i = 3 then b ! m) ~~ new c. wide ! c | slim ? x. x ? i. 0", false},
		{"in traces too", "new c. wide ! c | slim ? x. x ? i. (if i = 3 then b ! m) <= new c. wide ! c | slim ? x. x ? i. 0", false},
		{"a variable has moves", "a ? x. P x ~~ a ? x. 0", false},
		{"so has a list", "a => xs <= lose a", false},
		{"a variable that never starts has none", "new t. t ? x. P x ~ 0", true},
		{"a strong claim sees a confluent move", "new t. (t ! m | t ? x. b ! x) ~ b ! m", false},
		{"and a loss", "new t. (t ! m | t ! m | duplose t) ~ new t. (t ! m | duplose t)", false},
		{"traces need no simulation", "a ? x. (b ! m (+) c ! m) <= a ? x. b ! m (+) a ? x. c ! m", true},
		{"but bisimilarity does", "a ? x. (b ! m (+) c ! m) ~~ a ? x. b ! m (+) a ? x. c ! m", false},
		{"silent moves for ever are no answer", "b ! m ~~ new t. (t ! m | t -> t | t ?* x. t ! n | t ? x. if x = v then b ! m)", false},
	} {
		if ways := lay(t, declarations+"claim c: "+c.claim).proofs(); (ways != nil) != c.proved {
			t.Errorf("%s: %s is proved by %v", c.why, c.claim, ways)
		}
	}
}

func TestNearMissesOfFormulas(t *testing.T) {
	for _, c := range []struct {
		why, claim string
		want       answer
	}{
		{"a channel that the text lacks can be sent", "k ? x. x ! m | par z <- []. k ! c |= [[k ? c]] false", fails},
		{"where the formula leaves it open too", "k ? x. x ! m | par z <- []. k ! c |= never c ! _", fails},
		{"a value that only the formula names is sent", "a -> b |= never b ! w", fails},
		{"one that it does not name is too", "a -> b |= never a ? _, not (a ? _ | b ! m | b ! v1)", fails},
		{"one value does not stand for two that are compared", "a ? x. a ? y. (if x = y then 0 else b ! m) |= never b ! m", fails},
		{"nor for a named one", "a ? x. (if known x then b ! n) |= never b ! n", fails},
		{"a channel that nobody holds keeps its bounds", "new c. wide ! c | slim ? x. x ? i. (if i = 3 then b ! m) |= never b ! _", open},
		{"met channels are numbered in order", "new c d. (k ! c | k ! d | d ! m) |= <<k ! f1, k ! f2, f2 ! m>> true and not <<k ! f1, k ! f1>> true", holds},
		{"and can be sent back", "new c. k ! c | l ? x. x ! m |= [[k ! f1, l ? f1]] <<f1 ! m>> true", holds},
		{"a sample proves nothing", "number ?* i. (if i * i = 144 then b ! m) |= never b ! m", open},
		{"a number that is spelt out is no sample", "number ? i. (if i * i = 144 then b ! m) |= [[number ? 12]] <<b ! m>> true", holds},
		{"beside a met channel too", "ask ? (r, i). (if i = 7 then r ! m) |= [[ask ? (f1, 7)]] <<f1 ! m>> true", holds},
		{"which must be the next one", "ask ? (r, i). r ! m |= <<ask ? (f2, 7)>> true", fails},
		{"a number outside the range is never sent", "digit ? i. 0 |= <<digit ? 4>> true", fails},
		{"a variable may do anything", "a ? x. P x | b ? x. 0 |= never b ! _", open},
		{"or nothing", "a ? x. P x |= <<a ? _, any>> true", open},
		{"a diamond cannot put its end off for ever", "lose a | new t. t -> b |= <<any*, b ! _>> true", fails},
		{"a box can", "lose a |= [[any*]] <<a ? m>> true", holds},
		{"a count that grows is covered", "a -> b |= always [[a ? m]] <<b ! m>> true", holds},
		{"a lower bound is no exact count", "a -> b |= never b ! m, b ! m, b ! m, b ! m", fails},
		{"a packet that may be there is not sure to be", "a -> b |= [[a ? m, any*]] <<b ! m>> true", fails},
		{"packets that can be lost can all be", "a -> b | lose b |= always <<tau>> [[b ! _]] false", holds},
		{"others cannot", "a -> b |= always <<tau>> [[b ! _]] false", fails},
		{"nor can an endless supply", "new t. (t ! m | t => [t, b]) | lose b |= <<tau>> [[b ! _]] false", fails},
		{"an abundant packet may be the last", "b ! m | duplose b |= [[b ! m]] <<b ! m>> true", fails},
		{"and may be one of many", "b ! m | duplose b |= <<b ! m, b ! m, b ! m>> true", holds},
	} {
		b := lay(t, declarations+"claim c: "+c.claim)
		if proved, refuted := b.shows(true), b.shows(false); proved != (c.want == holds) || refuted != (c.want == fails) {
			t.Errorf("%s: %s is proved: %t, refuted: %t", c.why, c.claim, proved, refuted)
		}
	}
}

func TestACoverTeachesTheObserverNoChannel(t *testing.T) {
	// The first channel that the observer sends is f1, whatever a token that is not there may hold.
	b := lay(t, "claim c: k ?* x. x ? _. 0 |= <<not k ? f1>> true")
	a, system := b.formulaArena(true), b.System(0)
	input := b.Visible(nil, 0, system.Start(), nil)[0]
	inputs := b.Visible(nil, 0, system.Start(), b.Learn(nil, system.Action(input)))
	wide, err := system.Enter([]reduced.Token{{ID: system.Products(inputs[len(inputs)-1])[0].ID, More: true}})
	if err != nil || !system.Covers(wide, system.Start()) {
		t.Fatal("there is no cover", err)
	}
	cover := a.At(game.Root, wide)
	for choice := range a.Degree(cover) + 1 {
		s := game.Strategy{Choices: make([]int32, cover+1), Covers: map[game.Node]game.Node{game.Root: cover}}
		s.Choices[cover] = int32(choice)
		if _, err := a.Check(s); err == nil {
			t.Errorf("option %d wins", choice)
		}
	}
}

// No reader has typed a witness. The sides differ only if the observer sends what their channel does not carry.
func TestAWitnessSendsOnlyWhatItsChannelCarries(t *testing.T) {
	b := lay(t, "claim c: a ? (n, k). (b ! (n + 0) | k ! m) ~~ a ? (n, k). (b ! n | k ! m)")
	for _, c := range []struct {
		sent     []model.Expr
		sendable bool
	}{
		{[]model.Expr{&model.Number{Value: 70}, model.N("f1")}, true},
		{[]model.Expr{&model.Bool{Value: true}, model.N("f1")}, false},
		{[]model.Expr{model.N("m"), model.N("f1")}, false},
		{[]model.Expr{&model.Number{Value: 70}, model.N("b")}, false},
		{[]model.Expr{&model.Number{Value: 70}, model.N("f1"), model.N("f1")}, false},
	} {
		input := &model.Action{Channel: model.N("a"), Input: true, Value: &model.Tuple{Items: c.sent}}
		b.step.Formula = &model.Diamond{Path: input, Body: &model.Truth{Value: true}}
		if b.shows(true) != c.sendable {
			t.Errorf("%s is sendable: want %t", model.FormatPath(input, model.ASCII), c.sendable)
		}
	}
}
