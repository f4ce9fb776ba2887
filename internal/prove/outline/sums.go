package outline

import (
	"slices"
	"strconv"

	"thornx/internal/term"
)

// A Sum is a set of bisimilar pairs: one base, beside any number of instances of
// some periods, with the private channels restricted on each side.
type Sum struct {
	Base    [2]*term.Term
	Periods []Period
	// Private tells the private channels. Unnamed tells the values that stand for any.
	Private, Unnamed func(*term.Name) bool
}

// A Period is a pair of which a sum may hold any number.
type Period struct {
	Sides [2]*term.Term
	// Guards index periods. If there are any, one of them must be there with the same value.
	Guards []int
}

// A Family is a sum as one pair, which has a list of values for each period.
type Family struct {
	Sides [2]*term.Term
	// Lists is empty if the base is all there is to it.
	Lists []List
}

// A List is a list variable, whose members must be in one of the lists Within, if there are any.
type List struct {
	Name   *term.Name
	Within []*term.Name
}

// Family fails if a period has several unnamed values. Packets that a private relay
// has yet to pass on get a list too.
func (s Sum) Family() (f Family, ok bool) {
	value, periods, private := &term.Name{Text: "X"}, slices.Clone(s.Periods), s.Private
	s.Private = func(n *term.Name) bool { return n != value && private(n) }
	for i, p := range periods {
		switch unnamed := slices.DeleteFunc(term.Free(p.Sides[:]...), func(n *term.Name) bool { return !s.Unnamed(n) }); {
		case len(unnamed) > 1:
			return f, false
		case len(unnamed) == 1:
			periods[i].Sides = [2]*term.Term{term.Replace(p.Sides[0], unnamed[0], value), term.Replace(p.Sides[1], unnamed[0], value)}
		}
	}
	guarded := slices.ContainsFunc(periods, func(p Period) bool { return p.Guards != nil })
	if !guarded && s.isNetwork(value) {
		periods = s.withRelays(s.withRelays(periods, 0, value), 1, value)
	}
	if !guarded {
		keys := term.NewKeys()
		// A common context takes what is the same on both sides and not private.
		periods = slices.DeleteFunc(periods, func(p Period) bool {
			return keys.Normal(p.Sides[0]) == keys.Normal(p.Sides[1]) && !slices.ContainsFunc(term.Free(p.Sides[0]), s.Private)
		})
	}
	for i := range periods {
		f.Lists = append(f.Lists, List{Name: &term.Name{Text: "Xs" + strconv.Itoa(i+1)}})
	}
	for i, p := range periods {
		for _, guard := range p.Guards {
			f.Lists[i].Within = append(f.Lists[i].Within, f.Lists[guard].Name)
		}
	}
	for side, base := range s.Base {
		parts, own := base.Operands(), []*term.Term{base}
		for i, p := range periods {
			if half := p.Sides[side].Operands(); len(half) > 0 {
				own = append(own, half...)
				parts = append(parts, &term.Term{
					Op: term.General, Binders: []*term.Name{value}, List: term.List{Rest: f.Lists[i].Name}, Parts: []*term.Term{term.Par(half...)},
				})
			}
		}
		hidden := slices.DeleteFunc(term.Free(own...), func(n *term.Name) bool { return !s.Private(n) })
		f.Sides[side] = term.New(term.Par(parts...), hidden...)
	}
	return f, true
}

// isNetwork reports whether there are only packets, and servers that make packets.
func (s Sum) isNetwork(value *term.Name) bool {
	packets := func(t *term.Term) bool {
		return !slices.ContainsFunc(t.Operands(), func(t *term.Term) bool { return t.Op != term.Send || t.A == value || s.Private(t.B) })
	}
	for _, part := range Unfold(term.Par(s.Base[:]...)).Operands() {
		if part.IsServer() {
			part = Residue(part, value)
		}
		if !packets(part) {
			return false
		}
	}
	return !slices.ContainsFunc(s.Periods, func(p Period) bool { return !packets(term.Par(p.Sides[:]...)) })
}

// withRelays pairs the packet of each private channel that has one server with the
// partners of what that server makes of it. That step is silent and all that the
// packet can do, so the new pair is as bisimilar as the old ones.
func (s Sum) withRelays(periods []Period, side int, value *term.Name) []Period {
	partners, readers := map[*term.Name]*term.Term{}, map[*term.Name]int{}
	for _, p := range slices.Backward(periods) {
		if packets := p.Sides[side].Operands(); len(packets) == 1 && packets[0].B == value {
			partners[packets[0].A] = p.Sides[1-side]
		}
	}
	servers := slices.DeleteFunc(Unfold(s.Base[side]).Operands(), func(t *term.Term) bool { return !t.IsServer() })
	for _, server := range servers {
		readers[server.A]++
	}
	unpaired := func(t *term.Term) bool { return s.Private(t.A) && partners[t.A] == nil }
	for grown := true; grown; {
		grown = false
		for _, server := range servers {
			made := Residue(server, value).Operands()
			if !unpaired(server) || readers[server.A] > 1 || slices.ContainsFunc(made, unpaired) {
				continue
			}
			for i, packet := range made {
				if s.Private(packet.A) {
					made[i] = term.Replace(partners[packet.A], value, packet.B)
				}
			}
			var p Period
			p.Sides[side], p.Sides[1-side] = term.Link(term.Send, server.A, value), term.Par(made...)
			periods, partners[server.A], grown = append(periods, p), p.Sides[1-side], true
		}
	}
	return periods
}
