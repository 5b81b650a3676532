package jobfile

import (
	"cmp"
	"context"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/jobfile/route"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/source"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// whole is what the stages have found of a book that is planned as a whole shop.
type whole struct {
	options *Options
	format  sheet.Format
	inner   []*table.Table // the second tables that a written workbook takes along

	plant    *plant.Plant
	choices  *plant.Choices
	spread   []string // the names of the machines or centres that have a column of times each
	spreadAt []int    // those columns
	orders   []route.Order
	links    route.Links
	wait     sheet.Lengths // the one for all steps, if any
	free     *measure.Moments
	paces    paces
}

// newWhole reads the machines that the settings give. It is nil unless the book is a whole shop.
func (o *Options) newWhole(ctx context.Context, finder source.Finder, set *settings, log *sheet.Log) (w *whole, err error) {
	if !o.IsShop() {
		return nil, nil
	}
	w = &whole{options: o, format: set.measure.Format}
	if plant.IsInline(o.Machines) {
		w.plant, err = plant.Inline(o.Machines)
	} else {
		w.plant, err = plant.Read(ctx, finder, o.Machines, o.Columns[column.RunsOn], w.format, log)
	}
	if err != nil {
		return nil, err
	}
	w.plant.MayIdle = o.Previous != ""
	if w.plant.Table != nil {
		w.inner = append(w.inner, w.plant.Table.Carried)
	}
	if set.wait != nil {
		w.wait.Role, w.wait.HasDays = column.Wait, set.wait.Seconds == cell.Day
		w.wait.Values = []cell.Amount{*set.wait}
	}
	set.roles.SpreadAs = cell.Items(o.StepColumns + o.ChoiceColumns)
	if set.roles.SpreadAs != nil {
		set.layout.Columns[column.Duration] = set.roles.SpreadAs[0]
	}
	set.layout.HasRate = set.layout.HasRate || w.plant.RateColumn() != ""
	set.changeover.Plant, set.changeover.MachineColumn = w.plant, o.Columns[column.RunsOn]
	return w, nil
}

// hasSteps reports whether an order may have several.
func (w *whole) hasSteps(v *sheet.View) bool {
	return v.Columns[column.Order] >= 0 || v.Columns[column.Step] >= 0 || w.isRouted(v)
}

// isRouted reports whether the steps of an order are those that one row of the planner's became.
func (w *whole) isRouted(v *sheet.View) bool {
	return w.options.Routing != "" || v.Header.FindAdded(column.AddedOrder) >= 0
}

// place gives each row its order and its machines. A row that lacks either is then a bad one.
func (w *whole) place(v *sheet.View, log *sheet.Log) (err error) {
	o := w.options
	if o.Columns[column.Step] != "" && o.Columns[column.Order] == "" && !w.isRouted(v) {
		if v.Columns[column.ID] < 0 {
			return notice.New("It is not clear which rows are steps of one order.").Use("order-column", "with the column that says so")
		}
		v.Columns[column.Order] = v.Columns[column.ID]
		log.Add(notice.New("Rows with the same %s were read as the steps of one order.", notice.Quote(v.NameOf(column.ID))).UseTo("change that", "order-column", "NAME"))
	}
	if v.Columns[column.AfterKey] >= 0 && v.Columns[column.After] < 0 {
		return notice.New("No column is chosen for the predecessors that go by %s.", notice.Quote(v.NameOf(column.AfterKey))).Use("after-column", "with the column that names them")
	}
	if o.MachineTimes != "" && v.Columns[column.RunsOn] < 0 {
		return notice.New("It is not clear which column of %s names the machines.", notice.Quote(o.MachineTimes)).Use("machine-column", "with its name")
	}
	v.Numbers = route.Number(v)
	if v.Table, err = route.Inherit(v); err != nil {
		return err
	}
	if w.choices, err = w.plant.Choose(v, w.spread, w.hasSteps(v), log); err != nil {
		return err
	}
	v.Checks = append(v.Checks, route.Check, w.choices.Check)
	return nil
}

// gather makes orders of the rows that were read, and lists the times that the tick must also measure.
func (w *whole) gather(v *sheet.View, values *measure.Values, log *sheet.Log) (_ *axis.Shop, err error) {
	var turns []string
	if w.options.StepColumns != "" {
		turns = w.spread
	}
	if w.orders, err = route.Gather(v, turns, log); err != nil {
		return nil, err
	}
	if err := w.checkSize(v); err != nil {
		return nil, err
	}
	if w.free, err = w.plant.Free(values.Dated(), cmp.Or(values.Dues.Unit, values.Units.Duration), log); err != nil {
		return nil, err
	}
	log.Add(w.choices.Anywhere())
	w.plant.Describe(values.Dated(), v.Columns[column.Family] >= 0, log)
	w.links = route.ReadLinks(v, w.format)
	for i, wait := range w.wait.Values {
		w.wait.Borrows = wait.Seconds == 0 && wait.Digits != 0
		wait.Seconds = cmp.Or(wait.Seconds, values.Units.Duration)
		w.wait.Put(i, wait)
	}
	if w.wait.HasBare && values.Units.ByRow {
		return nil, notice.New("The wait has no unit, and those of the durations differ.").Use("wait", "with one, as in 4h")
	}
	if err := w.paces.workOut(w, v, values); err != nil {
		return nil, err
	}
	if w.plant.RateColumn() != "" && w.plant.Machines[0].Rate.Digits > 0 {
		log.Add(notice.New("A step takes its quantity over its machine's %s.", notice.Quote(w.plant.RateColumn())))
	}
	work := func(scaler *cell.Scaler) float64 { return w.work(v, values, scaler) }
	return &axis.Shop{Lengths: []*sheet.Lengths{&w.wait, &w.links.Waits, &w.paces.times}, Free: w.free, Hours: w.plant.Hours, Work: work}, nil
}

// checkSize refuses too many alternatives before any is stored.
func (w *whole) checkSize(v *sheet.View) error {
	alternatives := w.choices.Alternatives()
	if alternatives > sheet.MaxAlternatives {
		return sheet.TooMany("alternatives, each a step on one machine", sheet.MaxAlternatives)
	}
	if int64(alternatives)*bytesPerMode+int64(len(v.Planned))*bytesPerStep > w.options.ReadingBytes() {
		return notice.New("The shop's %s take more memory than ksum may use. Give the steps fewer machines.", notice.Count(alternatives, "alternative")).
			UseTo("allow more", "memory-limit", "SIZE").PastLimit()
	}
	return nil
}

// work is the sum of each step's longest time, changeover of its own and wait.
func (w *whole) work(v *sheet.View, values *measure.Values, scaler *cell.Scaler) (work float64) {
	for _, order := range w.orders {
		for _, step := range order {
			var longest float64
			for _, i := range step.Rows {
				fixed := scaler.Size(entry(&values.Changeovers, i)) + scaler.Size(entry(&values.Waits, i))
				for _, m := range w.choices.Of(v.Planned[i]) {
					run, setup := w.paces.on(&w.plant.Machines[m], values, i)
					longest = max(longest, fixed+scaler.Size(run)+scaler.Size(setup))
				}
			}
			work += longest + scaler.Size(entry(&w.wait, 0))
		}
	}
	for _, wait := range w.links.Waits.Values {
		work += scaler.Size(wait)
	}
	return work
}

// entry is a column's length i, or 0 for a role that no column serves.
func entry(l *sheet.Lengths, i int) cell.Amount {
	if l.Values == nil {
		return cell.Amount{}
	}
	return l.Values[i]
}
