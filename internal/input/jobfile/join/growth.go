package join

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// The joined table may take one of so many shares of the memory limit.
const (
	memoryShares  = 4
	assumedMemory = 8 * table.MaxBytes // without a limit
	leastRoom     = 16 << 20
	bytesPerCell  = 5 // beside its text
)

// unmatched stands for the row of the other table, where a job has none.
const unmatched = -1

// A growth lists the rows of a table that is to gain columns and rows. It refuses
// too many before any is built.
type growth struct {
	jobs      sheet.Sheet
	additions []table.Addition
	steps     bool   // the rows that come from one are steps, and not alternatives
	what      string // is added, for a message

	rows, match []int32 // for each new row, the jobs' and the other table's
	size, most  int64
}

func newGrowth(jobs sheet.Sheet, additions []table.Addition, steps bool, what string, memoryLimit int64) *growth {
	g := &growth{jobs: jobs, additions: additions, steps: steps, what: what, most: max(leastRoom, cmp.Or(memoryLimit, assumedMemory)/memoryShares)}
	for row := range jobs.First {
		g.rows, g.match = append(g.rows, int32(row)), append(g.match, unmatched)
	}
	return g
}

// add lists a row of the jobs beside one of the other table, which brings so much text.
func (g *growth) add(row int, match int32, text int) error {
	isCopy := int(g.rows[len(g.rows)-1]) == row
	g.rows, g.match = append(g.rows, int32(row)), append(g.match, match)
	g.size += int64(text + bytesPerCell*(max(g.jobs.Width(row), len(g.jobs.Header.Names))+len(g.additions)))
	if isCopy {
		g.size += int64(g.jobs.RowBytes(row))
	}
	switch count := len(g.rows) - g.jobs.First; {
	case g.steps && count > sheet.MaxSteps:
		return sheet.TooMany("steps", sheet.MaxSteps)
	case isCopy && count > sheet.MaxJobs:
		return sheet.TooMany("rows of alternatives", sheet.MaxJobs)
	case g.size > g.most:
		return notice.New("With %s the jobs would take more than %d MiB. Remove the columns that are not needed.", g.what, g.most>>20).PastLimit()
	}
	return nil
}

// apply builds the table. many says that a row of the jobs may have become several.
func (g *growth) apply(other *table.Table, prefix string, many bool) (jobs sheet.Sheet, err error) {
	jobs = g.jobs
	t := jobs.Table
	if many {
		if t, err = t.Repeat(g.rows); err != nil {
			return jobs, err
		}
		jobs.Parts = g.parts()
	}
	if t, err = t.Widen(jobs.First-1, len(jobs.Header.Names), other, prefix, g.additions, g.match); err != nil {
		return jobs, err
	}
	names := slices.Clone(jobs.Header.Names)
	for _, a := range g.additions {
		if a.To == len(names) {
			names = append(names, a.Name)
		}
	}
	if jobs.Joined.Brought == nil {
		jobs.Joined.Brought, jobs.Joined.Copies = map[int]sheet.Column{}, map[sheet.Column]int{}
	}
	jobs.Table, jobs.Header = t, column.NewHeader(names)
	return jobs, nil
}

func (g *growth) parts() sheet.Parts {
	parts := sheet.Parts{Order: make([]int32, len(g.rows)), Step: make([]int32, len(g.rows))}
	for i, row := range g.rows {
		parts.Order[i], parts.Step[i] = g.jobs.Parts.OrderOf(row), g.jobs.Parts.StepOf(row)
		if g.steps {
			parts.Step[i] = int32(i)
		}
	}
	return parts
}

// workOut gives the formulas in some columns their results.
func workOut(jobs sheet.Sheet, columns []int, log *sheet.Log) error {
	notices, err := jobs.WorkOut(sheet.Among(columns), jobs.First)
	// What is left unused is only known later, and said then.
	log.Add(slices.DeleteFunc(notices, func(n *notice.Notice) bool { return strings.Contains(n.Text, "unused") })...)
	return err
}
