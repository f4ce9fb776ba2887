package mcrl2

import (
	"fmt"
	"strings"

	"thornx/internal/explore/reduce"
)

func (c *counterWriter) limited(limit reduce.Limit) string {
	var names []string
	for _, p := range c.kept {
		if c.net.Places[p].Limit == limit {
			names = append(names, c.counters[p])
		}
	}
	return listing(names)
}

// limit describes the inexact cap, if there is one.
func (c *counterWriter) limit() string {
	var limits []string
	if capped := c.limited(reduce.Capped); capped != "" {
		limits = append(limits, fmt.Sprintf("%s may grow silently, and packets past %d are lost", capped, c.sys.Cap))
	}
	if c.sys.Copies > 0 {
		limits = append(limits, fmt.Sprintf("silent moves are left out that would give a session more than %d copies of one packet or receiver", c.sys.Copies))
	}
	return strings.Join(limits, ", and ")
}

// reductions describes the exact reductions in use.
func (c *counterWriter) reductions() (all []string) {
	if names := c.limited(reduce.Abundant); names != "" {
		all = append(all, names+": counted to 1, since such a packet can silently vanish and double. Consumers leave it in place. (exact)")
	}
	if names := c.limited(reduce.Observed); names != "" {
		all = append(all, names+": counted up to the actions left, since no more can be seen. (exact)")
	}
	var dropped, inlined []string
	merged := make([][]string, len(c.net.Places))
	for p, place := range c.net.Places {
		switch place.Fate {
		case reduce.Kept:
		case reduce.Dropped:
			dropped = append(dropped, brief(c.meaning(int32(p))))
		case reduce.Inlined:
			inlined = append(inlined, brief(c.meaning(int32(p))))
		case reduce.Merged:
			first := c.net.Image[p][0].ID
			merged[first] = append(merged[first], brief(c.meaning(int32(p))))
		}
	}
	for p, others := range merged {
		if others != nil {
			all = append(all, c.counters[p]+" also counts "+listing(others)+", since these can silently become one another. (exact)")
		}
	}
	if inlined != nil {
		all = append(all, listing(inlined)+": passed on at once, having only one move, which is silent. (exact)")
	}
	if dropped != nil {
		all = append(all, listing(dropped)+": left out, since nothing visible depends on it. (exact)")
	}
	return all
}
