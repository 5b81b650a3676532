package jobfile

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/benchmark"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/join"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
)

// joinAll joins the second tables, and returns those that a written workbook takes along.
func (o *Options) joinAll(ctx context.Context, jobs sheet.Sheet, finder source.Finder, log *sheet.Log) (_ sheet.Sheet, inner []*table.Table, err error) {
	joinOne := func(kind join.Kind, name string) (err error) {
		if name == "" {
			return nil
		}
		var tables []*table.Table
		jobs, tables, err = kind.Table(ctx, jobs, name, finder, log)
		inner = append(inner, tables...)
		return err
	}
	var late []string
	for _, name := range o.Joins {
		err = joinOne(join.Columns, name)
		if _, lacksKey := errors.AsType[join.NoKeyError](err); lacksKey && (o.Routing+o.MachineTimes != "" || len(o.Joins) > 1) {
			late, err = append(late, name), nil
		}
		if err != nil {
			return jobs, inner, err
		}
	}
	err = joinOne(join.Steps, o.Routing)
	if err == nil {
		err = joinOne(join.Times, o.MachineTimes)
	}
	for _, name := range late {
		if err == nil {
			err = joinOne(join.Late, name)
		}
	}
	return jobs, inner, err
}

// distinctTables drops the repeats of a sheet that several settings name.
func distinctTables(tables []*table.Table) (distinct []*table.Table) {
	for _, t := range tables {
		if !slices.ContainsFunc(distinct, func(other *table.Table) bool { return other.Name == t.Name }) {
			distinct = append(distinct, t)
		}
	}
	return distinct
}

// findTimes settles where a step's time on each machine is, and tells the later stages.
func (w *whole) findTimes(jobs sheet.Sheet, set *settings, log *sheet.Log) (_ sheet.Sheet, err error) {
	o := w.options
	var spread *join.Spread
	switch {
	case o.StepColumns != "":
		spread, err = join.InColumns(jobs, "step-columns", o.StepColumns, true)
	case o.ChoiceColumns != "":
		spread, err = join.InColumns(jobs, "choice-columns", o.ChoiceColumns, false)
	case o.Form != "":
		spread, err = join.InCells(jobs)
		set.roles.Columns[column.Order], set.roles.Columns[column.Step] = benchmark.OrderColumn, benchmark.StepColumn
	default:
		w.guessMachine(jobs.Header, set)
		return jobs, w.takeRates(jobs.Header, set)
	}
	if err != nil {
		return jobs, err
	}
	if jobs, err = spread.Rows(o.MemoryLimit, log); err != nil {
		return jobs, err
	}
	w.spread, w.spreadAt, set.roles.Spread = spread.Names, spread.Columns, spread.Columns
	set.roles.Given = map[column.Role]int{column.RunsOn: spread.Machine, column.Duration: spread.Time}
	if o.StepColumns != "" {
		set.roles.Given[column.Step] = spread.Machine
	}
	return jobs, nil
}

// guessMachine finds the machines among the columns of --machine-times, if no flag names them.
func (w *whole) guessMachine(jobs column.Header, set *settings) {
	if w.options.MachineTimes == "" || w.options.Columns[column.RunsOn] != "" {
		return
	}
	found := slices.DeleteFunc(jobs.Suggesting(column.Machine), func(at int) bool { return !strings.HasSuffix(jobs.Names[at], column.TimesSuffix) })
	if len(found) == 1 {
		set.roles.Given = map[column.Role]int{column.RunsOn: found[0]}
	}
}

// takeRates has the times come from the machines' rates, unless the jobs say how long they take.
func (w *whole) takeRates(jobs column.Header, set *settings) error {
	o, rates := w.options, w.plant.RateColumn()
	if rates == "" || o.Rate != "" || o.Columns[column.Duration] != "" || set.roles.Spread != nil {
		return nil
	}
	named := o.Columns[column.Rate]
	isNamed := named != "" && !jobs.Has(named) && (column.Header{Names: []string{rates}}).Has(named)
	if !isNamed && (named != "" || jobs.Score(column.Duration) > 0 && o.Columns[column.Quantity] == "") {
		return nil
	}
	// Each row is read at one piece an hour, which its machine's rate then divides.
	set.roles.Columns[column.Rate], set.roles.HasRate = "", true
	set.measure.HasRate, set.measure.Rate = true, cell.Amount{Decimal: one, Seconds: cell.Hour}
	return w.plant.ReadRates()
}
