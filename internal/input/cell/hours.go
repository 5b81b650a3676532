package cell

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
)

var (
	dayRange  = regexp.MustCompile(`^([a-z]+)(?: ?(?:-|to ) ?([a-z]+))?`)
	dayGroups = map[string]string{"daily": "mon-sun", "weekdays": "mon-fri", "weekends": "sat-sun", "weekend": "sat-sun"}
	dateRange = regexp.MustCompile(`^(` + dateWithYear + `)(?: ?(?:\.\.+|-|to ) ?(` + dateWithYear + `))?(?:[ ,;:]|$)`)
)

// dateWithYear matches the dates that cannot be taken for times.
const dateWithYear = `\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d?(?:\.|[a-z]{2})?[ -]\pL+\.?[ -]\d{4}|\pL{3,}\.? \d\d?(?:[a-z]{2})?,? \d{4}`

const (
	longestBreak = 3 * Hour
	// A part whose middle is before this hour belongs to the night. A later one is a morning shift.
	endOfNight = 8 * Hour
)

// Hours are some days, and the shifts that are written after them.
type Hours struct {
	Weekdays [7]bool
	Dates    [][2]string // the first and last of each range, as written
	// Label is the weekday in "Sat 2027-03-06", which names no further day; or −1.
	Label  time.Weekday
	Shifts []calendar.Shift
	Times  string // the shifts as written
	// AfterNight is the first shift that is written soon after one that reaches midnight, or −1.
	AfterNight int
}

// ParseHours reads a text such as "Mon-Fri 08:00-12:00,13:00-17:00; 2027-03-06 22:00-06:00".
// Shifts with no days before them apply to every day.
func ParseHours(text string) (all []Hours, err error) {
	rest := strings.Join(strings.Fields(strings.ToLower(strings.NewReplacer("–", "-", "—", "-").Replace(text))), " ")
	for rest = skipMarks(rest); rest != "" || all == nil; {
		h := Hours{Label: -1, AfterNight: -1}
		if rest, err = h.cutDays(rest); err != nil {
			return nil, err
		}
		if rest, err = h.cutShifts(rest); err != nil {
			return nil, err
		}
		all = append(all, h)
	}
	return all, nil
}

func skipMarks(text string) string { return strings.TrimLeft(text, " ,;:") }

// dateAt matches the date or range of dates at the front of a text.
func dateAt(text string) []string {
	return dateRange.FindStringSubmatch(text[:min(len(text), longestDate)])
}

func atShift(text string) bool {
	return text != "" && '0' <= text[0] && text[0] <= '9' && dateAt(text) == nil
}

func (h *Hours) cutDays(text string) (rest string, err error) {
	if atShift(text) {
		h.Weekdays = [7]bool{true, true, true, true, true, true, true}
	}
	for rest = text; rest != "" && !atShift(rest); rest = skipMarks(rest) {
		if match := dateAt(rest); match != nil {
			h.Dates, rest = append(h.Dates, [2]string{match[1], cmp.Or(match[2], match[1])}), rest[len(match[0]):]
			continue
		}
		match := dayRange.FindStringSubmatch(rest)
		if match == nil {
			return "", fmt.Errorf("%q is not a shift", rest)
		}
		rest = rest[len(match[0]):]
		if day := weekday(match[0]); day >= 0 && dateAt(skipMarks(rest)) != nil {
			if h.Dates == nil {
				h.Label = time.Weekday(day)
			}
			continue
		}
		if err := nameDays(&h.Weekdays, match); err != nil {
			return "", err
		}
	}
	return rest, nil
}

func (h *Hours) cutShifts(text string) (rest string, err error) {
	var last calendar.Shift
	for rest = text; atShift(rest); rest = skipMarks(rest) {
		var shift calendar.Shift
		if shift, rest, err = cutShift(rest, last); err != nil {
			return "", err
		}
		if pause := shift.From + Day - last.To; h.Shifts != nil && 0 <= pause && pause <= longestBreak {
			if h.AfterNight < 0 {
				h.AfterNight = len(h.Shifts)
			}
			if shift.From+shift.To < 2*endOfNight {
				shift.From, shift.To = shift.From+Day, shift.To+Day
			}
		}
		h.Shifts, last = append(h.Shifts, shift), shift
	}
	if h.Shifts == nil {
		return "", errors.New("the times are missing")
	}
	h.Times = strings.TrimRight(strings.TrimSuffix(text, rest), " ,;:")
	return rest, nil
}

func nameDays(days *[7]bool, match []string) error {
	if group, ok := dayGroups[match[0]]; ok {
		match = dayRange.FindStringSubmatch(group)
	}
	var ends []int
	for _, name := range match[1:] {
		if name == "" {
			continue
		}
		day := weekday(name)
		if day < 0 {
			return fmt.Errorf("%q is not a weekday, or a date with its year", name)
		}
		ends = append(ends, day)
	}
	for day := ends[0]; ; day = (day + 1) % 7 {
		if days[day] = true; day == ends[len(ends)-1] {
			return nil
		}
	}
}

func weekday(name string) int {
	for day := range 7 {
		if len(name) >= 2 && strings.HasPrefix(strings.ToLower(time.Weekday(day).String()), name) {
			return day
		}
	}
	return -1
}

// cutShift reads the range of times at the front of a text. last is the shift
// written before it.
func cutShift(text string, last calendar.Shift) (shift calendar.Shift, rest string, err error) {
	s := scanner{text}
	begins := s.clock()
	if !s.take("-") && !s.take("to") || !s.atDigit() {
		return shift, "", fmt.Errorf("%q is not a shift", text)
	}
	ends := s.clock()
	written := strings.TrimSpace(strings.TrimSuffix(text, s.rest))
	from, fromExists := begins.sinceMidnight()
	to, toExists := ends.sinceMidnight()
	if !fromExists || !toExists {
		return shift, "", fmt.Errorf("%q has a time that does not exist", written)
	}
	const noon = 12 * Hour
	switch followsMorning := from < int(last.From) && int(last.To) <= from+noon && last.To < 15*Hour; {
	case begins.isLoose() && followsMorning && begins.hours < 4: // 8-12,1-5
		if from += noon; ends.isLoose() && to+noon > from {
			to += noon
		}
	case begins.isLoose() && ends.half == afternoon && from+noon < to && begins.hours < 5: // 1-5pm
		from += noon
	case to > from || from >= 13*Hour || ends.half != unmarked || begins.half == afternoon && begins.hours < 12:
	case ends.isLoose() && to < from: // 9-5
		to += noon
	case ends.isLoose() && to == from, from >= 7*Hour && 3*Hour <= to && to < from: // 8-8, 09:00-05:00
		return shift, "", fmt.Errorf("if that is a day shift, end it at %02d:%02d; if not, at %d:%02[2]d am", ends.hours+12, ends.minutes, ends.hours)
	}
	if to <= from {
		to += Day
	}
	return calendar.Shift{From: calendar.Wall(from), To: calendar.Wall(to)}, s.rest, nil
}

// isLoose reports whether the reading may be from a clock of 12 hours, in either half of the day.
func (r reading) isLoose() bool {
	return r.half == unmarked && !r.padded && r.hours >= 1 && r.hours < 12
}
