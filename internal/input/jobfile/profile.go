package jobfile

import (
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
)

// sampleRows is how many rows show what a column holds.
const sampleRows = 1000

// A profile is what a column's cells are like, in any language.
type profile struct {
	rows, filled int
	figures      int // numbers, durations and dates
	dates        int
	wholes       int      // numbers without a mark
	values       []string // the different ones, without the blank
}

// sample is the first planned rows.
func (s *selection) sample() []int32 { return s.planned[:min(len(s.planned), sampleRows)] }

func (s *selection) profile(at int) profile { return s.profileOf(s.sample(), at) }

func (s *sheet) profileOf(rows []int32, at int) profile {
	p := profile{rows: len(rows)}
	type kind struct{ figure, date bool }
	seen := map[string]kind{}
	for _, row := range rows {
		c := s.Cell(int(row), at)
		if cell.IsBlank(c.Text) {
			continue
		}
		k, known := seen[valueKey(c.Text)]
		if !known {
			k.figure = contentOf(c) == figure
			k.date = k.figure && isDate(c.Text)
			seen[valueKey(c.Text)], p.values = k, append(p.values, c.Text)
		}
		if p.filled++; k.figure {
			p.figures++
		}
		if k.date {
			p.dates++
		} else if strings.Trim(valueKey(c.Text), "0123456789") == "" {
			p.wholes++
		}
	}
	return p
}

// mostKinds is more than a shop has machines in one file, or states.
const mostKinds = 50

// holdsCodes reports whether the cells are words or whole numbers, and not measures or dates.
func (p profile) holdsCodes() bool { return p.filled > 0 && 2*(p.figures-p.wholes) < p.filled }

// sortsJobs reports whether the cells put the jobs into a few groups.
func (p profile) sortsJobs() bool {
	return p.holdsCodes() && len(p.values) > 1 && len(p.values) <= mostKinds && 3*len(p.values) <= 2*p.filled
}
