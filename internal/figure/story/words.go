package story

import (
	"slices"
	"strconv"
	"strings"

	"thornx/internal/base/english"
	"thornx/internal/figure/cast"
	"thornx/verify"
)

// Signal is the value of a packet that says nothing but that it is there.
const Signal = "()"

// Limits on a sentence.
const (
	longestValue = 60
	mostListed   = 6
)

// String tells the step in a sentence, such as "diner 0 takes f_0".
func (s *Step) String() string {
	if len(s.Changes) > 0 {
		return s.deeds() + "; now " + List(s.Changes)
	}
	return s.deeds()
}

func (s *Step) deeds() string {
	took := s.Took
	switch {
	case s.Who == nil:
		return "the observer takes " + took.phrase("from")
	case s.Loses() && took.Input && s.Who.Kind != cast.Fault:
		return Subject(s.Who) + " takes " + took.phrase("from") + ", and loses it"
	case s.Loses():
		return s.fault("loses")
	case s.Duplicates():
		return s.fault("duplicates")
	case s.Who.Kind == cast.Wire && took != nil && !took.Input && s.onlyForwards():
		return s.wireOwner() + took.value() + " from " + took.Channel + " to " + channels(s.Sent)
	}
	var deeds []string
	if took != nil {
		deeds = append(deeds, "takes "+took.phrase("from"))
	}
	if s.Chose && (took == nil || len(s.Sent) == 0) {
		deeds = append(deeds, "makes a choice")
	}
	if len(s.Sent) > 0 {
		deeds = append(deeds, "sends "+s.sendings())
	}
	if len(deeds) == 0 {
		deeds = append(deeds, "gets ready")
	}
	return Subject(s.Who) + " " + strings.Join(deeds, ", and ")
}

// Subject names a component in a sentence, where a term needs brackets.
func Subject(c *cast.Component) string {
	if c.Kind == cast.Named || !strings.Contains(c.Family, " ") {
		return c.Name()
	}
	return strings.TrimSpace("[" + c.Family + "] " + c.Index)
}

func (s *Step) fault(verb string) string {
	switch {
	case s.Who.Kind != cast.Fault:
		return Subject(s.Who) + " " + verb + " " + s.Took.phrase("from")
	case s.Who.Within != nil:
		return s.Who.Within.Name() + " " + verb + " " + s.Took.phrase("in")
	}
	return "the channel " + s.Took.Channel + " " + verb + " " + s.Took.value()
}

func (s *Step) wireOwner() string {
	if s.Who.Within != nil {
		return s.Who.Within.Name() + " passes "
	}
	return Subject(s.Who) + " passes "
}

func (s *Step) onlyForwards() bool {
	return len(s.Sent) > 0 && !slices.ContainsFunc(s.Sent, func(p *Packet) bool { return p.Value != s.Took.Value })
}

// sendings lists the packets that s sends, by value.
func (s *Step) sendings() string {
	var values []string
	byValue := map[string][]*Packet{}
	for _, p := range s.Sent {
		if byValue[p.Value] = append(byValue[p.Value], p); len(byValue[p.Value]) == 1 {
			values = append(values, p.Value)
		}
	}
	for i, value := range values {
		switch packets := byValue[value]; {
		case s.Took != nil && value != Signal && value == s.Took.Value:
			values[i] = "it to " + channels(packets)
		default:
			values[i] = packets[0].value() + " to " + channels(packets)
		}
	}
	return List(values)
}

func channels(packets []*Packet) string {
	var names []string
	copies, via := map[string]int{}, packets[0].Via
	for _, p := range packets {
		if copies[p.Channel]++; copies[p.Channel] == 1 {
			names = append(names, p.Channel)
		}
		if !slices.Equal(via, p.Via) {
			via = nil
		}
	}
	for i, name := range names {
		if copies[name] > 1 {
			names[i] += " ×" + strconv.Itoa(copies[name])
		}
	}
	if len(via) > 0 {
		return List(names) + " by way of " + List(via)
	}
	return List(names)
}

func (p *Packet) value() string { return english.Excerpt(p.Value, longestValue, "…") }

func (p *Packet) phrase(preposition string) string {
	if p.Value == Signal {
		return p.Channel
	}
	return p.value() + " " + preposition + " " + p.Channel
}

// List joins items as in "a, b and c". It counts those that are too many to read.
func List(items []string) string {
	if len(items) > mostListed {
		items = append(items[:mostListed-1:mostListed-1], strconv.Itoa(len(items)-mostListed+1)+" more")
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}

// IsIdle reports whether a step only makes a recursive call that sends nothing.
func (s *Step) IsIdle() bool {
	return s.Took == nil && !s.Chose && len(s.Sent) == 0 && s.Action.Kind == verify.Silent
}
