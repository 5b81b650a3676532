package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
)

// A View is a sheet with the rows that are jobs, in ascending order.
type View struct {
	Sheet
	All     []int32 // of every machine, as evidence
	Planned []int32 // those that the user asked for
	Numbers []int32 // by row, its order's among the file's, from 0; nil if each row is a job
}

// ID is a row's id, or else its number among the file's jobs.
func (s *View) ID(row int32) string {
	if id := s.TextOf(int(row), column.ID); id != "" {
		return id
	}
	if s.Numbers != nil {
		return strconv.Itoa(int(s.Numbers[row]) + 1)
	}
	number, _ := slices.BinarySearch(s.All, row)
	return strconv.Itoa(number + 1)
}

// SampleRows is how many rows show what a column holds.
const SampleRows = 1000

// A Profile is what a column's cells are like, in any language.
type Profile struct {
	Rows, Filled int
	Figures      int // numbers, durations and dates
	Dates        int
	Wholes       int      // numbers without a mark
	Distinct     []string // the different values, without the blank
}

// Sample is the first planned rows.
func (s *View) Sample() []int32 { return s.Planned[:min(len(s.Planned), SampleRows)] }

// Profile is that of a column in the sample.
func (s *View) Profile(at int) Profile { return s.ProfileOf(s.Sample(), at) }

// ProfileOf is that of a column in some rows.
func (s *Sheet) ProfileOf(rows []int32, at int) Profile {
	p := Profile{Rows: len(rows)}
	type kind struct{ isFigure, isDate bool }
	seen := map[string]kind{}
	for _, row := range rows {
		c := s.Cell(int(row), at)
		if cell.IsBlank(c.Text) {
			continue
		}
		k, known := seen[cell.Key(c.Text)]
		if !known {
			k.isFigure = cell.ContentOf(c.Text) == cell.Figure
			k.isDate = k.isFigure && cell.IsDate(c.Text)
			seen[cell.Key(c.Text)], p.Distinct = k, append(p.Distinct, c.Text)
		}
		p.Filled++
		if k.isFigure {
			p.Figures++
		}
		if k.isDate {
			p.Dates++
		} else if strings.Trim(cell.Key(c.Text), "0123456789") == "" {
			p.Wholes++
		}
	}
	return p
}

// MostKinds is more than a shop has machines in one file, or states.
const MostKinds = 50

// HoldsCodes reports whether the cells are words or whole numbers, and not measures or dates.
func (p Profile) HoldsCodes() bool { return p.Filled > 0 && 2*(p.Figures-p.Wholes) < p.Filled }

// SortsJobs reports whether the cells put the jobs into a few groups.
func (p Profile) SortsJobs() bool {
	return p.HoldsCodes() && len(p.Distinct) > 1 && len(p.Distinct) <= MostKinds && 3*len(p.Distinct) <= 2*p.Filled
}

// HoldsSerials reports whether the cells are rather the numbers of things than amounts:
// all whole, different, long and of one length, and not round.
func (p Profile) HoldsSerials() bool {
	const shortest = 4
	if p.Wholes < p.Filled || len(p.Distinct) < max(2, p.Filled) || len(p.Distinct[0]) < shortest {
		return false
	}
	return !slices.ContainsFunc(p.Distinct, func(text string) bool { return len(text) != len(p.Distinct[0]) }) &&
		slices.ContainsFunc(p.Distinct, func(text string) bool { return !strings.HasSuffix(text, "0") })
}
