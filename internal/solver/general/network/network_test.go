package network

import (
	"errors"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// build makes a network with no prices, for all thresholds.
func build(t *testing.T, m *packed.Model, span packed.Span, links Links, memory *limit.Account) (*Network, error) {
	facts := new(dominance.Storage).Derive(m, span, dominance.Ranks(m, 0), nil, nil)
	storage, curve := new(Storage), price.NewCurve([]int64{0, m.Horizon + 1}, []float64{0}, 1e9)
	r := storage.NewRefiner(facts, curve, NewGrid(facts))
	for halvings := 0; halvings < 8 && r.Shift > 0; halvings++ {
		r.Halve()
	}
	return storage.Build(t.Context(), facts, links, curve, r.Grid, r.Shares, memory)
}

func climb(t *testing.T, net *Network, goal int64) (bound int64) {
	ascent := net.Ascend(float64(goal), 0, false)
	for range 8 {
		found, _ := ascent.Climb(t.Context(), 1, 30)
		bound = found.Bound.Value()
	}
	ascent.Settle()
	return bound
}

func TestTheBoundIsTrueAndPruningKeepsAnOptimalOrder(t *testing.T) {
	for in, optimum := range oracle.Solved(1, 400) {
		m := packed.New(in)
		if len(m.Jobs) == 0 {
			continue
		}
		net, _ := build(t, m, m.Thresholds(in.K, optimum), NewLinks(m, m.Identity()), limit.NewAccount(1<<30))
		bound, kept := climb(t, net, optimum+1), false
		earliest, latest := net.Grid().Windows(len(m.Jobs))
		oracle.EachOrder(in, func(whole []int) {
			order, fits := m.Open(whole), in.Obeys(whole) && in.Value(whole) == optimum
			for place, end := range m.Ends(order) {
				fits = fits && earliest[order[place]] <= end && end <= latest[order[place]]
			}
			kept = kept || fits
		})
		if bound > optimum || !kept {
			t.Fatalf("%+v %+v: the bound is %d, the optimum %d, and the windows %v..%v", in, *in.Rules, bound, optimum, earliest, latest)
		}
	}
}

// Each heavy job waits for a long one that does not matter, so paths gain much by ignoring that.
func TestPricedLinksRaiseTheBound(t *testing.T) {
	in := sequence.Instance{K: 12}
	for j := range int64(12) {
		in.Jobs = append(in.Jobs, sequence.Job{Duration: []int64{20 + j, 2}[j%2]})
	}
	in = in.WithRules()
	for j := 1; j < 12; j += 2 {
		in.Rules.Jobs[j].Weight, in.Rules.Jobs[j].After = 10, []int{j - 1}
	}
	m := packed.New(in)
	optimum, _ := oracle.SubsetsWithRules(in)
	var gaps []int64
	for _, links := range []Links{{}, NewLinks(m, m.Identity())} {
		net, _ := build(t, m, m.Thresholds(in.K, 2*optimum), links, limit.NewAccount(1<<30))
		gaps = append(gaps, optimum-climb(t, net, optimum))
	}
	if gaps[1] < 0 || gaps[1] > gaps[0]/2 {
		t.Errorf("the gaps without and with them are %v", gaps)
	}
	if _, err := build(t, m, m.Thresholds(in.K, optimum), Links{}, limit.NewAccount(1000)); !errors.Is(err, limit.ErrMemory) {
		t.Errorf("within 1,000 bytes it gives %v", err)
	}
}
