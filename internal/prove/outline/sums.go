package outline

import (
	"slices"
	"strconv"

	"thornx/internal/term"
)

// A Sum is a relation between networks that is closed under adding pairs: each
// side is its fixed servers beside its halves of any pairs of packets.
type Sum struct {
	Fixed [2]*term.Term
	Pairs [][2]*term.Term
	// Free tells the names of the claim from private channels and unnamed values.
	Free func(*term.Name) bool
}

// Pair states a sum of weakly bisimilar pairs as one pair, which has a list of
// values for each pair of packets. Packets that a private relay has yet to pass on
// get a list too. Pair fails unless the servers only send, and the pairs only hold
// packets of one value. It returns nil terms if no list is needed.
func (s Sum) Pair() (sides [2]*term.Term, ok bool) {
	value := &term.Name{Text: "X"}
	var pairs [][2]*term.Term
	for _, pair := range s.Pairs {
		unnamed := map[*term.Name]term.Argument{}
		for _, packet := range term.Par(pair[:]...).Operands() {
			if packet.Op != term.Send {
				return sides, false
			} else if !s.Free(packet.B) {
				unnamed[packet.B] = term.Argument{Name: value}
			}
		}
		if len(unnamed) > 1 {
			return sides, false
		}
		general := term.Substitution{Names: unnamed}
		pairs = append(pairs, [2]*term.Term{general.Apply(pair[0]), general.Apply(pair[1])})
	}
	for side, fixed := range s.Fixed {
		if !onlySends(fixed, value) {
			return sides, false
		}
		pairs = s.withRelays(pairs, side, value)
	}
	// A common context takes what is the same on both sides and not private.
	keys := term.NewKeys()
	pairs = slices.DeleteFunc(pairs, func(p [2]*term.Term) bool {
		return keys.Normal(p[0]) == keys.Normal(p[1]) && !slices.ContainsFunc(p[0].Operands(), s.private)
	})
	if len(pairs) == 0 {
		return sides, true
	}
	parts := [2][]*term.Term{s.Fixed[0].Operands(), s.Fixed[1].Operands()}
	for i, pair := range pairs {
		values := term.List{Rest: &term.Name{Text: "Xs" + strconv.Itoa(i+1)}}
		for side, half := range pair {
			if packets := half.Operands(); len(packets) > 0 {
				parts[side] = append(parts[side], &term.Term{
					Op: term.General, Binders: []*term.Name{value}, List: values, Parts: []*term.Term{term.Par(packets...)},
				})
			}
		}
	}
	for side := range sides {
		body := term.Par(parts[side]...)
		lists := map[*term.Name]bool{}
		for _, part := range parts[side] {
			lists[part.List.Rest] = true
		}
		sides[side] = term.New(body, slices.DeleteFunc(term.Free(body), func(n *term.Name) bool { return s.Free(n) || lists[n] })...)
	}
	return sides, true
}

func (s Sum) private(packet *term.Term) bool { return !s.Free(packet.A) }

func onlySends(fixed *term.Term, value *term.Name) bool {
	for _, server := range Unfold(fixed).Operands() {
		if !server.IsServer() || slices.ContainsFunc(Residue(server, value).Operands(), func(t *term.Term) bool { return t.Op != term.Send }) {
			return false
		}
	}
	return true
}

// withRelays pairs the packet of each private channel that has one server with the
// partners of what that server makes of it. That step is silent and all that the
// packet can do, so the new pair is as bisimilar as the old ones.
func (s Sum) withRelays(pairs [][2]*term.Term, side int, value *term.Name) [][2]*term.Term {
	partners, readers := map[*term.Name]*term.Term{}, map[*term.Name]int{}
	for _, pair := range slices.Backward(pairs) {
		if packets := pair[side].Operands(); len(packets) == 1 && packets[0].B == value {
			partners[packets[0].A] = pair[1-side]
		}
	}
	servers := Unfold(s.Fixed[side]).Operands()
	for _, server := range servers {
		readers[server.A]++
	}
	unpaired := func(packet *term.Term) bool { return s.private(packet) && partners[packet.A] == nil }
	for grown := true; grown; {
		grown = false
		for _, server := range servers {
			made := Residue(server, value).Operands()
			if !unpaired(server) || readers[server.A] > 1 || slices.ContainsFunc(made, unpaired) {
				continue
			}
			for i, packet := range made {
				if s.private(packet) {
					made[i] = term.Replace(partners[packet.A], value, packet.B)
				}
			}
			var pair [2]*term.Term
			pair[side], pair[1-side] = term.Link(term.Send, server.A, value), term.Par(made...)
			pairs, partners[server.A] = append(pairs, pair), pair[1-side]
			grown = true
		}
	}
	return pairs
}
