// Package general solves problems with rules.
package general

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Conflict is deadlines that no order keeps.
type Conflict struct {
	Jobs []int
	Late int64 // in any order, one of them ends at least this long after its deadline
}

func (c *Conflict) Error() string { return "the deadlines conflict" }

// Solve tries every order. An error is a *Conflict, or the reason for stopping
// before any valid order was found.
func Solve(ctx context.Context, in sequence.Instance, options anytime.Options) (anytime.Result, error) {
	record, order := anytime.NewRecord(in, options.EveryK, options.Memory), in.Given()
	conflict := &Conflict{Late: math.MaxInt64}
	var permute func(from int)
	permute = func(from int) {
		if sorted, _ := in.Rules.PredecessorsFirst(order); from == len(order) && slices.Equal(sorted, order) {
			var late int64
			for j, end := range in.Ends(order) {
				late = max(late, end-in.Rules.Jobs[j].Deadline)
			}
			if conflict.Late = min(conflict.Late, late); late == 0 {
				record.Offer(sorted)
			}
		}
		for i := from; i < len(order) && ctx.Err() == nil; i++ {
			order[from], order[i] = order[i], order[from]
			permute(from + 1)
			order[from], order[i] = order[i], order[from]
		}
	}
	if permute(len(in.First)); ctx.Err() != nil {
		return anytime.Result{}, ctx.Err()
	}
	if conflict.Late > 0 {
		for j, rule := range in.Rules.Jobs {
			if rule.Deadline != sequence.NoDeadline {
				conflict.Jobs = append(conflict.Jobs, j)
			}
		}
		return anytime.Result{}, conflict
	}
	return record.Result(record.Values, nil), nil
}
