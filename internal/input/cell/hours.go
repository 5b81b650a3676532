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
	for {
		if rest = strings.TrimLeft(rest, " ,;:"); rest == "" {
			break
		}
		if '0' <= rest[0] && rest[0] <= '9' {
			shift, after, err := cutShift(rest)
			if err != nil {
				return err
			}
			for day, named := range days {
				if named {
					week[day] = append(week[day], shift)
				}
			}
			rest, pending, shifts = after, false, shifts+1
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

// cutShift reads the range of times at the front of a text.
func cutShift(text string) (shift calendar.Shift, rest string, err error) {
	s := scanner{text}
	from, fromExists := s.clock()
	if !s.take("-") && !s.take("to") || !s.atDigit() {
		return shift, "", fmt.Errorf("%q is not a shift", text)
	}
	to, toExists := s.clock()
	if !fromExists || !toExists {
		return shift, "", fmt.Errorf("%q has a time that does not exist", strings.TrimSpace(strings.TrimSuffix(text, s.rest)))
	}
	if to <= from {
		to += Day
	}
	return calendar.Shift{From: calendar.Wall(from), To: calendar.Wall(to)}, s.rest, nil
}
