package mcrl2

import (
	"fmt"
	"slices"

	"thornx/internal/base/multiset"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
)

// atom returns what a place counts, if that is one packet or receiver on a channel with a name.
func (c *counterWriter) atom(p int) *calculus.Shape {
	if c.sys.Contents == nil {
		return c.net.Places[p].Atom
	}
	if content := c.sys.Contents[p]; content.Role == system.Copies {
		if m := c.u.Molecule(content.Molecule); len(m.Fresh) == 0 {
			return m.Atoms[0].Shape
		}
	}
	return nil
}

// hints suggests a name for the counter of each place.
func (c *counterWriter) hints() []string {
	hints, packets := make([]string, len(c.net.Places)), map[calculus.Name]int{}
	for p := range hints {
		if atom := c.atom(p); atom != nil && atom.Kind == calculus.Sender {
			packets[atom.Names[0]]++
		}
	}
	for p := range hints {
		switch atom := c.atom(p); {
		case atom == nil && c.sys.Contents[p].Role == system.Copies:
			hints[p] = "session"
		case atom == nil && c.sys.Contents[p].Role == system.Next:
			hints[p] = "next_" + c.u.Text(c.sys.Contents[p].Channel)
		case atom == nil:
			hints[p] = "knows_" + c.u.Text(c.sys.Contents[p].Channel)
		case atom.Kind != calculus.Sender:
			hints[p] = "wait_" + c.u.Text(atom.Names[0])
		case packets[atom.Names[0]] > 1:
			hints[p] = "n_" + c.u.Text(atom.Names[0]) + "_" + c.u.Text(atom.Names[1])
		default:
			hints[p] = "n_" + c.u.Text(atom.Names[0])
		}
	}
	return hints
}

// meaning says what a place counts.
func (c *counterWriter) meaning(p int32) string {
	if c.sys.Contents == nil {
		return ascii(c.quoter.Part(c.net.Places[p].Atom.Part))
	}
	switch content := c.sys.Contents[p]; content.Role {
	case system.Next:
		return "1 if the next channel that the observer meets is " + c.u.Text(content.Channel)
	case system.Known:
		return "1 if the observer has met " + c.u.Text(content.Channel)
	default:
		return ascii(c.quoter.Process(multiset.Of(content.Molecule)))
	}
}

// writeActions declares the same sorts on both sides, so that .lts files compare too.
// Where the observer trades channels, all names have one sort.
func (c *counterWriter) writeActions() {
	used, met, trades := map[calculus.Name]bool{}, 0, false
	for _, channel := range c.sys.Observer.Channels {
		used[channel] = true
	}
	for _, s := range c.plan.Systems {
		for _, r := range s.Net.Rules {
			if r.Action.Direction == calculus.Silent {
				continue
			}
			value := c.u.Info(r.Action.Value)
			used[r.Action.Value], trades = true, trades || value.Level != 0
			if value.Class == calculus.Met {
				met = max(met, value.Number+1)
			}
		}
	}
	// The tools take minutes on a sort of thousands of names, so it has only those that can show.
	channels := c.identifiers(slices.DeleteFunc(slices.Clone(c.plan.Channels), func(n calculus.Name) bool { return !used[n] }))
	values := c.identifiers(c.sys.Observer.Values)
	switch {
	case trades:
		name := c.ids.fresh("Name")
		fmt.Fprintln(c.out, metComment)
		wrap(c.out, "sort "+name+" = struct ", "       ", separated(slices.Concat(channels, values, c.u.Series("f", met)), " |", ";"))
		fmt.Fprintf(c.out, "\nact  send, receive: %s # %s;\n\n", name, name)
	case len(channels) > 0 && len(values) > 0:
		channel, value := c.ids.fresh("Channel"), c.ids.fresh("Value")
		wrap(c.out, "sort "+channel+" = struct ", "       ", separated(channels, " |", ";"))
		wrap(c.out, "     "+value+" = struct ", "       ", separated(values, " |", ";"))
		fmt.Fprintf(c.out, "\nact  send, receive: %s # %s;\n\n", channel, value)
	}
}

const metComment = "% The observer calls the channels that it meets f1, f2 and so on."
