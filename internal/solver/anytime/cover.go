package anytime

import (
	"context"
	"slices"
)

// A Run is one plan that has the best value for every k from FirstK to LastK.
type Run[Plan any] struct {
	FirstK, LastK int
	Plan          Plan
}

// Cover is the greedy cover of k = 1..n by runs, given the best value and plan for each k.
// Plans with the same identity are one, and sums gives a plan's value for every k.
func Cover[Plan any, ID comparable](ctx context.Context, values []int64, plans []Plan, identity func(Plan) ID, sums func(Plan) []int64) []Run[Plan] {
	n := len(plans)
	longest := make([]Run[Plan], n) // that starts at each k
	for i, plan := range slices.Backward(plans) {
		longest[i] = Run[Plan]{LastK: i + 1, Plan: plan}
		if i+1 < n && identity(plans[i+1]) == identity(plan) {
			longest[i] = longest[i+1]
		}
	}
	// A plan often ties on more k than it is listed for.
	seen := map[ID]bool{}
	for _, plan := range plans {
		if seen[identity(plan)] || ctx.Err() != nil {
			continue
		}
		seen[identity(plan)] = true
		last := 0
		for i, value := range slices.Backward(sums(plan)) {
			if value > values[i] {
				last = 0
				continue
			}
			last = max(last, i+1)
			if last > longest[i].LastK {
				longest[i] = Run[Plan]{LastK: last, Plan: plan}
			}
		}
	}
	var runs []Run[Plan]
	for k := 1; k <= n; k = longest[k-1].LastK + 1 {
		runs = append(runs, Run[Plan]{k, longest[k-1].LastK, longest[k-1].Plan})
	}
	return runs
}
