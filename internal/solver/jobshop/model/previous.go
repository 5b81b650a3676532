package model

import (
	"slices"

	"github.com/ksum/ksum/internal/moved"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Previous is a plan to stay close to. It may lack steps, and break any rule.
type Previous struct {
	Queues         [][]int32 // by machine
	Machine, Place []int32   // by step; None for a new one
	Listed         int
}

// NewPrevious takes each machine's steps, in running order.
func NewPrevious(m *Model, queues [][]int32) *Previous {
	p := &Previous{Queues: queues, Machine: slices.Repeat([]int32{None}, len(m.Steps))}
	p.Place = slices.Clone(p.Machine)
	for machine, queue := range queues {
		for place, a := range queue {
			p.Machine[a], p.Place[a] = int32(machine), int32(place)
		}
		p.Listed += len(queue)
	}
	return p
}

// Moved counts the steps of a list that have, as package moved does. On an unlimited machine their
// order does not matter. The chains are room to work in, one for each machine.
func (m *Model) Moved(list []int32, modeOf func(step int32) int32, chains []moved.Chain) int {
	count := m.Previous.Listed
	for i := range chains {
		chains[i] = chains[i][:0]
	}
	for _, a := range list {
		switch machine := m.Modes[modeOf(a)].Machine; {
		case machine != m.Previous.Machine[a]:
		case m.Machines[machine].Unlimited:
			count--
		default:
			chains[machine].Add(m.Previous.Place[a])
		}
	}
	for _, chain := range chains {
		count -= len(chain)
	}
	return count
}

// SortByStart puts a new schedule's list in the order that annealing keeps.
func (m *Model) SortByStart(s *Schedule) {
	starts, _ := m.Times(s)
	sequence.SortBy(s.List, func(step int32) int64 { return starts[step] })
}
