package fit

import (
	"slices"

	"thornx/internal/explore/plan"
	"thornx/internal/explore/space"
	"thornx/internal/kernel/calculus"
)

// An observer needs a channel to send on and one to listen to. Past mostChannels,
// more add little to a comparison that is partial anyway.
const (
	fewestChannels = 2
	mostChannels   = 64
)

// largeProblem is the number of parts past which each plan takes long to make,
// so that a rough number of channels must do.
const largeProblem = 5000

// narrow returns the first plan within the budget, with fewer channels and then
// less depth. If there is none, it returns the plan that it was given.
func (f *fitter) narrow(given *Result) (*Result, error) {
	var order []calculus.Name
	if given.Choice.Channels == nil {
		order = channelOrder(f.problem)
	}
	b := f.bounds
	for b.Depth = given.Choice.Depth; b.Depth > 0; b.Depth-- {
		choice := plan.Choose(f.problem, b)
		choice.Stop, choice.Reduce = plan.Always, true
		r, err := given, error(nil)
		if b.Depth != given.Systems[0].Observer.Depth {
			r, err = f.attempt(choice)
		}
		if err == nil && r.trial == nil && len(order) > fewestChannels {
			r, err = f.widest(choice, order)
		}
		switch {
		case err != nil:
			return nil, err
		case r.trial != nil:
			r.Origin = Narrowed
			return r, nil
		case linearising(r.Plan) > allowance:
			// The specification itself is too large, whatever the depth.
			return given, nil
		}
	}
	return given, nil
}

// widest returns the plan for the longest prefix of the channels that it finds to be within the
// budget, or else for the shortest. It doubles first, since a failure costs more than a success.
func (f *fitter) widest(choice plan.Choice, order []calculus.Name) (best *Result, err error) {
	fits, fails := 0, min(len(f.problem.Channels), len(order)+1)
	for count := fewestChannels; fits < count && count < fails; {
		choice.Channels = f.problem.ChannelsNamed(f.problem.U.Texts(order[:count]))
		r, err := f.attempt(choice)
		switch {
		case err != nil || r.trial == nil && best == nil:
			return r, err
		case r.trial != nil:
			best, fits = r, count
		default:
			fails = count
		}
		if count = 2 * fits; count >= fails && f.problem.Size <= largeProblem {
			count = (fits + fails) / 2
		}
	}
	return best, nil
}

// channelOrder lists the first free channels so that each prefix is worth observing:
// every channel that takes input is followed by the nearest output that it feeds.
func channelOrder(p *space.Problem) (order []calculus.Name) {
	feeds, sends := map[calculus.Name][]calculus.Name{}, map[calculus.Name]bool{}
	for _, b := range p.Blocks {
		b.Walk(func(part *calculus.Part) {
			if part.Kind == calculus.Sender {
				sends[part.Names[0]] = true
			} else if part.Receives() {
				feeds[part.Names[0]] = subjects(part.Body, feeds[part.Names[0]])
			}
		})
	}
	unlisted := func(c calculus.Name) bool { return p.U.Visible(c) && !slices.Contains(order, c) }
	// A channel that only takes input comes before one that a loser, say, also listens to.
	for _, wanted := range []func(calculus.Name) bool{
		func(c calculus.Name) bool { return len(feeds[c]) > 0 && !sends[c] },
		func(c calculus.Name) bool { return len(feeds[c]) > 0 },
		func(calculus.Name) bool { return true },
	} {
		for _, c := range p.Channels {
			if len(order) >= mostChannels || !wanted(c) || !unlisted(c) {
				continue
			}
			order = append(order, c)
			if output, ok := nearest(c, feeds, func(d calculus.Name) bool { return sends[d] && unlisted(d) }); ok {
				order = append(order, output)
			}
		}
	}
	return order
}

// subjects appends the channels of the senders and receivers that b starts.
func subjects(b calculus.Block, channels []calculus.Name) []calculus.Name {
	for _, part := range b.Parts {
		if part.Kind == calculus.Sender || part.Receives() {
			channels = append(channels, part.Names[0])
		} else {
			channels = subjects(part.Else, subjects(part.Body, channels))
		}
	}
	return channels
}

// nearest searches breadth first from a channel.
func nearest(from calculus.Name, feeds map[calculus.Name][]calculus.Name, goal func(calculus.Name) bool) (calculus.Name, bool) {
	seen := map[calculus.Name]bool{from: true}
	for queue := []calculus.Name{from}; len(queue) > 0; queue = queue[1:] {
		for _, c := range feeds[queue[0]] {
			if goal(c) {
				return c, true
			}
			if !seen[c] {
				seen[c], queue = true, append(queue, c)
			}
		}
	}
	return 0, false
}
