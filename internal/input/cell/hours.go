package cell

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
)

var (
	dayRange  = regexp.MustCompile(`^([a-z]+)(?: ?(?:-|to ) ?([a-z]+))?`)
	dayGroups = map[string]string{"daily": "mon-sun", "weekdays": "mon-fri", "weekends": "sat-sun", "weekend": "sat-sun"}
)

// AddHours reads shifts such as "Mon-Fri 08:00-12:00,13:00-17:00; Sat 22:00-06:00".
// Shifts with no days before them apply to every day.
func AddHours(week *calendar.Week, text string) error {
	rest := strings.Join(strings.Fields(strings.ToLower(strings.NewReplacer("–", "-", "—", "-").Replace(text))), " ")
	days, pending, shifts := [7]bool{true, true, true, true, true, true, true}, false, 0
	var last calendar.Shift // of the same days
	for {
		if rest = strings.TrimLeft(rest, " ,;:"); rest == "" {
			break
		}
		if '0' <= rest[0] && rest[0] <= '9' {
			if pending {
				last = calendar.Shift{}
			}
			shift, after, err := cutShift(rest, last)
			if err != nil {
				return err
			}
			for day, named := range days {
				if named {
					week[day] = append(week[day], shift)
				}
			}
			rest, pending, shifts, last = after, false, shifts+1, shift
			continue
		}
		match := dayRange.FindStringSubmatch(rest)
		if match == nil {
			return fmt.Errorf("%q is not a shift", rest)
		}
		if rest = rest[len(match[0]):]; !pending {
			days, pending = [7]bool{}, true
		}
		if err := nameDays(&days, match); err != nil {
			return err
		}
	}
	if pending || shifts == 0 {
		return fmt.Errorf("the times are missing")
	}
	return nil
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
			return fmt.Errorf("%q is not a day", name)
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
