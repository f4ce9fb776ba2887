package draw

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"thornx/model"
	"thornx/verify"
)

// MostStates is the greatest [Limits.States].
const MostStates = 10_000

// Limits bound a window. With States, Depth and Inputs all nil, it is fitted to a page.
type Limits struct {
	States, Depth, Inputs *int
	// Values and Channels are as in [verify.WindowOptions].
	Values   int
	Channels []string
}

const (
	// statesPerSide lets two sides fit the width of a page.
	statesPerSide = 6
	// roomyStates is the bound that remains when the user sets another.
	roomyStates = 40
	// greatestDepth is the most that [verify.Bounds] allow.
	greatestDepth = 10_000
)

func (l Limits) window(panels int) verify.WindowOptions {
	opts := verify.DefaultWindow()
	opts.Values, opts.Channels = l.Values, l.Channels
	if l.States == nil && l.Depth == nil && l.Inputs == nil {
		if panels > 1 {
			opts.States = statesPerSide
		}
		return opts
	}
	opts.Fit = false
	opts.States = *cmp.Or(l.States, new(roomyStates))
	opts.Depth = min(*cmp.Or(l.Depth, new(greatestDepth)), greatestDepth)
	opts.Inputs = *cmp.Or(l.Inputs, new(greatestDepth))
	return opts
}

var metChannel = regexp.MustCompile(`^f[0-9]+$`)

// checkChannels catches a misspelt channel, which would silently hide all input.
func (l Limits) checkChannels(m *model.Model, terms []model.Term) error {
	sorts, err := m.Sorts(terms...)
	if err != nil {
		return err
	}
	var channels []string
	for _, name := range sorts.Free {
		if sort := sorts.Of[name]; sort.List {
			// The instance makes up the names of its items.
			return nil
		} else if sort.Level != 0 {
			channels = append(channels, name)
		}
	}
	for _, name := range l.Channels {
		if !slices.Contains(channels, name) && !metChannel.MatchString(name) {
			return fmt.Errorf("there is no free channel %q to take input on; there are [%s]", name, strings.Join(channels[:min(len(channels), 20)], ", "))
		}
	}
	return nil
}
