package draw

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"thornx/internal/figure"
	"thornx/internal/figure/layout"
	"thornx/internal/lang/graph"
	"thornx/model"
)

// Sequence draws the run of the subject's witness as a message sequence chart, of at most length steps unless that is 0.
func Sequence(ctx context.Context, m *model.Model, s Subject, notation figure.Notation, length int) (*figure.Figure, error) {
	if s.Claim == nil {
		return nil, errors.New("a sequence chart shows the run against a false claim, so it needs a claim; on the page of thornx serve you can make a run of a process")
	}
	if _, err := s.terms(m); err != nil {
		return nil, err
	}
	result, index, err := judge(ctx, m, s, 0)
	if err != nil {
		return nil, err
	}
	if result.Witness == nil {
		return nil, fmt.Errorf("the claim %s has no run to draw: it is %s, with no witness", s.Claim.Name.Text, result.Verdict)
	}
	f := figure.Sequence(result, s.Side, notation, length)
	s.noteStep(f, index)
	return f, nil
}

// Maps returns the places that the files of graphs give their nodes.
func Maps(graphs map[string]*graph.Graph) (all []map[string]layout.Point) {
	for _, name := range slices.Sorted(maps.Keys(graphs)) {
		places := map[string]layout.Point{}
		for node, place := range graphs[name].Places {
			places[graphs[name].Names[node]] = layout.Point(place)
		}
		all = append(all, places)
	}
	return all
}
