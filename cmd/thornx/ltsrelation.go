package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"thornx/lts"
)

// The words stand in the order of the constants of package lts.
var (
	bisimilarityWords = []string{"strong", "branching", "weak"}
	traceWords        = []string{"trace", "weak-trace"}
	preorderWords     = []string{"trace", "weak-trace", "simulation"}
)

// An ltsRelation holds the flags that say what lts compare asks.
type ltsRelation struct {
	equivalence, preorder choice
	mebibytes             int64
}

func (r *ltsRelation) register(cmd *cobra.Command) {
	r.equivalence = choice{words: slices.Concat(bisimilarityWords, traceWords), value: bisimilarityWords[lts.Strong]}
	cmd.Flags().VarP(&r.equivalence, "equivalence", "e", "the equivalence: "+r.equivalence.list())
	offer(cmd, "equivalence", r.equivalence.words...)
	r.preorder.register(cmd, "preorder", "ask whether LEFT is included in RIGHT", preorderWords...)
	cmd.Flags().Int64Var(&r.mebibytes, "max-memory", lts.DefaultMaxBytes>>20, "give up a search for traces or a simulation past `N` MiB")
}

func (r *ltsRelation) isBisimilarity() bool {
	return r.preorder.value == "" && slices.Contains(bisimilarityWords, r.equivalence.value)
}

func (r *ltsRelation) validate(cmd *cobra.Command) error {
	switch given := cmd.Flags().Changed; {
	case given("equivalence") && given("preorder"):
		return errors.New("give either --equivalence or --preorder")
	case given("max-memory") && r.isBisimilarity():
		return errors.New("--max-memory applies only to traces and simulation; bisimilarity takes linear memory")
	case r.mebibytes < 1 || r.mebibytes > lts.LargestMaxBytes>>20:
		return fmt.Errorf("--max-memory takes a number of MiB from 1 to %d", lts.LargestMaxBytes>>20)
	}
	return nil
}

func (r *ltsRelation) compare(ctx context.Context, left, right *lts.LTS) (*lts.Difference, error) {
	if r.isBisimilarity() {
		return lts.Compare(ctx, left, right, lts.Equivalence(r.equivalence.index()))
	}
	word, opts := r.preorder.value, lts.PreorderOptions{MaxBytes: r.mebibytes << 20}
	if word == "" {
		word, opts.BothWays = r.equivalence.value, true
	}
	d, err := lts.ComparePreorder(ctx, left, right, lts.Preorder(slices.Index(preorderWords, word)), opts)
	if errors.Is(err, lts.ErrMemoryLimit) && opts.MaxBytes < lts.LargestMaxBytes {
		err = fmt.Errorf("%w; --max-memory raises the limit", err)
	}
	return d, err
}

func (r *ltsRelation) result(holds bool) ltsComparison {
	spell := strings.NewReplacer("-", " ").Replace
	c := ltsComparison{Equivalence: r.equivalence.value, Equivalent: &holds}
	switch {
	case r.preorder.value != "":
		c = ltsComparison{Preorder: r.preorder.value, Included: &holds}
		c.verdict = fmt.Sprintf("included under the %s preorder", spell(c.Preorder))
	case r.isBisimilarity():
		c.verdict = fmt.Sprintf("equivalent under %s bisimilarity", c.Equivalence)
	default:
		c.verdict = fmt.Sprintf("equivalent under %s equivalence", spell(c.Equivalence))
	}
	if c.holds = holds; !holds {
		c.verdict = "not " + c.verdict
	}
	return c
}
