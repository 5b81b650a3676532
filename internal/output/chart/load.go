package chart

import (
	"math"
	"sort"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/plan"
	"github.com/ksum/ksum/shop"
)

// mostPeriods is how many columns a table of loads may have. A longer plan goes by weeks, or by several.
const mostPeriods = 42

// A LoadTable sets a whole shop's work against its capacity, by work centre and period.
type LoadTable struct {
	Periods []string
	Centres []CentreLoad
	Unit    string
}

// A CentreLoad is a row of that table.
type CentreLoad struct {
	Name    string
	Periods []Load
	Whole   Load
	// IsBottleneck marks the centre for which the orders that count wait longest.
	IsBottleneck bool

	waiting int64
}

// A Load is the time for which machines work or change over, and that for which they are open.
type Load struct{ Used, Open float64 }

// Percent is the share in use.
func (l Load) Percent() int {
	if l.Open <= 0 {
		return 0
	}
	return int(math.Round(100 * l.Used / l.Open))
}

// Tenths is that share as report.css draws it. Only a centre that never stands idle is full.
func (l Load) Tenths() int { return l.Percent() / 10 }

// String gives both times.
func (l Load) String() string {
	round := func(v float64) string { return shortNumber(math.Round(10*v) / 10) }
	return round(l.Used) + " of " + round(l.Open)
}

// LoadOf tabulates a whole shop's plan until it ends. Outside work has no capacity to fill, and is left out.
func LoadOf(p *plan.Plan) LoadTable {
	var end int64
	for _, step := range p.Steps {
		end = max(end, step.End)
	}
	table := LoadTable{Unit: p.Book.Unit()}
	var edges []float64
	table.Periods, edges = periodsOf(p.Book, end)
	for _, row := range RowsOf([]*plan.Plan{p}) {
		if row.lane.Unlimited {
			continue
		}
		if len(table.Centres) == 0 || table.Centres[len(table.Centres)-1].Name != row.centre() {
			table.Centres = append(table.Centres, CentreLoad{Name: row.centre(), Periods: make([]Load, len(table.Periods))})
		}
		table.Centres[len(table.Centres)-1].add(p.Book, row, edges)
	}
	table.markBottleneck()
	return table
}

func (t LoadTable) markBottleneck() {
	worst := new(CentreLoad)
	for i := range t.Centres {
		if t.Centres[i].waiting > worst.waiting {
			worst = &t.Centres[i]
		}
	}
	worst.IsBottleneck = true
}

// add counts one more machine. The periods lie between the edges.
func (c *CentreLoad) add(book *jobfile.Book, row Row, edges []float64) {
	var work []shop.Period
	for _, step := range row.lane.Steps {
		if step.Changeover > 0 {
			from, to := step.Changing()
			work = append(work, shop.Period{From: from, To: to})
		}
		work = append(work, shop.Period{From: step.Start, To: step.End})
	}
	whole := []shop.Period{{From: max(0, book.Shop.Machines[row.index].From), To: math.MaxInt64}}
	used, open := openWithin(book, work, row.lane.Closed, edges), openWithin(book, whole, row.lane.Closed, edges)
	for i := range c.Periods {
		c.Periods[i] = Load{c.Periods[i].Used + used[i], c.Periods[i].Open + open[i]}
		c.Whole = Load{c.Whole.Used + used[i], c.Whole.Open + open[i]}
	}
	c.waiting += row.lane.Load.Waiting
}

// openWithin is how much of some stretches, less a machine's breaks, lies in each period.
func openWithin(book *jobfile.Book, stretches, breaks []shop.Period, edges []float64) []float64 {
	lengths := make([]float64, len(edges)-1)
	count := func(from, to int64, sign float64) {
		for i := range lengths {
			lengths[i] += sign * max(0, min(book.Scale.Float(to), edges[i+1])-max(book.Scale.Float(from), edges[i]))
		}
	}
	for _, s := range stretches {
		count(s.From, s.To, 1)
		next := sort.Search(len(breaks), func(i int) bool { return breaks[i].To > s.From })
		for ; next < len(breaks) && breaks[next].From < s.To; next++ {
			count(max(s.From, breaks[next].From), min(s.To, breaks[next].To), -1)
		}
	}
	return lengths
}

// periodsOf cuts a plan into days or weeks that have working time, or without dates into round
// lengths. The edges are one more than the names, in the units of the book's scale.
func periodsOf(book *jobfile.Book, end int64) (names []string, edges []float64) {
	length := book.Scale.Float(end)
	if !book.Dated {
		const about = 12
		for _, t := range (axis{0, length, 0, about}).numberTicks(1, 0) {
			if t.value < length {
				names, edges = append(names, "from "+t.label), append(edges, t.value)
			}
		}
		return names, append(edges, length)
	}
	const hour, week = 3600, 7
	first, last := book.Time(0, false), book.Time(end, true)
	day, days, layout := calendar.WallOf(first).Midnight(), 1, "Mon 2 Jan"
	if all := int((last.Unix() - first.Unix()) / calendar.Day); all > mostPeriods {
		days, layout = week*shares(all, week*mostPeriods), "from 2 Jan"
	}
	edges = []float64{0}
	for edges[len(edges)-1] < length {
		next := day + calendar.Wall(days*calendar.Day)
		edge := length
		if closes := next.In(book.Calendar.Zone); closes < last.Unix() {
			edge = float64(book.Calendar.Working(closes)) / hour
		}
		if edge > edges[len(edges)-1] {
			names, edges = append(names, day.Time().Format(layout)), append(edges, edge)
		}
		day = next
	}
	return names, edges
}
