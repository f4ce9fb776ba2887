package mcrl2

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/base/multiset"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
)

// A counterWriter writes a net as one linear process: a parameter for each
// place, and a summand for each rule.
type counterWriter struct {
	out io.Writer
	*Specification
	sys    *space.System
	u      *calculus.Universe
	net    *reduce.Net
	quoter *calculus.Quoter
	ids    *table
	// counters names the places that are kept.
	counters []string
	kept     []int32
	// tight lists the places that shrink with each visible action.
	tight         []int32
	process, left string
}

func newCounterWriter(w io.Writer, s *Specification, ids *table) *counterWriter {
	sys := s.system()
	c := &counterWriter{out: w, Specification: s, sys: sys, u: sys.U, net: sys.Net, quoter: sys.U.NewQuoter(sys.Net.Private), ids: ids}
	c.process = processName(s, ids)
	if sys.Observer.Depth != space.Unbounded {
		c.left = ids.fresh("steps")
	}
	packets := map[calculus.Name]int{}
	for _, place := range c.net.Places {
		if place.Atom.Kind == calculus.Sender {
			packets[place.Atom.Names[0]]++
		}
	}
	c.counters = make([]string, len(c.net.Places))
	for p, place := range c.net.Places {
		if place.Fate != reduce.Kept {
			continue
		}
		atom := place.Atom
		hint := "n_" + c.u.Text(atom.Names[0])
		switch {
		case atom.Kind != calculus.Sender:
			hint = "wait_" + c.u.Text(atom.Names[0])
		case packets[atom.Names[0]] > 1:
			hint += "_" + c.u.Text(atom.Names[1])
		}
		c.counters[p], c.kept = ids.fresh(hint), append(c.kept, int32(p))
		if place.Limit == reduce.Observed && sys.Tight {
			c.tight = append(c.tight, int32(p))
		}
	}
	return c
}

// processName names the process after its side or its source. It may not be an action's name.
func processName(s *Specification, ids *table) string {
	hint := s.name
	switch {
	case s.side == "left":
		hint = "Left"
	case s.side == "right":
		hint = "Right"
	case hint == "send" || hint == "receive":
		hint += "_"
	}
	return ids.fresh(hint)
}

func (c *counterWriter) write() {
	c.writeHeader(c.out, c.reductions(), c.limit())
	c.writeActions()
	var start []string
	for _, p := range c.kept {
		start = append(start, "0")
		if e := c.sys.Start.Index(p); e >= 0 {
			count := c.sys.Start[e].Count
			if c.net.Places[p].Limit == reduce.Observed {
				count = min(count, int32(c.sys.Observer.Depth))
			}
			start[len(start)-1] = strconv.Itoa(int(count))
		}
	}
	if c.left != "" {
		start = append(start, strconv.Itoa(c.sys.Observer.Depth))
	}
	c.writeParameters()
	c.writeSummands()
	if len(start) == 0 {
		fmt.Fprintf(c.out, "\ninit %s;\n", c.process)
		return
	}
	fmt.Fprintln(c.out)
	wrap(c.out, "init "+c.process+"(", "       ", separated(start, ",", ");"))
}

// writeActions declares the same sorts on both sides, so that .lts files compare too.
func (c *counterWriter) writeActions() {
	channels, values := c.identifiers(c.plan.Channels), c.identifiers(c.sys.Observer.Values)
	if len(channels) == 0 || len(values) == 0 {
		return
	}
	channel, value := c.ids.fresh("Channel"), c.ids.fresh("Value")
	wrap(c.out, "sort "+channel+" = struct ", "       ", separated(channels, " |", ";"))
	wrap(c.out, "     "+value+" = struct ", "       ", separated(values, " |", ";"))
	fmt.Fprintf(c.out, "\nact  send, receive: %s # %s;\n\n", channel, value)
}

func (c *counterWriter) atom(p int32) string { return ascii(c.quoter.Part(c.net.Places[p].Atom.Part)) }

func (c *counterWriter) writeParameters() {
	var names, meanings []string
	for _, p := range c.kept {
		names, meanings = append(names, c.counters[p]+": Nat"), append(meanings, brief(c.atom(p)))
	}
	if c.left != "" {
		names, meanings = append(names, c.left+": Nat"), append(meanings, "actions left to the observer")
	}
	if len(names) == 0 {
		fmt.Fprintf(c.out, "proc %s =\n", c.process)
		return
	}
	column := 0
	for _, name := range names {
		column = max(column, min(len(name)+1, 32))
	}
	if len(c.kept) > 0 {
		fmt.Fprintln(c.out, "% Each counter holds the number of copies of the term beside it.")
	}
	fmt.Fprintf(c.out, "proc %s(\n", c.process)
	for i, name := range separated(names, ",", "") {
		fmt.Fprintf(c.out, "       %-*s  %% %s\n", column, name, meanings[i])
	}
	fmt.Fprintln(c.out, "     ) =")
}

// brief shortens a term for a comment that is repeated, to keep the output linear.
func brief(text string) string { return english.Excerpt(text, 160, " ...") }

func (c *counterWriter) writeSummands() {
	rules := slices.Clone(c.net.Rules)
	// The moves of one receiver stand together, and packets leave last.
	order := map[*calculus.Shape]int{nil: len(rules)}
	for i, r := range rules {
		if _, ok := order[r.Receiver.Shape]; !ok {
			order[r.Receiver.Shape] = i
		}
	}
	slices.SortStableFunc(rules, func(a, b calculus.Rule) int { return order[a.Receiver.Shape] - order[b.Receiver.Shape] })
	operator, previous, sources := "  ", "", map[*calculus.Shape]string{}
	for i := range rules {
		r := &rules[i]
		source := sources[r.Receiver.Shape]
		switch {
		case r.Receiver.Shape == nil && r.Action.Direction == calculus.Silent:
			source = c.atom(r.Needs[0].ID) + " vanishes, by way of other channels"
		case r.Receiver.Shape == nil:
			source = ascii(c.quoter.Part(&calculus.Part{Kind: calculus.Sender, Names: []calculus.Name{r.Action.Channel, r.Action.Value}}))
		case source == "":
			source = brief(ascii(c.quoter.Source(r.Receiver.Shape.Part)))
			sources[r.Receiver.Shape] = source
		}
		if source != previous {
			comment(c.out, "       ", source)
		}
		end := ""
		if i == len(rules)-1 {
			end = ";"
		}
		wrap(c.out, "     "+operator, "           ", c.summand(r, end))
		operator, previous = "+ ", source
	}
	if len(rules) == 0 {
		fmt.Fprintln(c.out, "       delta;")
	}
}

func (c *counterWriter) summand(r *calculus.Rule, end string) []string {
	var guards, parts []string
	if c.left != "" {
		guards = append(guards, c.left+" > 0")
	}
	for _, arc := range r.Needs {
		guards = append(guards, c.counters[arc.ID]+" > 0")
	}
	if len(guards) > 0 {
		parts = append(parts, "("+strings.Join(guards, " && ")+") ->")
	}
	parts = append(parts, c.Label(c.u.Label(r.Action))+" .")
	updates := c.updates(r)
	switch {
	case len(c.kept) == 0 && c.left == "":
		return append(parts, c.process+end)
	case len(updates) == 0:
		return append(parts, c.process+"()"+end)
	}
	updates[0] = c.process + "(" + updates[0]
	return append(parts, separated(updates, ",", ")"+end)...)
}

func (c *counterWriter) updates(r *calculus.Rule) (updates []string) {
	observed := c.left != "" && (r.Action.Direction != calculus.Silent || !c.sys.Observer.Weak)
	left := c.left
	taken := r.Taken()
	touched := taken.Plus(r.Put)
	if observed {
		left = "Int2Nat(" + c.left + " - 1)"
		touched = touched.Plus(multiset.Of(c.tight...))
	}
	for _, e := range touched {
		name, change := c.counters[e.ID], r.Put.Count(e.ID)-taken.Count(e.ID)
		value := name
		if change > 0 {
			value = fmt.Sprintf("%s + %d", name, change)
		} else if change < 0 {
			value = "Int2Nat(" + name + " - 1)"
		}
		switch limit := c.net.Places[e.ID].Limit; {
		case limit == reduce.Idempotent || limit == reduce.Abundant:
			value = strconv.Itoa(int(r.Put.Count(e.ID)))
		case change < 0:
		case limit == reduce.Observed && c.sys.Tight && (change > 0 || observed):
			value = "min(" + value + ", " + left + ")"
		case limit == reduce.Observed && change > 0:
			value = fmt.Sprintf("min(%s, %d)", value, c.sys.Observer.Depth)
		case limit == reduce.Capped && change > 0:
			value = fmt.Sprintf("min(%s, %d)", value, c.sys.Cap)
		}
		if value != name {
			updates = append(updates, name+" = "+value)
		}
	}
	if observed {
		updates = append(updates, c.left+" = "+left)
	}
	return updates
}
