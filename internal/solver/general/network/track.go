package network

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

// Track makes every path take some jobs exactly once, for as long as the network's
// Size is below the given one. This is the successive sublimation of Ibaraki and
// Nakamura (1994). It returns the bound, which mostly rises little. But the paths
// onward from a partial order then know which of those jobs it lacks.
func (net *Network) Track(ctx context.Context, fractional Fractional, size int64, memory *limit.Account) (found packed.Finding, err error) {
	if net.Size() >= size || slices.ContainsFunc(net.nodes, func(x node) bool { return x.exit != 0 }) {
		return found, nil
	}
	net.untracked = net.Grid()
	nodes, arcs := len(net.nodes), len(net.arcs) // that the account is charged for
	for jobs := net.worthTracking(fractional); len(jobs) > 0 && net.Size() < size && found.Bound.Value() <= net.Span.Cutoff && ctx.Err() == nil; {
		// A job at most doubles the network, and pruning after each would cost too much.
		for before := net.Size(); len(jobs) > 0 && net.Size() < min(size, 2*before); jobs = jobs[1:] {
			more := int64(max(0, 2*len(net.nodes)-nodes))*nodeBytes + int64(max(0, 2*len(net.arcs)-arcs))*arcBytes
			if more > memory.Left()/2 || memory.Reserve(more) != nil {
				jobs = nil
				break
			}
			nodes, arcs = max(nodes, 2*len(net.nodes)), max(arcs, 2*len(net.arcs))
			if net.track(jobs[0]); ctx.Err() != nil {
				return found, ctx.Err()
			}
		}
		bound, _ := net.survey()
		net.Prune()
		found.Bound = floor.Whole(bound-net.margin(), net.Span)
	}
	return found, ctx.Err()
}

// worthTracking lists the jobs that paths skip or repeat, the best first. A job
// costs the more, the more nodes lie between its first and its last.
func (net *Network) worthTracking(fractional Fractional) (jobs []int32) {
	first, last := net.extents()
	worth := make([]float64, net.jobs)
	for j := range net.jobs {
		extent := float64(last[j]-first[j])/float64(len(net.hot)) + extentFloor
		if worth[j] = math.Cbrt(fractional.jobs[j].miscount) / (extent * extent); worth[j] > 0 {
			jobs = append(jobs, j)
		}
	}
	slices.SortStableFunc(jobs, func(i, j int32) int { return cmp.Compare(worth[j], worth[i]) })
	return jobs
}

// extents gives each job's first and last node, or 0 for both.
func (net *Network) extents() (first, last []int32) {
	first, last = make([]int32, net.jobs), make([]int32, net.jobs)
	for x := range int32(len(net.hot)) {
		if j := net.hot[x].job(); j < net.jobs {
			first[j], last[j] = cmp.Or(first[j], x), x
		}
	}
	return first, last
}

// track doubles the nodes within a job's extent: for the paths that have had the
// job, and for the others. The labels are void until the next survey.
func (net *Network) track(job int32) {
	firsts, lasts := net.extents()
	first, last, lastStart := firsts[job], lasts[job], int64(0)
	for x := first; x <= last; x++ {
		if net.hot[x].job() == job {
			lastStart = max(lastStart, net.nodes[x].Hi-net.Model.Jobs[job].Duration)
		}
	}
	old, oldNodes := net.graph, net.nodes
	net.nodes, net.spareNodes = append(emptied(net.spareNodes, 2*len(oldNodes)), oldNodes[0]), oldNodes
	net.hot, net.spareHot = append(emptied(net.spareHot, 2*len(oldNodes)), old.hot[0]), old.hot
	net.arcs, net.spareArcs = emptied(net.spareArcs, 2*len(old.arcs)), old.arcs
	net.numbers = emptied(net.numbers, 2*len(oldNodes))[:2*len(oldNodes)]
	without, with := net.numbers[:len(oldNodes)], net.numbers[len(oldNodes):]
	without[0], with[0] = 0, -1
	for x := int32(1); int(x) < len(oldNodes); x++ {
		s := old.hot[x]
		copyFrom := func(numbers []int32) int32 {
			number := net.addCopy(s, old.arcsInto(x), numbers)
			if number >= 0 {
				net.nodes = append(net.nodes, oldNodes[x])
			}
			return number
		}
		if without[x], with[x] = -1, -1; s.job() == job {
			with[x] = copyFrom(without)
			continue
		}
		if x < last && (s.job() >= net.jobs || oldNodes[x].Lo <= lastStart) {
			without[x] = copyFrom(without)
		}
		if x > first {
			with[x] = copyFrom(with)
		}
	}
	net.ending = renumbered(net.ending[:0], net.ending, with)
	net.Work += 2 * net.Size()
}
