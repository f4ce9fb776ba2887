package derive

import (
	"slices"

	"thornx/internal/kernel/calculus"
	"thornx/internal/kernel/certificate"
)

// sessions offers to replace each protocol that stands under a prefix, has a repeating receiver of
// its own, and ends in a receiver that does not repeat, by what that starts. Retransmission is one.
func sessions(g *certificate.Goal, on branch) (steps []*step) {
	if !g.Weak() || g.U.HasData() || !g.Has(func(p *calculus.Part) bool { return len(p.Body.Private)+len(p.Else.Private) > 0 }) {
		return nil
	}
	for side, p := range g.Start() {
		eachInner(g.U.Block(p), nil, func(_ *calculus.Part, b calculus.Block, path []int) bool {
			for left := b.Private; len(left) > 0; {
				protocol := protocolOf(b, left[0])
				left = slices.DeleteFunc(slices.Clone(left), func(n calculus.Name) bool { return slices.Contains(protocol.Private, n) })
				for _, rule := range endings(g, protocol, certificate.Replacement{Side: side, From: selection(path, b, protocol)}) {
					steps = append(steps, on.by(rule).eagerly())
				}
			}
			return true
		})
	}
	return steps
}

// eachInner visits the blocks inside b, each with its part and its path, and enters those that visit accepts.
func eachInner(b calculus.Block, path []int, visit func(p *calculus.Part, inner calculus.Block, path []int) bool) {
	for i, p := range b.Parts {
		for k, inner := range [2]calculus.Block{p.Body, p.Else} {
			if len(inner.Parts) == 0 {
				continue
			}
			if path := append(slices.Clip(path), 2*i+k); visit(p, inner, path) {
				eachInner(inner, path, visit)
			}
		}
	}
}

func uses(p *calculus.Part, names ...calculus.Name) bool {
	return calculus.Block{Parts: []*calculus.Part{p}}.Uses(names)
}

// protocolOf takes the channels of b that its parts tie to the given one, and those parts, in their order.
func protocolOf(b calculus.Block, channel calculus.Name) calculus.Block {
	private, tied := []calculus.Name{channel}, map[*calculus.Part]bool{}
	for i := 0; i < len(private); i++ {
		for _, p := range b.Parts {
			if tied[p] || !uses(p, private[i]) {
				continue
			}
			tied[p] = true
			for _, n := range b.Private {
				if !slices.Contains(private, n) && uses(p, n) {
					private = append(private, n)
				}
			}
		}
	}
	return calculus.Block{Private: private, Parts: slices.DeleteFunc(slices.Clone(b.Parts), func(p *calculus.Part) bool { return !tied[p] })}
}

// endings completes the rule that selects a protocol: once for each receiver on its
// channels that does not repeat, and starts something outside it. That is the exit.
func endings(g *certificate.Goal, protocol calculus.Block, rule certificate.Replacement) (found []certificate.Replacement) {
	u := g.U
	value, ok := carried(u, protocol)
	if !ok || !slices.ContainsFunc(protocol.Parts, func(p *calculus.Part) bool { return p.Kind == calculus.Server }) {
		return nil
	}
	eachInner(protocol, nil, func(p *calculus.Part, body calculus.Block, path []int) bool {
		if !p.Receives() || !slices.Contains(protocol.Private, p.Names[0]) {
			return false
		}
		exit := calculus.Block{Private: body.Private}
		exit.Parts = slices.DeleteFunc(slices.Clone(body.Parts), func(q *calculus.Part) bool { return uses(q, protocol.Private...) })
		if p.Kind != calculus.Receiver || len(exit.Parts) == 0 {
			return true
		}
		rule.Exit = selection(path, body, exit)
		// The protocol may depend on its value alone.
		cut, ok := rule.Cut(g)
		if !ok || len(cut.Binders) > 1 || len(cut.Binders) == 0 && !u.Visible(value) {
			return true
		}
		sent := value
		if u.Visible(cut.Result) {
			sent = cut.Result
		} else if !u.Visible(value) {
			sent = cut.Names[0]
		}
		rule.To = u.Process(calculus.Block{Parts: []*calculus.Part{{Kind: calculus.Sender, Names: []calculus.Name{cut.Trigger, sent}}}})
		found = append(found, rule)
		return true
	})
	return found
}

// carried guesses the value of a protocol: a name received outside that it sends on
// its own channels, or else the first that it sends there.
func carried(u *calculus.Universe, protocol calculus.Block) (value calculus.Name, ok bool) {
	outer := binders(u, protocol)
	protocol.Walk(func(p *calculus.Part) {
		if p.Kind == calculus.Sender && slices.Contains(protocol.Private, p.Names[0]) &&
			(slices.Contains(outer, p.Names[1]) || !ok && u.Visible(p.Names[1])) {
			value, ok = p.Names[1], true
		}
	})
	return value, ok
}
