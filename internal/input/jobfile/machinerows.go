package jobfile

import (
	"strconv"

	"github.com/ksum/ksum/internal/input/jobfile/plant"
)

// MachineRows are a whole shop's table of machines, or without one, the table that would say the same.
func (b *Book) MachineRows() (rows []plant.Row) {
	if b.machineTable != nil {
		return b.machineTable.Written()
	}
	counts := map[string]int{}
	for _, m := range b.Shop.Machines {
		counts[m.Centre]++
	}
	for _, m := range b.Shop.Machines {
		count, isNew := counts[m.Centre]
		delete(counts, m.Centre)
		switch {
		case m.Unlimited:
			rows = append(rows, plant.Row{Machine: m.Name, Count: "unlimited"})
		case isNew:
			rows = append(rows, plant.Row{Machine: m.Centre, Count: strconv.Itoa(count)})
		}
	}
	return rows
}
