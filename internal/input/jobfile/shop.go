package jobfile

import (
	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// A Shop is the machines and steps of a book that is planned as a whole. Its orders are the
// jobs of the book's only group, which always has rules. Times are in the book's ticks.
type Shop struct {
	Machines []Machine
	Steps    [][]Step // by order, in running order
	// Waits has, for each order with a predecessor that sets a wait, that of each in its rule's After.
	Waits map[int][]int64

	// Added names the shop's own columns of a written plan, for column.Added.
	Added []string
	// Misplaced is nil, unless a written plan has a step on a machine that cannot do it. That
	// step has no Given. Solving may go on, but the file's plan cannot be scored.
	Misplaced *notice.Notice

	axis   *axis.Axis
	hours  []int // of each machine, among the axis's own calendars
	until  int64 // how far breaks go
	breaks map[int][]shop.Period
}

// A Machine is one of a shop's.
type Machine struct {
	Name, Centre string
	Unlimited    bool
	From         int64              // when it is first free
	Calendar     *calendar.Calendar // nil unless its hours differ from the book's, in which any machine works
	Between      [][]int64          // by the book's families, or nil; machines share tables
	Current      *int
}

// A Step is an order's turn on one of some machines.
type Step struct {
	shop.Step // whose family is one of the book's
	Name      string
	Row       int32 // in the book's table, which has the columns of every joined one
	// Given is the machine that the file has it on, or −1 if the file leaves a choice.
	Given int32

	modeRows []int32 // the row of each mode, or nil if all have Row
}

// RowOn is the step's row for one of its machines. It is Row, unless each alternative has its own.
func (s *Step) RowOn(machine int) int32 {
	for i, row := range s.modeRows {
		if s.Modes[i].Machine == machine {
			return row
		}
	}
	return s.Row
}

// Closed lists a machine's breaks in ticks, complete up to until, or is nil if it has the book's
// hours. Machines with the same hours share a list. It also makes Time and the calendars reach
// that far, so it must not run beside another use of the book.
func (b *Book) Closed(machine int, until int64) ([]shop.Period, error) {
	s := b.Shop
	if !b.Dated {
		return nil, nil
	}
	perSecond := b.Scale.PerUnit / cell.Hour
	seconds := until/perSecond + 1
	if until > s.until {
		if err := s.axis.Reach(seconds); err != nil {
			return nil, err
		}
		s.until, s.breaks = until, map[int][]shop.Period{}
		b.takeCalendars()
	}
	own, hours := s.Machines[machine].Calendar, s.hours[machine]
	if own == nil {
		return nil, nil
	}
	if _, known := s.breaks[hours]; !known {
		var breaks []shop.Period
		last := s.until/perSecond + 1
		for _, p := range b.Calendar.Breaks(own, last) {
			breaks = append(breaks, shop.Period{From: p.From * perSecond, To: min(p.To, last) * perSecond})
		}
		s.breaks[hours] = breaks
	}
	return s.breaks[hours], nil
}

// takeCalendars gives the book and its machines those that were laid last.
func (b *Book) takeCalendars() {
	s := b.Shop
	b.Calendar, b.holidays = s.axis.Calendar, s.axis.Holidays
	for m := range s.Machines {
		if len(s.axis.Own) > 1 && !s.Machines[m].Unlimited {
			s.Machines[m].Calendar = s.axis.Own[s.hours[m]]
		}
	}
}

// What a step, an alternative and a changeover take in the book.
const bytesPerStep, bytesPerMode, bytesPerChangeover = 128, 28, 8

// RulesBytes is about the memory that a shop's steps, the tables of changeovers and a previous plan hold.
func (b *Book) RulesBytes() (bytes int64) {
	counted := map[*[]int64]bool{}
	count := func(between [][]int64) {
		if len(between) > 0 && !counted[&between[0]] {
			counted[&between[0]] = true
			bytes += int64(len(between)*len(between)) * bytesPerChangeover
		}
	}
	for _, group := range b.Groups {
		count(group.Between)
	}
	if b.Previous != nil {
		bytes += int64(len(b.Previous.Steps)) * bytesPerEarlier
	}
	if b.Shop == nil {
		return bytes
	}
	for _, m := range b.Shop.Machines {
		count(m.Between)
	}
	for _, steps := range b.Shop.Steps {
		for i := range steps {
			bytes += bytesPerStep + int64(len(steps[i].Modes))*bytesPerMode
		}
	}
	return bytes
}
