package sheet

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

// mostShifts bounds the work of laying out and comparing one machine's hours.
// Those of a date count for each date.
const mostShifts = 5000

// An HoursError says why a text is not working hours.
type HoursError struct {
	Text string
	error
}

// Hours reads the shifts of the week and of single dates, which all add up. The notes
// say how it read what may have been meant otherwise. Any error is an *HoursError.
func (f Format) Hours(texts ...string) (rules calendar.Rules, notes Log, err error) {
	r := hoursReader{Format: f, rules: calendar.Rules{Zone: f.Zone}}
	for _, text := range texts {
		if err := r.read(text); err != nil {
			return r.rules, nil, &HoursError{text, err}
		}
	}
	notes.Add(noteNights(r.all), noteRepeatedDays(r.all))
	return r.rules, notes, nil
}

type hoursReader struct {
	Format
	rules  calendar.Rules
	all    []cell.Hours
	shifts int
}

func (r *hoursReader) read(text string) error {
	all, err := cell.ParseHours(text)
	if err != nil {
		return err
	}
	for _, h := range all {
		r.addWeekdays(h)
		if err := r.addDates(h); err != nil {
			return err
		}
		if err := r.count(h); err != nil {
			return err
		}
	}
	r.all = append(r.all, all...)
	return nil
}

func (r *hoursReader) count(h cell.Hours) error {
	r.shifts += len(h.Shifts)
	if r.shifts > mostShifts {
		return fmt.Errorf("there are more than %s shifts", notice.Number(mostShifts))
	}
	return nil
}

func (r *hoursReader) addWeekdays(h cell.Hours) {
	for day, named := range h.Weekdays {
		if named && r.rules.Week == nil {
			r.rules.Week = new(calendar.Week)
		}
		if named {
			r.rules.Week[day] = append(r.rules.Week[day], h.Shifts...)
		}
	}
}

func (r *hoursReader) addDates(h cell.Hours) error {
	for i, ends := range h.Dates {
		var days [2]calendar.Wall
		for j, end := range ends {
			var err error
			if _, days[j], err = r.ParseDay("hours", end); err != nil {
				return fmt.Errorf("%q is not a clear date, such as 2027-03-06", end)
			}
		}
		if weekday := days[0].Time().Weekday(); i == 0 && h.Label >= 0 && h.Label != weekday {
			return fmt.Errorf("%s is a %v", ends[0], weekday)
		}
		if days[1] < days[0] {
			return fmt.Errorf("%s is before %s", ends[1], ends[0])
		}
		if r.rules.Extra == nil {
			r.rules.Extra = calendar.Extra{}
		}
		for day := days[0]; day <= days[1]; day += calendar.Day {
			if err := r.count(h); err != nil {
				return err
			}
			r.rules.Extra[day] = append(r.rules.Extra[day], h.Shifts...)
		}
	}
	return nil
}

// noteNights says on which day the times after a night shift fall, where that matters.
func noteNights(all []cell.Hours) *notice.Notice {
	var sentences []string
	for _, h := range all {
		if h.AfterNight < 0 || countDays(h.Weekdays) == len(h.Weekdays) {
			continue
		}
		shift := h.Shifts[h.AfterNight]
		reading := "is a shift of its own, on the morning of the days named"
		if shift.From >= calendar.Day {
			reading = "continues the night shift, on the morning after the days named"
		}
		sentences = append(sentences, fmt.Sprintf("In %s, %s-%s %s.", notice.Quote(spell(h)), shift.From.Time().Format("15:04"), shift.To.Time().Format("15:04"), reading))
	}
	if sentences == nil {
		return nil
	}
	const mostTold = 3
	text := strings.Join(sentences[:min(len(sentences), mostTold)], " ")
	return &notice.Notice{Text: text + " For the other morning, write it after days of its own.", Flag: "hours"}
}

// noteRepeatedDays tells of the weekdays that are named twice. "Mon-Fri 8-17; Fri 8-13" is
// most likely a short Friday, so it offers the hours in which the fewer days prevail.
func noteRepeatedDays(all []cell.Hours) *notice.Notice {
	var repeated [7]bool
	meant, overlaps := slices.Clone(all), false
	for day := range repeated {
		var narrowest *cell.Hours
		for i, h := range all {
			if !h.Weekdays[day] {
				continue
			}
			repeated[day] = narrowest != nil
			if narrowest == nil || countDays(h.Weekdays) < countDays(narrowest.Weekdays) {
				narrowest = &all[i]
			}
		}
		for i, h := range all {
			if h.Weekdays[day] && countDays(h.Weekdays) > countDays(narrowest.Weekdays) {
				meant[i].Weekdays[day] = false
				overlaps = overlaps || calendar.Overlap(h.Shifts, narrowest.Shifts)
			}
		}
	}
	if countDays(repeated) == 0 {
		return nil
	}
	n := notice.New("The hours name %s more than once, so those shifts add up, and none replaces another.", spellDays(repeated))
	n.Flag = "hours"
	instead := spell(meant...)
	if instead == spell(all...) {
		n.Text += " To give a day other hours, name it once."
		return n
	}
	n.Text += fmt.Sprintf(" To give a day other hours, name it once, as in %s.", notice.Shell(notice.Plain(instead)))
	if overlaps {
		n.Offer("Work "+instead, "hours", instead)
	}
	return n
}

func countDays(days [7]bool) (n int) {
	for _, named := range days {
		if named {
			n++
		}
	}
	return n
}

// spell writes hours as a setting takes them. It leaves out those with no days.
func spell(all ...cell.Hours) string {
	var parts []string
	for _, h := range all {
		var days []string
		for _, ends := range h.Dates {
			days = append(days, strings.Join(slices.Compact(ends[:]), ".."))
		}
		if countDays(h.Weekdays) > 0 {
			days = append(days, spellDays(h.Weekdays))
		}
		if days != nil {
			parts = append(parts, strings.Join(days, ",")+" "+h.Times)
		}
	}
	return strings.Join(parts, "; ")
}

// spellDays writes weekdays from Monday on, as in Mon-Wed,Fri.
func spellDays(days [7]bool) string {
	isNamed := func(i int) bool { return 1 <= i && i <= 7 && days[i%7] }
	text := ""
	for i := 1; i <= 7; i++ {
		switch name := time.Weekday(i % 7).String()[:3]; {
		case isNamed(i) && !isNamed(i-1):
			text += "," + name
		case isNamed(i) && !isNamed(i+1):
			text += "-" + name
		}
	}
	return strings.TrimPrefix(text, ",")
}
