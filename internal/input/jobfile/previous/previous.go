// Package previous reads a written plan as the forerunner of today's. It takes the cells as they
// stand, and needs none of the settings that the plan was made with.
package previous

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A Plan is the table of a written plan.
type Plan struct {
	sheet.Sheet
	Record Record

	position, start, lateness int // the columns, or −1
}

// Read finds the plan among a file's tables.
func Read(file *table.File) (*Plan, error) {
	isPlan := func(s sheet.Sheet) bool {
		return s.Header.IsPlan() || s.Header.FindMark("position") >= 0 && s.Header.FindMark("lateness") >= 0
	}
	search := sheet.Search{Rows: sheet.TopRows, Widest: sheet.WidestHeader, Fits: isPlan}
	for i := range file.Names {
		if named := table.SheetCalled(file.Names, saved.PlanSheet); named >= 0 && i != named {
			continue
		}
		t, err := file.Table(i)
		if err != nil {
			return nil, err
		}
		s, found := search.In(t)
		if !found {
			continue
		}
		if _, err := t.WorkOut(func(int) bool { return true }, s.First); err != nil {
			return nil, err
		}
		record, err := ReadRecord(file)
		return Of(s, record), err
	}
	return nil, notice.New("This is no plan that ksum wrote: it lacks the columns position and lateness.").Use("previous", "with a plan that was written as XLSX or CSV")
}

// Of takes a sheet as a written plan.
func Of(s sheet.Sheet, record Record) *Plan {
	return &Plan{s, record, s.Header.FindMark("position"), s.Header.FindMark("start"), s.Header.FindMark("lateness")}
}

// Column finds one of today's columns by its name, or is −1. The plan's own are passed over.
func (p *Plan) Column(name string) int {
	from, to := p.Header.EarlierPlan(new(column.NoneChosen()))
	for at, own := range p.Header.Names {
		if (at < from || at >= to) && name != "" && strings.EqualFold(own, name) {
			return at
		}
	}
	return -1
}

// Number reads a cell that ksum wrote as one.
func (p *Plan) Number(row, at int) (number float64, ok bool) {
	number, err := strconv.ParseFloat(strings.Replace(p.Cell(row, at).Text, ",", ".", 1), 64)
	return number, err == nil && !math.IsNaN(number)
}

// Lateness is that of a row's order, if it had a due date.
func (p *Plan) Lateness(row int) (lateness float64, known bool) { return p.Number(row, p.lateness) }

// IsInserted reports whether a planner has typed the row into the plan.
func (p *Plan) IsInserted(row int) bool {
	return p.position >= 0 && p.Cell(row, p.position).Text == "" && p.Cell(row, p.lateness).Text == ""
}

// Inserted lists those rows.
func (p *Plan) Inserted() (rows []int) {
	for row := p.First; row < p.Rows(); row++ {
		if p.IsInserted(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

// WasToBegin reports whether a row's start is a date before that of today's plan.
func (p *Plan) WasToBegin(row int, today sheet.Format) bool {
	written, midnight, err := today.ParseDay("previous", p.Cell(row, p.start).Text)
	return err == nil && written.Instant(midnight, sheet.StartOfDay, today.Zone) < today.Start
}

// InOrder lists the rows that have an id, by position, so that sorting the sheet changes
// nothing. A row without a position stays behind the one above it.
func (p *Plan) InOrder(id int) (rows []int) {
	positions, position := make([]float64, p.Rows()), math.Inf(-1)
	for row := p.First; row < p.Rows(); row++ {
		if own, ok := p.Number(row, p.position); ok {
			position = own
		}
		if p.Cell(row, id).Text != "" {
			rows, positions[row] = append(rows, row), position
		}
	}
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(positions[a], positions[b]) })
	return rows
}
