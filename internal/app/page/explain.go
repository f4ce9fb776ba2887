package page

import (
	"context"
	"slices"
	"strings"

	"thornx/internal/app/report"
	"thornx/internal/figure"
	"thornx/internal/figure/svggen"
)

// longestExplanation is in bytes.
const longestExplanation = 400_000

// A Question asks for the evidence on a step of a claim.
type Question struct {
	Subject
	Step int `json:"step"`
}

// An Explanation is the proof or witness of a step. It is empty until the claim is checked.
type Explanation struct {
	Blocks []*report.Block `json:"blocks,omitempty"`
	// Chart is the run of a witness, in SVG.
	Chart string `json:"chart"`
}

// Explain tells the proof or witness of a step, with its calculation or its run.
func (w *Workspace) Explain(ctx context.Context, q Question) (*Explanation, error) {
	w.mu.Lock()
	r, c, err := w.find(q.Subject)
	// Later checks change their entries, so the calculation gets copies.
	var entries []*report.Entry
	if c != nil && c.Result != nil {
		for _, earlier := range r.claims[:slices.Index(r.claims, c)+1] {
			entries = append(entries, new(*earlier.Entry))
		}
	}
	w.mu.Unlock()
	if entries == nil {
		return &Explanation{}, err
	}
	entry := entries[len(entries)-1]
	if err := c.checkStep(q.Step); err != nil {
		return nil, err
	}
	release, err := c.turn.take(ctx)
	if err != nil {
		return nil, err
	}
	defer release()
	report.Calculate(r.Model, entries, len(entries)-1, func(*report.Entry) (context.Context, context.CancelFunc) { return context.WithCancel(ctx) })
	room := longestExplanation
	e := &Explanation{Blocks: prune(entry.Explain(q.Step).Blocks, &room)}
	if result := entry.Result.Steps[q.Step]; result.Witness != nil {
		var chart strings.Builder
		err = svggen.Write(&chart, figure.Sequence(result, "", figure.Notation{}, 0), nil)
		e.Chart = chart.String()
	}
	return e, err
}

// prune cuts blocks short where the room is used up. A calculation is short enough as it is.
func prune(blocks []*report.Block, room *int) (kept []*report.Block) {
	for _, b := range blocks {
		if *room < 0 && b.Kind != report.Calculation {
			if len(kept) == 0 || kept[len(kept)-1] != theRest {
				kept = append(kept, theRest)
			}
			continue
		}
		if *room -= len(b.Text); b.Kind != report.Calculation {
			b.Blocks = prune(b.Blocks, room)
		}
		kept = append(kept, b)
	}
	return kept
}

var theRest = &report.Block{Kind: report.Prose, Text: "… The rest is cut here; thornx check --explain --full tells it all."}
