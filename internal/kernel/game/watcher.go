package game

import (
	"slices"

	"thornx/internal/kernel/calculus"
)

// A watcher is an observer that takes part only in what some steps may match.
type watcher struct {
	*observer
	steps []step
	// numbers says that the formula names a met channel, and partial that the watcher has only a sample of the inputs that the steps match.
	numbers, partial bool
}

func (w *watcher) Takes(channel calculus.Name) bool {
	return slices.ContainsFunc(w.steps, func(s step) bool {
		return s.test.negated || slices.ContainsFunc(s.test.actions, func(a actionPattern) bool { return !a.input && a.channel.fitsName(w.u, channel) })
	})
}

// Offers adds to a sample the values that the steps spell out.
func (w *watcher) Offers(channel calculus.Name) (values []calculus.Name) {
	sort, open, wanted := w.u.Carries(channel), false, false
	for _, s := range w.steps {
		open = open || s.test.negated
		for _, a := range s.test.actions {
			if !a.input || !a.channel.fitsName(w.u, channel) {
				continue
			}
			if wanted = true; a.closed < 0 {
				open = true
			} else if !w.u.Complete(sort) {
				values = w.appendSpelt(values, a.closed, sort)
			}
		}
	}
	if open || wanted && w.u.Complete(sort) {
		w.partial = w.partial || !w.u.Complete(sort) || open && (w.u.MixesBounds(sort) || w.lacksBounds(sort) || w.numbers && w.u.MayHoldUnknown(sort))
		values = append(values, w.observer.Offers(channel)...)
	}
	return values
}

// appendSpelt appends a message of the formula, with each met channel in its own sort, if the observer can send that.
func (w *watcher) appendSpelt(values []calculus.Name, message calculus.Name, sort int) []calculus.Name {
	// No reader has typed the formula of a witness.
	if !w.u.HasForm(message, sort) {
		return values
	}
	var earlier []calculus.Name
	sorts, sendable := w.u.LeafSorts(sort, message), w.u.Inhabits(message, sort)
	message = w.u.RenameValue(message, func(n calculus.Name) calculus.Name {
		if spelt := (pattern{head: w.u.Value(n)}); w.u.Info(n).Class == calculus.Met {
			names := w.leaves(sorts[len(earlier)], earlier)
			if i := slices.IndexFunc(names, func(n calculus.Name) bool { return spelt.fitsName(w.u, n) }); i >= 0 {
				n = names[i]
			} else {
				sendable = false
			}
		}
		sendable = sendable && w.u.Erased(w.u.Info(n).Level) == w.u.Erased(sorts[len(earlier)])
		earlier = append(earlier, n)
		return n
	})
	if !sendable {
		return values
	}
	return append(values, message)
}
