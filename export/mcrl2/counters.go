package mcrl2

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/explore/quote"
	"thornx/internal/explore/reduce"
	"thornx/internal/explore/system"
	"thornx/internal/kernel/calculus"
)

// A counterWriter writes a net as one linear process: a parameter for each
// place, and a summand for each rule.
type counterWriter struct {
	out io.Writer
	*Specification
	sys    *system.System
	u      *calculus.Universe
	net    *reduce.Net
	quoter *quote.Quoter
	ids    *table
	// counters names the places that are kept.
	counters      []string
	kept          []int32
	process, left string
}

func newCounterWriter(w io.Writer, s *Specification, ids *table) *counterWriter {
	sys := s.system()
	c := &counterWriter{out: w, Specification: s, sys: sys, u: sys.U, net: sys.Net, quoter: quote.New(sys.U, sys.Net.Private), ids: ids}
	c.process = processName(s, ids)
	if sys.Observer.Depth != system.Unbounded {
		c.left = ids.fresh("steps")
	}
	c.counters = make([]string, len(c.net.Places))
	for p, hint := range c.hints() {
		if c.net.Places[p].Fate == reduce.Kept {
			c.counters[p], c.kept = ids.fresh(hint), append(c.kept, int32(p))
		}
	}
	return c
}

// processName names the process after its side or its source. It may not be an action's name.
func processName(s *Specification, ids *table) string { return ids.fresh(processHint(s)) }

func processHint(s *Specification) string {
	hint := s.name
	switch {
	case s.side == "left":
		hint = "Left"
	case s.side == "right":
		hint = "Right"
	case hint == "send" || hint == "receive":
		hint += "_"
	}
	return hint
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

func (c *counterWriter) writeParameters() {
	var names, meanings []string
	for _, p := range c.kept {
		names, meanings = append(names, c.counters[p]+": Nat"), append(meanings, brief(c.meaning(p)))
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
		fmt.Fprintln(c.out, "% Beside each counter stands what it counts.")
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
	end := ";"
	if c.left != "" && len(rules) > 0 {
		fmt.Fprintf(c.out, "     (%s > 0) -> (\n", c.left)
		defer fmt.Fprintln(c.out, "     );")
		end = ""
	}
	operator, previous, sources := "  ", "", map[*calculus.Shape]string{}
	for i := range rules {
		r := &rules[i]
		source := sources[r.Receiver.Shape]
		switch {
		case r.Receiver.Shape == nil && r.Action.Direction == calculus.Silent:
			source = brief(c.meaning(r.Needs[0].ID)) + " vanishes, by way of other channels"
		case r.Receiver.Shape == nil:
			source = ascii(c.quoter.Part(&calculus.Part{Kind: calculus.Sender, Names: []calculus.Name{r.Action.Channel, r.Action.Value}}))
		case len(r.Receiver.Args) > 0:
			source = brief(ascii(c.quoter.Receiver(r)))
		case source == "":
			source = brief(ascii(c.quoter.Source(r.Receiver.Shape.Part)))
			sources[r.Receiver.Shape] = source
		}
		if source != previous {
			comment(c.out, "       ", source)
		}
		summand := c.summand(r)
		if i == len(rules)-1 {
			summand[len(summand)-1] += end
		}
		wrap(c.out, "     "+operator, "           ", summand)
		operator, previous = "+ ", source
	}
	if len(rules) == 0 {
		fmt.Fprintln(c.out, "       delta;")
	}
}

func (c *counterWriter) summand(r *calculus.Rule) []string {
	var guards, parts []string
	for _, arc := range r.Needs {
		guards = append(guards, c.counters[arc.ID]+" > 0")
	}
	if len(guards) == 2 && guards[0] == guards[1] {
		guards = []string{c.counters[r.Needs[0].ID] + " > 1"}
	}
	if len(guards) > 0 {
		parts = append(parts, "("+strings.Join(guards, " && ")+") ->")
	}
	parts = append(parts, c.Label(c.u.Label(r.Action))+" .")
	updates := c.updates(r)
	switch {
	case len(c.kept) == 0 && c.left == "":
		return append(parts, c.process)
	case len(updates) == 0:
		return append(parts, c.process+"()")
	}
	updates[0] = c.process + "(" + updates[0]
	return append(parts, separated(updates, ",", ")")...)
}

func (c *counterWriter) updates(r *calculus.Rule) (updates []string) {
	left := c.left
	if c.left != "" && (r.Action.Direction != calculus.Silent || !c.sys.Observer.Weak) {
		left = "Int2Nat(" + c.left + " - 1)"
	}
	taken := r.Taken()
	for _, e := range taken.Plus(r.Put) {
		name, put := c.counters[e.ID], r.Put.Count(e.ID)
		value := name
		if change := put - taken.Count(e.ID); change > 0 {
			value = fmt.Sprintf("%s + %d", name, change)
		} else if change < 0 {
			value = fmt.Sprintf("Int2Nat(%s - %d)", name, -change)
		}
		switch limit := c.net.Places[e.ID].Limit; {
		case limit == reduce.Idempotent || limit == reduce.Abundant:
			value = strconv.Itoa(int(min(put, 1)))
		case put == 0:
		case limit == reduce.Observed:
			value = "min(" + value + ", " + left + ")"
		case limit == reduce.Capped:
			value = fmt.Sprintf("min(%s, %d)", value, c.sys.Cap)
		}
		if value != name {
			updates = append(updates, name+" = "+value)
		}
	}
	if left != c.left {
		updates = append(updates, c.left+" = "+left)
	}
	return updates
}
