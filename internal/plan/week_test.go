package plan_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

// A works is a made-up shop that runs day and night, and follows its plans. Times are in hours from its first day.
type works struct {
	*rand.Rand
	flags    []string
	centres  []string // an order passes up to maxSteps of them
	maxSteps int
	now      int
	orders   []*workOrder
	numbered int
	promised map[string]int
}

type workOrder struct {
	id, family string
	due        int
	steps      []workStep // those that are left
}

type workStep struct {
	number, hours int
	centre        string
	isRunning     bool
}

const (
	hoursPerDay = 24
	daysPerWeek = 5
)

var worksKinds = []struct {
	name             string
	orders, arrivals int
	works
}{
	{"machine", 14, 4, works{centres: []string{"Lathe"}, maxSteps: 1}},
	{"by", 24, 8, works{centres: []string{"Lathe", "Mill"}, maxSteps: 1, flags: []string{"--by=Centre"}}},
	{"shop", 14, 4, works{centres: []string{"Saw", "Lathe", "Mill"}, maxSteps: 3, flags: []string{"--order-column=Order", "--step-column=Op", "--machine-column=Centre", "--machines=Lathe=2"}}},
}

func (w works) open(seed uint64, orders int) *works {
	w.Rand, w.promised = rand.New(rand.NewPCG(seed, 0)), map[string]int{}
	w.flags = append(slices.Clip(w.flags), "--objective=tardiness", "-k=25%", "--timezone=UTC", "--family-column=Family", "--changeover=1h", "--first-where=Status=Running")
	w.receive(orders)
	return &w
}

func (w *works) receive(orders int) {
	for range orders {
		w.numbered++
		o := &workOrder{id: fmt.Sprint("WO-", w.numbered), family: []string{"Steel", "Brass"}[w.IntN(2)], due: w.now + 6 + w.IntN(60)}
		for i, centre := range w.Perm(len(w.centres))[:1+w.IntN(w.maxSteps)] {
			o.steps = append(o.steps, workStep{number: 10 * (i + 1), hours: 2 + w.IntN(8), centre: w.centres[centre]})
		}
		w.orders = append(w.orders, o)
	}
}

func clock(hour int) string {
	return time.Date(2027, 3, 1, hour, 30, 0, 0, time.UTC).Format(time.DateTime)
}

// export lists the open steps, in another order each day.
func (w *works) export() string {
	var rows []string
	for _, o := range w.orders {
		for _, s := range o.steps {
			status := "Open"
			if s.isRunning {
				status = "Running"
			}
			rows = append(rows, fmt.Sprintf("%s,%d,%s,%d,%s,%s,%s\n", o.id, s.number, s.centre, s.hours, clock(o.due), o.family, status))
		}
	}
	w.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return "Order,Op,Centre,Hours,Due,Family,Status\n" + strings.Join(rows, "")
}

func inHours(book *jobfile.Book, ticks int64) int { return int(ticks / book.Scale.PerUnit) }

// run works for a day. With overrun, each step that is then under way needs longer than was thought.
func (w *works) run(plans []*plan.Plan, overrun bool) {
	for _, p := range plans {
		for _, step := range p.Steps {
			o := w.orders[slices.IndexFunc(w.orders, func(o *workOrder) bool { return o.id == step.Order.ID })]
			switch start, end := inHours(p.Book, step.Start), inHours(p.Book, step.End); {
			case end <= hoursPerDay:
				o.steps = o.steps[1:]
			case start < hoursPerDay:
				o.steps[0].hours, o.steps[0].isRunning = end-hoursPerDay, true
				if overrun {
					o.steps[0].hours += 1 + w.IntN(3)
				}
			}
		}
	}
	w.now += hoursPerDay
	w.orders = slices.DeleteFunc(w.orders, func(o *workOrder) bool {
		if len(o.steps) == 0 {
			delete(w.promised, o.id)
		}
		return len(o.steps) == 0
	})
}

// check holds some plans against the works' own books.
func (w *works) check(t testing.TB, plans []*plan.Plan) {
	t.Helper()
	steps := map[string][]plan.Step{}
	for _, p := range plans {
		for _, step := range p.Steps {
			steps[step.Order.ID] = append(steps[step.Order.ID], step)
		}
		for _, lane := range p.Lanes {
			w.checkLane(t, p.Book, lane)
		}
	}
	book := plans[0].Book
	if len(steps) != len(w.orders) {
		t.Fatalf("%d orders were planned, of %d", len(steps), len(w.orders))
	}
	for _, o := range w.orders {
		if len(steps[o.id]) != len(o.steps) {
			t.Fatalf("%s has %d steps, want %d", o.id, len(steps[o.id]), len(o.steps))
		}
		ready := 0
		for i, step := range steps[o.id] {
			start, end, want := inHours(book, step.Start), inHours(book, step.End), o.steps[i]
			if start < ready || end-start != want.hours || want.isRunning && start != 0 || step.Visit != nil && !strings.HasPrefix(step.Visit.Lane.Name, want.centre) {
				t.Errorf("%s: %+v runs from %d to %d, and is ready at %d", o.id, want, start, end, ready)
			}
			ready = end
		}
		by, isPromised := w.promised[o.id]
		if order := steps[o.id][0].Order; order.Promised != isPromised || isPromised && (w.now+ready > by || w.now+inHours(book, order.Deadline.Ticks) != by) {
			t.Errorf("%s ends at %d with %+v; promised: %t, for %d", o.id, w.now+ready, order.Rule, isPromised, by)
		}
	}
}

func (w *works) checkLane(t testing.TB, book *jobfile.Book, lane plan.Lane) {
	for i := 1; i < len(lane.Steps); i++ {
		before, step, gap := lane.Steps[i-1], lane.Steps[i], 0
		if before.Family() != step.Family() {
			gap = 1
		}
		if inHours(book, step.Start-before.End) < gap {
			t.Errorf("on %q, %s starts too soon after %s", lane.Name, step.Order.ID, before.Order.ID)
		}
	}
}

// promise picks an order, and a date that leaves room for all the week's overruns.
func (w *works) promise(plans []*plan.Plan) string {
	const room = 3 * 4 * daysPerWeek
	p := plans[w.IntN(len(plans))]
	o := p.Orders[w.IntN(len(p.Orders))]
	if o.Promised {
		return "--promise="
	}
	w.promised[o.ID] = w.now + inHours(p.Book, o.End) + room
	return "--promise=" + o.ID + "=" + clock(w.promised[o.ID])
}

func TestWeek(t *testing.T) {
	for _, kind := range worksKinds {
		for seed, format := range []report.Format{report.XLSX, report.CSV} {
			t.Run(kind.name+"/"+string(format), func(t *testing.T) {
				w := kind.open(uint64(seed), kind.orders)
				const limit = "--time-limit=150ms" // any plan will do
				plans := day{export: w.export()}.solve(t, append(w.flags, limit, "--start="+clock(0))...)
				for weekday := 1; weekday < daysPerWeek; weekday++ {
					flags := []string{limit, "--start=" + clock(w.now)}
					if format == report.CSV { // it has no settings
						flags = append(flags, w.flags...)
					}
					plans = day{export: w.export(), previous: written(t, plans, format)}.solve(t, append(flags, w.promise(plans))...)
					w.check(t, plans)

					isQuiet, open := weekday%2 == 0, len(w.orders)
					w.run(plans, !isQuiet)
					finished, arrivals := open-len(w.orders), 0
					if !isQuiet {
						arrivals = kind.arrivals * 2
						flags = append(flags, fmt.Sprintf("--freeze=%dh", 4*seed))
					}
					w.receive(arrivals)
					plans = day{export: w.export(), previous: written(t, plans, format)}.solve(t, append(flags, "--start="+clock(w.now))...)
					w.check(t, plans)
					c := plan.ChangesOf(plans)
					if len(c.New) != arrivals || len(c.Finished) != finished || c.DroppedPromises != nil || isQuiet && c.Moved != nil {
						t.Errorf("day %d, quiet: %t, with %d new and %d finished, has %+v", weekday, isQuiet, arrivals, finished, c)
					}
				}
			})
		}
	}
}

// BenchmarkMoves counts the steps that move on days with new orders and overruns: from the same plan
// and export, with the previous order and without it.
func BenchmarkMoves(b *testing.B) {
	const weeks = 5
	for _, kind := range worksKinds {
		b.Run(kind.name, func(b *testing.B) {
			var common, with, without int
			for b.Loop() {
				common, with, without = 0, 0, 0
				for seed := range uint64(weeks) {
					w := kind.open(seed, 2*kind.orders)
					plans := day{export: w.export()}.solve(b, append(w.flags, "--time-limit=500ms", "--start="+clock(0))...)
					for range daysPerWeek - 1 {
						w.run(plans, true)
						w.receive(kind.arrivals)
						today, start := day{export: w.export(), previous: written(b, plans, report.XLSX)}, "--start="+clock(w.now)
						without += len(plan.ChangesOf(today.solve(b, start, "--forget=order")).Moved)
						plans = today.solve(b, start)
						c := plan.ChangesOf(plans)
						with, common = with+len(c.Moved), common+c.Common
					}
				}
			}
			b.ReportMetric(float64(common), "steps")
			b.ReportMetric(float64(with), "moved-with")
			b.ReportMetric(float64(without), "moved-without")
			b.ReportMetric(0, "ns/op")
		})
	}
}
