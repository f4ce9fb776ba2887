package isabelle

const (
	// lawLimit bounds the expanded size of a term that is matched against laws.
	lawLimit = 20_000
	// maxDifference bounds the atoms in which two terms may differ, and maxScopes
	// the nested restrictions that are entered.
	maxDifference = 32
	maxScopes     = 8
)

// constructs holds the words by which upstream's laws name the constructs.
var constructs = map[op]fact{
	send: "send", receive: "receive", repeat: "repeated_receive", distributor: "distributor",
	bridge: "unidirectional_bridge", twoWay: "bidirectional_bridge",
	loser: "loss", duplicator: "duplication", duploser: "duploss",
}

// lawsFor returns the facts from which the bisimilarity of two expanded terms
// follows by at most one law beside the structural ones, or nil.
func lawsFor(left, right *term, weak bool) []fact {
	k := newKeyer()
	for _, sides := range [][2]*term{{left, right}, {right, left}} {
		if law := k.structuralLaw(sides[0], sides[1]); law != "" {
			return []fact{law}
		}
	}
	return k.lawsInContext(left, right, weak, maxScopes)
}

// alikeButForScopes reports whether two expanded terms have the same parts, once
// restrictions are dropped and all restricted channels taken for one.
func alikeButForScopes(left, right *term) bool {
	k, private := newKeyer(), &name{}
	var unscoped func(t *term) *term
	unscoped = func(t *term) *term {
		if t.op == restriction {
			for _, b := range t.list.items {
				k.aliases[b] = private
			}
			return unscoped(t.parts[0])
		}
		result := *t
		result.parts = make([]*term, len(t.parts))
		for i, part := range t.parts {
			result.parts[i] = unscoped(part)
		}
		return &result
	}
	return k.normal(unscoped(left)) == k.normal(unscoped(right))
}

// structuralLaw names the member of thorn_simps that reads left ∼ right.
func (k *keyer) structuralLaw(left, right *term) fact {
	is := func(t *term) bool { return k.literal(t) == k.literal(right) }
	if left.op == restriction {
		a, inner := left.peel(1)
		if is(inner) {
			return "scope_redundancy"
		}
		if inner.op == restriction {
			if b, body := inner.peel(1); is(restrict(body, b[0], a[0])) {
				return "new_channel_scope_extension"
			}
		}
	}
	if left.op != parallel || is(left) {
		return ""
	}
	p, q, _ := left.halves()
	switch {
	case is(p) && is(q) && (p.isServer() || p.op == twoWay || p.op == duploser):
		return constructs[p.op] + "_idempotency"
	case p.op == stop && is(q):
		return "parallel_left_identity"
	case q.op == stop && is(p):
		return "parallel_right_identity"
	case is(par(q, p)):
		return "parallel_commutativity"
	case p.op == parallel && is(par(p.parts[0], par(p.parts[1:]...), q)):
		return "parallel_associativity"
	}
	return ""
}

// peel splits off the first n binders of a restriction.
func (t *term) peel(n int) ([]*name, *term) {
	return t.list.items[:n], restrict(t.parts[0], t.list.items[n:]...)
}

func restrict(body *term, binders ...*name) *term {
	if len(binders) == 0 {
		return body
	}
	return &term{op: restriction, list: list{items: binders}, parts: []*term{body}}
}

func (k *keyer) lawsInContext(left, right *term, weak bool, scopes int) []fact {
	l, r := k.bag(left), k.bag(right)
	onlyLeft, onlyRight := l.without(r), r.without(l)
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
		onlyLeft[0].op != restriction || onlyRight[0].op != restriction {
		return nil
	}
	// The sides differ only inside one scope, which can be extended over the rest.
	n := min(len(onlyLeft[0].list.items), len(onlyRight[0].list.items))
	leftBinders, leftBody := onlyLeft[0].peel(n)
	rightBinders, rightBody := onlyRight[0].peel(n)
	for i, b := range rightBinders {
		k.aliases[b] = leftBinders[i]
	}
	common := l.without(onlyLeft).term()
	return k.lawsInContext(par(common, leftBody), par(common, rightBody), weak, scopes-1)
}

// A matcher looks for a law that rewrites source to target.
type matcher struct {
	*keyer
	source, target     bag
	lost, gained       bag
	inSource, inTarget map[key]int
	weak               bool
	found              fact
}

func (k *keyer) matcher(source, target bag, weak bool) *matcher {
	return &matcher{
		keyer: k, source: source, target: target, weak: weak,
		lost: source.without(target), gained: target.without(source),
		inSource: source.counts(), inTarget: target.counts(),
	}
}

func (m *matcher) match() fact {
	for _, x := range m.lost {
		m.strongLaws(x.term)
		if m.weak {
			m.weakLaws(x.term)
		}
	}
	return m.found
}

// try accepts the law if its instance context ∥ from ≈ context ∥ to, in a
// further parallel context, is the step from source to target.
func (m *matcher) try(law fact, context, from, to *term) {
	if m.found != "" || !m.within(par(context, from), m.inSource) || !m.within(par(context, to), m.inTarget) {
		return
	}
	if m.normal(par(m.source.term(), to)) == m.normal(par(m.target.term(), from)) {
		m.found = law
	}
}

func (m *matcher) within(t *term, side map[key]int) bool {
	for k, count := range m.bag(t).counts() {
		if side[k] < count {
			return false
		}
	}
	return true
}

func (m *matcher) strongLaws(x *term) {
	if x.op == receive && x.parts[0].op == restriction {
		scope, receiver := x.parts[0], *x
		receiver.parts = scope.parts
		m.try("receive_scope_extension", par(), x, restrict(&receiver, scope.list.items...))
	}
	if !x.isServer() {
		return
	}
	server := x.asRepeat("", "")
	with := func(o op, body *term) *term {
		return &term{op: o, a: x.a, binder: server.binder, parts: []*term{body}}
	}
	m.try("repeated_receive_family_expansion", par(), x, with(receive, par(server.parts[0], x)))
	body := m.bag(server.parts[0])
	for _, inner := range body.servers() {
		if m.inSource[inner.key] == 0 || len(body) > maxDifference {
			continue
		}
		// A bag holds ¤* and ↔ in halves.
		wholes := []*term{inner.term, on(duploser, inner.a)}
		if b, ok := inner.bridgeTarget(); ok {
			wholes = append(wholes, link(twoWay, inner.a, b))
		}
		for _, whole := range wholes {
			if m.within(whole, body.counts()) {
				rest := body.without(m.bag(whole)).term()
				m.try("inner_"+constructs[whole.op]+"_redundancy", whole, x, with(repeat, rest))
			}
		}
	}
}

func (m *matcher) weakLaws(x *term) {
	switch x.op {
	case restriction:
		m.detours(x)
		return
	case send:
		m.try("send_idempotency_under_duploss", on(duploser, x.a), par(x, x), x)
	}
	if constructs[x.op] == "" {
		return
	}
	if targets, ok := x.targets(); ok {
		m.distributorLaws(x, targets)
	}
	for _, b := range m.bridgedFrom(x.a) {
		m.sourceLaws(x, b)
	}
}

// sourceLaws tries the laws that move x along a bridge from its channel to b.
func (m *matcher) sourceLaws(x *term, b *name) {
	moved, both := *x, link(twoWay, x.a, b)
	moved.a = b
	targets, distributes := x.targets()
	if distributes {
		moved = term{op: distributor, a: b, list: targets}
	}
	shortcut, change := constructs[x.op]+"_shortcut_redundancy", constructs[x.op]+"_channel_switch"
	switch x.op {
	case bridge, distributor:
		change = constructs[x.op] + "_source_switch"
	case loser:
		shortcut = "distributor_shortcut_redundancy"
	case duplicator:
		shortcut, change = "distributor_shortcut_redundancy", "distributor_source_switch"
		m.try("duplication_channel_switch", both, x, on(duplicator, b))
	}
	if x.isServer() {
		m.try(shortcut, par(link(bridge, x.a, b), &moved), x, par())
	}
	m.try(change, both, x, &moved)
	m.try("duploss_channel_switch", both, on(duploser, x.a), on(duploser, b))
	if c, ok := x.bridgeTarget(); ok {
		m.try("bidirectional_bridge_source_switch", both, link(twoWay, x.a, c), link(twoWay, b, c))
	}
}

func (m *matcher) distributorLaws(x *term, targets list) {
	losers := func(l list) *term { return l.forEach("", func(b *name) *term { return on(loser, b) }) }
	if c, ok := x.bridgeTarget(); ok {
		m.try("loop_redundancy_under_duploss", on(duploser, x.a), link(bridge, x.a, x.a), par())
		for _, b := range m.bridgedFrom(c) {
			m.try("unidirectional_bridge_target_switch", link(twoWay, c, b), x, link(bridge, x.a, b))
		}
		for _, main := range m.source {
			if l, ok := main.targets(); ok && m.same(main.a, x.a) && len(l.items) > 0 && m.same(l.items[0], c) {
				m.try("sidetrack_redundancy", par(main.term, losers(list{l.items[1:], l.rest})), x, par())
			}
		}
	}
	// Upstream states this law for all lists, but it is false for the empty one.
	if len(targets.items) > 0 {
		bridges := targets.forEach("", func(b *name) *term { return link(bridge, x.a, b) })
		m.try("distributor_split", par(on(duplicator, x.a), losers(targets)), x, bridges)
	}
	for _, y := range m.gained {
		others, ok := y.targets()
		if !ok || !m.same(x.a, y.a) || len(others.items) != len(targets.items) ||
			others.rest != nil || targets.rest != nil {
			continue
		}
		var links []*term
		for i, b := range targets.items {
			links = append(links, link(twoWay, b, others.items[i]))
		}
		m.try("distributor_target_switch", par(links...), x, y.term)
	}
}

func (m *matcher) detours(x *term) {
	b, body := x.list.items[0], m.bag(x.parts[0])
	for _, part := range body[:min(len(body), 4)] {
		if _, ok := part.bridgeTarget(); ok {
			detour := link(twoWay, part.a, b)
			m.try("detour_squashing", par(), restrict(detour, b), link(bridge, part.a, part.a))
			m.try("duploss_detour_collapse", par(), restrict(par(on(duploser, b), detour), b), on(duploser, part.a))
		}
	}
}

func (m *matcher) bridgedFrom(a *name) []*name {
	var targets []*name
	for _, x := range m.source {
		if b, ok := x.bridgeTarget(); ok && m.same(x.a, a) {
			targets = append(targets, b)
		}
	}
	return targets
}

func (k *keyer) same(a, b *name) bool { return k.resolve(a) == k.resolve(b) }

func (t *term) bridgeTarget() (*name, bool) {
	if l, ok := t.targets(); ok && len(l.items) == 1 && l.rest == nil {
		return l.items[0], true
	}
	return nil, false
}

func on(o op, a *name) *term      { return &term{op: o, a: a} }
func link(o op, a, b *name) *term { return &term{op: o, a: a, b: b} }
