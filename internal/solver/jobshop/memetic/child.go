package memetic

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// founder dispatches with each of a member's orders shifted at random.
func (b *Breeder) founder(elder *member) *model.Schedule {
	keys := slices.Clone(elder.Times)
	for j := range b.Orders {
		b.shift(keys, j, b.randomShift(elder, founderShift))
	}
	s, _ := improve.Dispatch(b.Model, improve.Rule{Starts: keys})
	return s
}

// randomShift is about a share of a member's whole time, either way.
func (b *Breeder) randomShift(of *member, share float64) int64 {
	return int64(max(-1, min(share*b.random.NormFloat64(), 1)) * float64(slices.Max(of.Times)))
}

func (b *Breeder) shift(keys []int64, order int, by int64) {
	for a := b.Orders[order].From; a < b.Orders[order].To; a++ {
		keys[a] += by
	}
}

// child takes after a parent. It has some orders at the times and on the machines
// that the other gives them, or else one order shifted, or two that have changed places.
func (b *Breeder) child(parent, other *member) *model.Schedule {
	keys, modes := slices.Clone(parent.Times), slices.Clone(parent.Plan.Mode)
	i, j := b.random.IntN(len(b.Orders)), b.random.IntN(len(b.Orders))
	switch kind := b.random.Float64(); {
	case kind < mutantShare/2:
		b.shift(keys, i, b.randomShift(parent, mutantShift))
	case kind < mutantShare:
		apart := keys[b.Orders[j].Last()] - keys[b.Orders[i].Last()]
		b.shift(keys, i, apart)
		b.shift(keys, j, -apart)
	default:
		for _, o := range b.Orders {
			if b.random.Float64() < giftShare {
				copy(keys[o.From:o.To], other.Times[o.From:])
				copy(modes[o.From:o.To], other.Plan.Mode[o.From:])
			}
		}
	}
	return b.listed(parent, keys, modes)
}

// listed puts the steps in the order of their keys, as far as their orders allow. Up to the last
// pinned step, all stays as the parent has it.
func (b *Breeder) listed(parent *member, keys []int64, modes []int32) *model.Schedule {
	pinned := 0
	for place, a := range parent.Plan.List {
		o := &b.Orders[b.Steps[a].Order]
		if b.Steps[a].Pin > 0 {
			pinned = place + 1
		}
		if a > o.From {
			keys[a] = max(keys[a], keys[a-1])
			continue
		}
		for _, link := range o.Before {
			keys[a] = max(keys[a], keys[b.Orders[link.Order].Last()])
		}
	}
	list := slices.Clone(parent.Plan.List)
	for _, a := range list[:pinned] {
		modes[a] = parent.Plan.Mode[a]
	}
	sequence.SortBy(list[pinned:], func(a int32) int64 { return keys[a] })
	return &model.Schedule{List: list, Mode: modes}
}
