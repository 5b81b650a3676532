package route

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// followPlan sorts the steps of a written plan by their times in it, since a planner may have
// sorted its rows. It returns the end of a sentence on what decides the steps' turn.
func followPlan(v *sheet.View, orders []Order) string {
	const byRows = "each order's steps run as their rows stand"
	start, end := v.Header.FindAdded("start"), v.Header.FindAdded("end")
	if start < 0 {
		return byRows + "."
	}
	times := plannedTimes{v, start, end}
	// A spreadsheet may have saved the dates in its own way. Each way that fits them all must agree.
	dateOrders := slices.DeleteFunc([]string{"dmy", "mdy"}, func(dateOrder string) bool { return !times.fit(orders, dateOrder) })
	var unclear []string
	for _, order := range orders {
		if len(order) > 1 && !times.sort(order, dateOrders) {
			unclear = append(unclear, v.ID(int32(order[0].row(v))))
		}
	}
	byStart := "each order's steps run as the column " + notice.Quote(v.Header.Names[start]) + " has them."
	if len(unclear) == 0 {
		return byStart
	}
	return byStart + " Where it does not say, they run as their rows stand: in " + notice.QuoteList(unclear) + "."
}

// plannedTimes are the columns that a written plan has for its steps' times. end may be −1.
type plannedTimes struct {
	*sheet.View
	start, end int
}

// A moment is a number, or a date in seconds on the wall clock. Only the hour that a clock repeats has offsets.
type moment struct {
	wall      float64
	offset    float64
	hasOffset bool
}

func (a moment) compare(b moment) int {
	if a.hasOffset && b.hasOffset {
		return cmp.Compare(a.wall-a.offset, b.wall-b.offset)
	}
	return cmp.Compare(a.wall, b.wall)
}

func (t plannedTimes) moment(step Step, at int, dateOrder string) (m moment, ok bool) {
	text := t.Cell(step.row(t.View), at).Text
	if number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
		return moment{wall: number}, true
	}
	date, ok := cell.ParseDate(text)
	if !ok || date.Dotted && date.Open && dateOrder != "dmy" {
		return m, false
	}
	midnight, ok := date.Midnight(dateOrder)
	return moment{float64(midnight) + float64(date.Clock), float64(date.Offset), date.HasOffset}, ok
}

// fit reports whether every start that is a date can be read in an order of day and month.
func (t plannedTimes) fit(orders []Order, dateOrder string) bool {
	for _, order := range orders {
		for _, step := range order {
			_, ok := t.moment(step, t.start, dateOrder)
			if !ok && cell.IsDate(t.Cell(step.row(t.View), t.start).Text) {
				return false
			}
		}
	}
	return true
}

// sort reports whether the times settle the turn of an order's steps. If not, it leaves them as they stand.
func (t plannedTimes) sort(order Order, dateOrders []string) bool {
	var agreed Order
	for _, dateOrder := range dateOrders {
		sorted := t.sorted(order, dateOrder)
		if sorted == nil || agreed != nil && !slices.EqualFunc(agreed, sorted, func(a, b Step) bool { return a.Rows[0] == b.Rows[0] }) {
			return false
		}
		agreed = sorted
	}
	copy(order, agreed)
	return agreed != nil
}

// sorted is nil if a step has no start, or if two have the same times, as steps of no length may.
func (t plannedTimes) sorted(order Order, dateOrder string) (sorted Order) {
	type timed struct {
		Step
		start, end moment
	}
	var steps []timed
	for _, step := range order {
		start, ok := t.moment(step, t.start, dateOrder)
		if !ok {
			return nil
		}
		end, _ := t.moment(step, t.end, dateOrder)
		steps = append(steps, timed{step, start, end})
	}
	compare := func(a, b timed) int { return cmp.Or(a.start.compare(b.start), a.end.compare(b.end)) }
	slices.SortFunc(steps, compare)
	for i, step := range steps {
		if i > 0 && compare(steps[i-1], step) == 0 {
			return nil
		}
		sorted = append(sorted, step.Step)
	}
	return sorted
}
