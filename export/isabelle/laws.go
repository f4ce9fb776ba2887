package isabelle

import (
	"thornx/internal/term"
	"thornx/verify"
)

const (
	// lawLimit bounds the expanded size of a term that is matched against laws.
	lawLimit = 20_000
	// maxDifference bounds the atoms in which two terms may differ, and maxScopes
	// the nested restrictions that are entered.
	maxDifference = 32
	maxScopes     = 8
)

type keyer struct{ *term.Keys }

// constructs holds the words by which upstream's laws name the constructs.
var constructs = map[term.Op]fact{
	term.Send: "send", term.Receive: "receive", term.Repeat: "repeated_receive", term.Distributor: "distributor",
	term.Bridge: "unidirectional_bridge", term.TwoWay: "bidirectional_bridge",
	term.Loser: "loss", term.Duplicator: "duplication", term.Duploser: "duploss",
}

// lawsFor returns the facts from which the bisimilarity of two expanded terms
// follows by at most one law beside the structural ones, or nil.
func lawsFor(left, right *term.Term, weak bool) []fact {
	k := keyer{term.NewKeys()}
	for _, sides := range [][2]*term.Term{{left, right}, {right, left}} {
		if law := k.structuralLaw(sides[0], sides[1]); law != "" {
			return []fact{law}
		}
	}
	return k.lawsInContext(left, right, weak, maxScopes)
}

// alikeButForScopes reports whether two expanded terms have the same parts, once
// restrictions are dropped and all restricted channels taken for one.
func alikeButForScopes(left, right *term.Term) bool {
	k, private := keyer{term.NewKeys()}, &term.Name{}
	s := term.Substitution{Names: map[*term.Name]term.Argument{}}
	var unscoped func(t *term.Term) *term.Term
	unscoped = func(t *term.Term) *term.Term {
		if t.Op == term.Restriction {
			for _, b := range t.Binders {
				s.Names[b] = term.Argument{Name: private}
			}
			return unscoped(t.Parts[0])
		}
		result := *t
		result.Parts = make([]*term.Term, len(t.Parts))
		for i, part := range t.Parts {
			result.Parts[i] = unscoped(part)
		}
		return &result
	}
	return k.Normal(s.Apply(unscoped(left))) == k.Normal(s.Apply(unscoped(right)))
}

// structuralLaw names the member of thorn_simps that reads left ∼ right.
func (k keyer) structuralLaw(left, right *term.Term) fact {
	is := func(t *term.Term) bool { return k.Literal(t) == k.Literal(right) }
	if left.Op == term.Restriction {
		a, inner := left.Peel(1)
		if is(inner) {
			return "scope_redundancy"
		}
		if inner.Op == term.Restriction {
			if b, body := inner.Peel(1); is(term.New(body, b[0], a[0])) {
				return "new_channel_scope_extension"
			}
		}
	}
	if left.Op != term.Parallel || is(left) {
		return ""
	}
	p, q, _ := left.Halves()
	switch {
	case is(p) && is(q) && (p.IsServer() || p.Op == term.TwoWay || p.Op == term.Duploser):
		return constructs[p.Op] + "_idempotency"
	case p.Op == term.Stop && is(q):
		return "parallel_left_identity"
	case q.Op == term.Stop && is(p):
		return "parallel_right_identity"
	case is(term.Par(q, p)):
		return "parallel_commutativity"
	case p.Op == term.Parallel && is(term.Par(p.Parts[0], term.Par(p.Parts[1:]...), q)):
		return "parallel_associativity"
	}
	return ""
}

func (k keyer) lawsInContext(left, right *term.Term, weak bool, scopes int) []fact {
	l, r := k.Bag(left), k.Bag(right)
	onlyLeft, onlyRight := l.Without(r), r.Without(l)
	switch difference := len(onlyLeft) + len(onlyRight); {
	case difference == 0:
		return []fact{structuralLaws}
	case difference > maxDifference:
		return nil
	}
	for _, m := range []*matcher{k.matcher(l, r, weak), k.matcher(r, l, weak)} {
		if law := m.match(); law != "" {
			return []fact{law, structuralLaws}
		}
	}
	if scopes == 0 || len(onlyLeft) != 1 || len(onlyRight) != 1 ||
		onlyLeft[0].Op != term.Restriction || onlyRight[0].Op != term.Restriction {
		return nil
	}
	// The sides differ only inside one scope, which can be extended over the rest.
	n := min(len(onlyLeft[0].Binders), len(onlyRight[0].Binders))
	leftBinders, leftBody := onlyLeft[0].Peel(n)
	rightBinders, rightBody := onlyRight[0].Peel(n)
	for i, b := range rightBinders {
		rightBody = term.Replace(rightBody, b, leftBinders[i])
	}
	common := l.Without(onlyLeft).Term()
	return k.lawsInContext(term.Par(common, leftBody), term.Par(common, rightBody), weak, scopes-1)
}

// A matcher looks for a law that rewrites source to target.
type matcher struct {
	keyer
	source, target     term.Bag
	lost, gained       term.Bag
	inSource, inTarget map[term.Key]int
	weak               bool
	found              fact
}

func (k keyer) matcher(source, target term.Bag, weak bool) *matcher {
	return &matcher{
		keyer: k, source: source, target: target, weak: weak,
		lost: source.Without(target), gained: target.Without(source),
		inSource: source.Counts(), inTarget: target.Counts(),
	}
}

func (m *matcher) match() fact {
	for _, x := range m.lost {
		m.strongLaws(x.Term)
		if m.weak {
			m.weakLaws(x.Term)
		}
	}
	return m.found
}

// try accepts the law if its instance context ∥ from ≈ context ∥ to, in a
// further parallel context, is the step from source to target.
func (m *matcher) try(law fact, context, from, to *term.Term) {
	if m.found != "" || !m.within(term.Par(context, from), m.inSource) || !m.within(term.Par(context, to), m.inTarget) {
		return
	}
	if m.Normal(term.Par(m.source.Term(), to)) == m.Normal(term.Par(m.target.Term(), from)) {
		m.found = law
	}
}

func (m *matcher) within(t *term.Term, side map[term.Key]int) bool {
	for k, count := range m.Bag(t).Counts() {
		if side[k] < count {
			return false
		}
	}
	return true
}

func (m *matcher) strongLaws(x *term.Term) {
	if x.Op == term.Receive && x.Parts[0].Op == term.Restriction {
		scope, receiver := x.Parts[0], *x
		receiver.Parts = scope.Parts
		m.try("receive_scope_extension", term.Par(), x, term.New(&receiver, scope.Binders...))
	}
	if !x.IsServer() {
		return
	}
	server := x.AsRepeat(&term.Name{}, &term.Name{})
	with := func(o term.Op, body *term.Term) *term.Term {
		return term.Input(o, x.A, server.Binders[0], body)
	}
	m.try("repeated_receive_family_expansion", term.Par(), x, with(term.Receive, term.Par(server.Parts[0], x)))
	body := m.Bag(server.Parts[0])
	for _, inner := range body.Servers() {
		if m.inSource[inner.Key] == 0 || len(body) > maxDifference {
			continue
		}
		// A bag holds ¤* and ↔ in halves.
		wholes := []*term.Term{inner.Term, term.On(term.Duploser, inner.A)}
		if b, ok := bridgeTarget(inner.Term); ok {
			wholes = append(wholes, term.Link(term.TwoWay, inner.A, b))
		}
		for _, whole := range wholes {
			if m.within(whole, body.Counts()) {
				rest := body.Without(m.Bag(whole)).Term()
				m.try("inner_"+constructs[whole.Op]+"_redundancy", whole, x, with(term.Repeat, rest))
			}
		}
	}
}

func (m *matcher) weakLaws(x *term.Term) {
	switch x.Op {
	case term.Restriction:
		m.detours(x)
		return
	case term.Send:
		m.try("send_idempotency_under_duploss", term.On(term.Duploser, x.A), term.Par(x, x), x)
	}
	if constructs[x.Op] == "" {
		return
	}
	if targets, ok := x.Targets(); ok {
		m.distributorLaws(x, targets)
	}
	for _, b := range m.bridgedFrom(x.A) {
		m.sourceLaws(x, b)
	}
}

// sourceLaws tries the laws that move x along a bridge from its channel to b.
func (m *matcher) sourceLaws(x *term.Term, b *term.Name) {
	moved, both := *x, term.Link(term.TwoWay, x.A, b)
	moved.A = b
	targets, distributes := x.Targets()
	if distributes {
		moved = term.Term{Op: term.Distributor, A: b, List: targets}
	}
	shortcut, change := constructs[x.Op]+"_shortcut_redundancy", constructs[x.Op]+"_channel_switch"
	switch x.Op {
	case term.Bridge, term.Distributor:
		change = constructs[x.Op] + "_source_switch"
	case term.Loser:
		shortcut = "distributor_shortcut_redundancy"
	case term.Duplicator:
		shortcut, change = "distributor_shortcut_redundancy", "distributor_source_switch"
		m.try("duplication_channel_switch", both, x, term.On(term.Duplicator, b))
	}
	if x.IsServer() {
		m.try(shortcut, term.Par(term.Link(term.Bridge, x.A, b), &moved), x, term.Par())
	}
	m.try(change, both, x, &moved)
	m.try("duploss_channel_switch", both, term.On(term.Duploser, x.A), term.On(term.Duploser, b))
	if c, ok := bridgeTarget(x); ok {
		m.try("bidirectional_bridge_source_switch", both, term.Link(term.TwoWay, x.A, c), term.Link(term.TwoWay, b, c))
	}
}

func (m *matcher) distributorLaws(x *term.Term, targets term.List) {
	losers := func(l term.List) *term.Term {
		return l.ForEach(&term.Name{}, func(b *term.Name) *term.Term { return term.On(term.Loser, b) })
	}
	if c, ok := bridgeTarget(x); ok {
		m.try("loop_redundancy_under_duploss", term.On(term.Duploser, x.A), term.Link(term.Bridge, x.A, x.A), term.Par())
		for _, b := range m.bridgedFrom(c) {
			m.try("unidirectional_bridge_target_switch", term.Link(term.TwoWay, c, b), x, term.Link(term.Bridge, x.A, b))
		}
		for _, main := range m.source {
			if l, ok := main.Targets(); ok && main.A == x.A && len(l.Items) > 0 && l.Items[0] == c {
				m.try("sidetrack_redundancy", term.Par(main.Term, losers(term.List{Items: l.Items[1:], Rest: l.Rest})), x, term.Par())
			}
		}
	}
	// Upstream states this law for all lists, but it is false for the empty one.
	if len(targets.Items) > 0 {
		bridges := targets.ForEach(&term.Name{}, func(b *term.Name) *term.Term { return term.Link(term.Bridge, x.A, b) })
		m.try("distributor_split", term.Par(term.On(term.Duplicator, x.A), losers(targets)), x, bridges)
	}
	for _, y := range m.gained {
		others, ok := y.Targets()
		if !ok || x.A != y.A || len(others.Items) != len(targets.Items) ||
			others.Rest != nil || targets.Rest != nil {
			continue
		}
		var links []*term.Term
		for i, b := range targets.Items {
			links = append(links, term.Link(term.TwoWay, b, others.Items[i]))
		}
		m.try("distributor_target_switch", term.Par(links...), x, y.Term)
	}
}

func (m *matcher) detours(x *term.Term) {
	b, body := x.Binders[0], m.Bag(x.Parts[0])
	for _, part := range body[:min(len(body), 4)] {
		if _, ok := bridgeTarget(part.Term); ok {
			detour := term.Link(term.TwoWay, part.A, b)
			m.try("detour_squashing", term.Par(), term.New(detour, b), term.Link(term.Bridge, part.A, part.A))
			m.try("duploss_detour_collapse", term.Par(), term.New(term.Par(term.On(term.Duploser, b), detour), b), term.On(term.Duploser, part.A))
		}
	}
}

func (m *matcher) bridgedFrom(a *term.Name) []*term.Name {
	var targets []*term.Name
	for _, x := range m.source {
		if b, ok := bridgeTarget(x.Term); ok && x.A == a {
			targets = append(targets, b)
		}
	}
	return targets
}

func bridgeTarget(t *term.Term) (*term.Name, bool) {
	if l, ok := t.Targets(); ok && len(l.Items) == 1 && l.Rest == nil {
		return l.Items[0], true
	}
	return nil, false
}

// laws returns the upstream facts from which a step follows, or nil.
func (l *lemma) laws(step int) []fact {
	r := l.relations[step]
	if r.IsNegated() {
		return nil
	}
	left, right := l.within(lawLimit, step), l.within(lawLimit, step+1)
	if left == nil || right == nil {
		return nil
	}
	if laws := lawsFor(left, right, r.IsWeak()); laws != nil {
		return laws
	}
	// The checker's normal form also drops parts that can never act, which no upstream law does.
	if s := l.stepResult(step); s != nil && s.Verdict == verify.Proved && s.Method == verify.NormalForm &&
		!l.conditional && alikeButForScopes(left, right) {
		return []fact{structuralLaws}
	}
	return nil
}

// calculation names the laws from which a step follows, or returns nil.
func (l *lemma) calculation(step int) *page {
	laws := l.laws(step)
	if laws == nil {
		return nil
	}
	p := &page{}
	p.comment(1, cat(prose("Follows from"), wordGap, l.cite(laws), text(".")))
	p.close(1, sorry)
	return p
}
