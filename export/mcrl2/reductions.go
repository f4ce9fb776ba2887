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
	return strings.Join(names, ", ")
}

// limit describes the inexact cap, if there is one.
func (c *counterWriter) limit() string {
	if capped := c.limited(reduce.Capped); capped != "" {
		return fmt.Sprintf("%s may grow silently, and packets past %d are lost", capped, c.sys.Cap)
	}
	return ""
}

// reductions describes the exact reductions in use.
func (c *counterWriter) reductions() (all []string) {
	if names := c.limited(reduce.Abundant); names != "" {
		all = append(all, names+": counted to 1, since such a packet can silently vanish and double. Consumers leave it in place. (exact)")
	}
	if names := c.limited(reduce.Observed); names != "" {
		bound := "the depth"
		if c.sys.Tight {
			bound = "the actions left"
		}
		all = append(all, names+": counted up to "+bound+", since no more can be seen. (exact)")
	}
	var dropped, inlined []string
	merged := make([][]string, len(c.net.Places))
	for p, place := range c.net.Places {
		switch place.Fate {
		case reduce.Dropped:
			dropped = append(dropped, brief(c.atom(int32(p))))
		case reduce.Inlined:
			inlined = append(inlined, c.atom(int32(p)))
		case reduce.Merged:
			first := c.net.Image[p][0].ID
			merged[first] = append(merged[first], c.atom(int32(p)))
		}
	}
	for p, others := range merged {
		if others != nil {
			all = append(all, c.counters[p]+" also counts "+strings.Join(others, ", ")+", since these can silently become one another. (exact)")
		}
	}
	if inlined != nil {
		all = append(all, strings.Join(inlined, ", ")+": passed on at once, having only one move, which is silent. (exact)")
	}
	if dropped != nil {
		all = append(all, strings.Join(dropped, ", ")+": left out, since nothing visible depends on it. (exact)")
	}
	return all
}
