package changeover

import (
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// The solvers pay no changeover within a family. So where a list gives one, each of that
// family's jobs on a machine gets a copy of the family to itself.

// original is the family of which one is a copy, or that one itself.
func (c *Families) original(family int) int {
	if family < c.any || c.originals == nil {
		return family
	}
	return c.originals[family-c.any]
}

// timedWithin lists the families that have a time of their own in some table. One that is longer
// than any other only blocks the pair, as it does in a matrix.
func (c *Families) timedWithin(log *sheet.Log) (timed []int) {
	var longest cell.Amount
	within := make([]cell.Amount, c.any)
	for _, table := range c.tables {
		for i, given := range table {
			greatest := &longest
			if from, to := i/(c.any+1), i%(c.any+1); from == to && to != c.any {
				greatest = &within[to]
			}
			if given > 0 && c.Times.Values[given-1].Compare(*greatest) > 0 {
				*greatest = c.Times.Values[given-1]
			}
		}
	}
	var blocked []string
	for family, time := range within {
		if longest.Digits > 0 && time.Compare(longest) > 0 {
			blocked = append(blocked, c.Names[family])
		} else if time.Digits > 0 {
			timed = append(timed, family)
		}
	}
	if len(blocked) > 0 {
		log.Add(notice.New("The time within a family is longer than any between two, so it was not used: %s.", notice.QuoteList(blocked)))
	}
	return timed
}

// copyFamilies makes those copies. The original stays, for a machine that is set up for it.
func (c *Families) copyFamilies(v *sheet.View, log *sheet.Log) error {
	timed := c.timedWithin(log)
	if len(timed) == 0 {
		return nil
	}
	type queue struct {
		machine string
		family  int
	}
	copies, counts := map[int][]int{}, map[queue]int{}
	for i, row := range v.Planned {
		family := c.OfJob[i]
		if !slices.Contains(timed, family) {
			continue
		}
		q := queue{cell.Key(v.TextOf(int(row), column.By)), family}
		if isAlternative := i > 0 && v.Parts.StepOf(row) == v.Parts.StepOf(v.Planned[i-1]); !isAlternative || counts[q] == 0 {
			counts[q]++
		}
		if counts[q] > len(copies[family]) {
			copies[family] = append(copies[family], len(c.Names))
			c.Names, c.originals = append(c.Names, c.Names[family]), append(c.originals, family)
		}
		if len(c.Names) > maxFamilies {
			return notice.New("With a time within a family, each of its jobs counts as a family, and there may be %s. Take those rows out of the changeovers.",
				notice.Number(maxFamilies)).UseTo("add a time to every job", "setup-column", "NAME")
		}
		c.OfJob[i] = copies[family][counts[q]-1]
	}
	var names []string
	for _, family := range timed {
		names = append(names, c.Names[family])
	}
	log.Add(&notice.Notice{Text: "Two jobs of one family have a changeover between them too, as the list says: " + notice.QuoteList(names) + ".", Flag: "changeovers"})
	return nil
}
