package certificate_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"iter"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"thornx/import/thorn"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
	"thornx/internal/kernel/net"
	"thornx/internal/prove"
	"thornx/internal/prove/control"
	"thornx/internal/prove/derive"
	"thornx/internal/prove/exhaust"
	"thornx/internal/prove/sums"
	"thornx/internal/prove/upto"
	"thornx/internal/testkit/processtest"
)

// A nearMiss has a true claim, left and right, and a false one between left and wrong.
// The three terms are in one universe, so that a proof of the first is well formed for the second.
type nearMiss struct {
	relation           certificate.Relation
	left, right, wrong string
	find               func(*testing.T, *certificate.Goal) certificate.Certificate
}

var quickProvers = []prove.Prover{upto.NormalForm{}, upto.Context{}, sums.Prover{}, upto.Expansion{}, control.Prover{}}

func by(p prove.Prover) func(*testing.T, *certificate.Goal) certificate.Certificate {
	return func(t *testing.T, g *certificate.Goal) certificate.Certificate {
		return p.Prove(t.Context(), prove.Task{Goal: g, Size: g.Size(), Provers: quickProvers}).Certificate
	}
}

// byRule starts with the given rule, and proves its premises in any way.
func byRule(rule func(*certificate.Goal) certificate.Inference) func(*testing.T, *certificate.Goal) certificate.Certificate {
	return func(t *testing.T, g *certificate.Goal) certificate.Certificate {
		d := &certificate.Derivation{Rule: rule(g)}
		premises, err := g.Premises(d.Rule)
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range premises {
			proof := prove.Task{Goal: p, Size: p.Size(), Provers: quickProvers}.Any(t.Context()).Certificate
			if proof == nil {
				proof = by(derive.Prover{})(t, p)
			}
			d.Proofs = append(d.Proofs, proof)
		}
		return d
	}
}

func just(rule certificate.Inference) func(*testing.T, *certificate.Goal) certificate.Certificate {
	return byRule(func(*certificate.Goal) certificate.Inference { return rule })
}

const (
	strong = certificate.Strong
	weak   = certificate.Weak
	hop    = "new t. (t ! m | t ? x. a ! x)"
)

const declarations = "values m variable Q type Box = Empty | Full value function box x = Full x function flip b = if b then false else true"

var nearMisses = []nearMiss{
	{strong, "a ?* x. b ! x", "a ? x. (b ! x | a -> b)", "a ? x. b ! x", by(upto.Context{})},
	{weak, "a ? x. new t. (t ! x | t ? y. b ! y)", "a ? x. b ! x", "a ? x. 0", by(upto.Expansion{})},
	{weak, "a ?* x. new t. (t ! x | t ? y. b ! (y, 1))", "a ?* x. b ! (x, 1)", "a ?* x. b ! (x, 2)", by(upto.Expansion{})},
	{weak, "a ?* x. b ! (flip (x = m), x)", "new t. (a -> t | t ?* x. b ! (x != m, x))", "a ?* x. b ! (true, x)", by(sums.Prover{})},
	{weak, "a ? x. new t. (t ! x | t ? y. b ! (box y))", "a ? x. b ! (box x)", "a ? x. b ! Empty", by(upto.Expansion{})},
	{weak, "b ! (m, 1)", "new t. (t ! (m, 1) | t -> b)", "b ! (m, 2)", by(upto.Context{})},
	{weak, "new t. (t ! m | t -> b)", "b ! m", "0", by(sums.Prover{})},
	{weak, hop + " | c ? z. b ! z", "a ! m | c ? z. b ! z", "a ! m", by(exhaust.Prover{States: 1000})},
	{strong, "a ? x. if x = m then b ! x else c ! x", "a ? x. if x = m then b ! m else c ! x", "a ? x. if x = m then b ! m", by(upto.Context{})},
	{certificate.Simulation, "c ? z. b ! z", "c ? z. (b ! z | a ! m)", "0", by(exhaust.Prover{States: 1000})},
	{certificate.Simulation, "a ? x. b ! x", "a -> b", "lose a", by(upto.Context{})},
	{weak, "new h t u d. (a -> h | h -> t | duplose t | t <-> u | u => [b, d])", "new t. (a -> t | duplose t | t -> b)", "new t. (a -> t | dup t | t -> b)", by(sums.Prover{})},
	{weak, "new k l. (a -> k | k => [k, l] | lose l | l -> b)", "new k. (a -> k | k => [k, b])", "new k. (a -> k | k => [b, b])", by(control.Prover{})},
	{weak, "new k. (k ! m | a ?* x. k ? _. (b ! x | k ! m))", "a -> b", "a ? x. b ! x", by(control.Prover{})},
	{weak, "a => bs | par b <- bs. lose b | lose a", "a => bs | par b <- bs. lose b", "a => bs", by(upto.Expansion{})},
	{weak, "new t. (t ! m | a ? x. t ? _. new k l. (k ! x | k => [k, l] | lose l | l ? y. (b ! y | t ! m)))", "a ? x. b ! x", "a ? x. b ! m", by(derive.Prover{})},
	{weak, "Q | " + hop, "Q | a ! m", "a ! m", byRule(func(g *certificate.Goal) certificate.Inference {
		start := g.Start()
		common := start[0].Meet(start[1])
		return certificate.Parallel{Context: common, Pairs: []certificate.Pair{{start[0].Minus(common), start[1].Minus(common)}}}
	})},
	{weak, "new k. (b ! k | k ? z. " + hop + ")", "new k. (b ! k | k ? z. a ! m)", "new k. (b ! k | k ? z. 0)", byRule(func(g *certificate.Goal) certificate.Inference {
		return certificate.Restriction{{{Molecule: g.Start()[0][0].ID}, {Molecule: g.Start()[1][0].ID}}}
	})},
	{weak, hop, "a ! m", "0", byRule(func(g *certificate.Goal) certificate.Inference {
		return certificate.Settling{calculus.MovesOf(slices.Collect(g.U.Inert(g.Start()[0])))}
	})},
	{weak, "b ? z. " + hop, "b ? z. a ! m", "b ?* z. a ! m", just(certificate.Prefix{})},
	{weak, "new t. (a -> t | t -> b)", "a -> b", "lose a", just(certificate.Inlining)},
	{weak, "new t. (t ! m | t ? x. Q)", "Q", "Q | Q", just(certificate.Triggering{})},
	{weak, "par a <- bs. " + hop, "par a <- bs. a ! m", "par a <- bs. 0", just(certificate.Itemwise{List: "bs"})},
	{weak, "par a <- bs. " + hop, "par a <- bs. a ! m", "0", just(certificate.Induction{List: "bs"})},
}

// prepare returns the goal of the true claim, and both claims.
func (c nearMiss) prepare(t *testing.T) (g *certificate.Goal, truth, falsehood *certificate.Claim) {
	t.Helper()
	m, err := thorn.Read("test.thorn", []byte(declarations+" claim c: "+c.left+" ~~ "+c.right+" ~~ "+c.wrong))
	if err != nil {
		t.Fatal(err)
	}
	family, err := space.NewFamily(nil, m, true, m.Claims[0].Terms...)
	if err != nil {
		t.Fatal(err)
	}
	all := family.Schema()
	goal := func(right int) *certificate.Goal {
		return &certificate.Goal{U: all.U, Blocks: []calculus.Block{all.Blocks[0], all.Blocks[right]}, Relation: c.relation}
	}
	return goal(1), certificate.NewClaim(goal(1)), certificate.NewClaim(goal(2))
}

// TestEveryFieldIsMutated changes each field of a proof of each kind, its table included.
// None may prove the false claim, and some change to each field must spoil the true one.
func TestEveryFieldIsMutated(t *testing.T) {
	mutated, spoilt, kinds := map[string]bool{}, map[string]bool{}, map[string]bool{}
	random := rand.New(rand.NewPCG(2, 0))
	for _, c := range nearMisses {
		g, truth, falsehood := c.prepare(t)
		cert := c.find(t, g)
		proof := truth.Proof(g.U, cert)
		if err := truth.Check(t.Context(), proof); err != nil {
			t.Fatalf("%s against %s: %v", c.left, c.right, err)
		}
		visit(reflect.ValueOf(cert), func(v reflect.Value) { kinds[v.Type().Name()] = true })
		for field, mutant := range mutants(proof, random) {
			if falsehood.Check(t.Context(), mutant) == nil {
				t.Errorf("a change to %s relates %s to %s", field, c.left, c.wrong)
			}
			mutated[field] = true
			spoilt[field] = spoilt[field] || truth.Check(t.Context(), mutant) != nil
		}
	}
	// These serve the reader alone.
	harmless := []string{"Replacement.Lemma", "Part.Sugar", "TableName.Text"}
	for field := range mutated {
		if !spoilt[field] && !slices.Contains(harmless, field) {
			t.Errorf("no change to %s is ever noticed", field)
		}
	}
	for _, kind := range kindsInSource(t) {
		if !kinds[kind] {
			t.Errorf("no proof has a %s", kind)
		}
	}
}

// mutants leaves a large table alone, which is mostly what failed searches have left there.
func mutants(p certificate.Proof, random *rand.Rand) iter.Seq2[string, certificate.Proof] {
	if len(p.Table.Molecules) <= 30 {
		return processtest.Mutants(p, 24, random)
	}
	return func(yield func(string, certificate.Proof) bool) {
		for field, cert := range processtest.Mutants(p.Certificate, 8, random) {
			if !yield(field, certificate.Proof{Certificate: cert, Table: p.Table}) {
				return
			}
		}
	}
}

// kindsInSource lists the types of this package that are certificates or rules.
func kindsInSource(t *testing.T) (kinds []string) {
	paths, _ := filepath.Glob("*.go")
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, d := range file.Decls {
			if f, ok := d.(*ast.FuncDecl); ok && f.Recv != nil && slices.Contains([]string{"check", "premises", "apply"}, f.Name.Name) {
				ast.Inspect(f.Recv.List[0].Type, func(n ast.Node) bool {
					if name, ok := n.(*ast.Ident); ok && name.Name != "Goal" {
						kinds = append(kinds, name.Name)
					}
					return true
				})
			}
		}
	}
	if len(kinds) == 0 {
		t.Fatal("the source has no kinds")
	}
	return kinds
}

// visit calls f on all that v leads to, unexported fields included, innermost first.
// It stays out of the model and the budget, which a search is not handed.
func visit(v reflect.Value, f func(reflect.Value)) {
	seen := map[unsafe.Pointer]bool{}
	var walk func(reflect.Value)
	walk = func(v reflect.Value) {
		if path := v.Type().PkgPath(); path == "thornx/model" || strings.HasSuffix(path, "/budget") {
			return
		}
		if v.CanAddr() {
			v = reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
		}
		switch v.Kind() {
		case reflect.Pointer, reflect.Interface:
			if !v.IsNil() && (v.Kind() == reflect.Interface || !seen[v.UnsafePointer()]) {
				if v.Kind() == reflect.Pointer {
					seen[v.UnsafePointer()] = true
				}
				walk(v.Elem())
			}
		case reflect.Struct:
			for i := range v.NumField() {
				walk(v.Field(i))
			}
		case reflect.Slice, reflect.Array:
			for i := range v.Len() {
				walk(v.Index(i))
			}
		case reflect.Map:
			for _, entry := range v.Seq2() {
				walk(entry)
			}
		default:
		}
		f(v)
	}
	walk(v)
}

// vandalise wipes all that x leads to.
func vandalise[T any](x *T) {
	visit(reflect.ValueOf(x), func(v reflect.Value) {
		if v.Kind() == reflect.Map && v.CanInterface() {
			v.Clear()
		} else if v.CanSet() {
			v.SetZero()
		}
	})
}

// TestAVandalChangesNoVerdict wipes all that a search has seen, once it has given its proof.
func TestAVandalChangesNoVerdict(t *testing.T) {
	nothing := certificate.Proof{Certificate: &certificate.Bisimulation{}}
	for _, c := range nearMisses {
		g, truth, falsehood := c.prepare(t)
		proof := truth.Proof(g.U, c.find(t, g))
		proof.Certificate = processtest.Copy(proof.Certificate)
		handed := []*certificate.Goal{g, truth.Goal(t.Context()), falsehood.Goal(t.Context())}
		for _, g := range handed {
			vandalise(g)
		}
		if err := truth.Check(t.Context(), proof); err != nil {
			t.Errorf("%s against %s: %v", c.left, c.right, err)
		}
		if falsehood.Check(t.Context(), proof) == nil || falsehood.Check(t.Context(), nothing) == nil {
			t.Errorf("%s is related to %s", c.left, c.wrong)
		}
	}
}

// A search that spoils its own universe first proves what it likes there, and nothing to the kernel.
func TestAProofOfAnotherGoalIsRejected(t *testing.T) {
	for name, spoil := range map[string]func(*certificate.Goal){
		"the blocks": func(g *certificate.Goal) { g.Blocks[0] = g.Blocks[1] },
		"a part":     func(g *certificate.Goal) { *g.Blocks[0].Parts[0] = *g.Blocks[1].Parts[0] },
		"the start":  func(g *certificate.Goal) { copy(g.Start()[0], g.Start()[1]) },
		"a molecule": func(g *certificate.Goal) {
			g.U.Molecule(g.Start()[0][0].ID).Atoms = g.U.Molecule(g.Start()[1][0].ID).Atoms
		},
		"a move": func(g *certificate.Goal) {
			for _, p := range g.Start() {
				for r := range g.U.Moves(p, g.U.Knowing(nil, g.Start()[0], g.Start()[1])) {
					r.Put = multiset.Multiset{}
				}
			}
		},
	} {
		p := problem(t, "a ? x. b ! x ~ a ? x. c ! x")
		claim := certificate.NewClaim(p.Goal)
		spoil(p.Goal)
		cert := prove.Task{Goal: p.Goal, Size: p.Size, Provers: quickProvers}.Any(t.Context()).Certificate
		if cert == nil {
			t.Errorf("%s: the search is not misled", name)
		} else if claim.Check(t.Context(), claim.Proof(p.U, cert)) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

func TestASearchForSumsCannotChangeTheNets(t *testing.T) {
	for claim, holds := range map[string]bool{"new t. (a -> t | t -> b) ~~ a -> b": true, "a -> b ~~ a -> c": false} {
		p := problem(t, claim)
		cert, err := p.BySums(func(left, right net.Plain) *certificate.Sums {
			if !holds {
				copy(right.Rules, left.Rules)
			}
			cert, _ := sums.Search(p.U.Budget, p.Relation, left, right)
			if cert == nil {
				t.Fatalf("%s: the search finds nothing", claim)
			}
			cert = processtest.Copy(cert)
			vandalise(&[2]net.Plain{left, right})
			return cert
		})
		if (cert != nil) != holds || (err == nil) != holds {
			t.Errorf("%s: got %v", claim, err)
		}
	}
}
