package sheet

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

const (
	// mostItems is how many items of a list one range may seem to be, as in
	// "Thu, Dec 24, 2026, 12:00 - Sat, Jan 2, 2027, 06:00".
	mostItems = 7
	// longestRange is more than two dates take.
	longestRange = 200
	// A longer range with no year is more likely written backwards.
	longestYearless = 300 * calendar.Day
	// leapYears is how far ahead the next 29 February may be.
	leapYears = 8

	through = `\s*(?:-|–|\.\.+|to)\s*`
)

var (
	closureBreak = regexp.MustCompile(`\s*(\.\.+|\s(to|-|–)\s)\s*`)
	clockAtEnd   = regexp.MustCompile(`(\s\d\d?:\d\d.*)?$`)
	isoDay       = regexp.MustCompile(`^\d{4}-\d\d-\d\d`)
	bareDay      = regexp.MustCompile(`^\d\d?\.?$`)
	dayInDate    = regexp.MustCompile(`\b\d\d?\b\.?`)
	namedMonth   = regexp.MustCompile(`^(\pL{3,}\.? \d\d?|\d\d?\.? \pL{3,}\.?)( \d{4})?$`)

	// shortRanges are the ways to write a range that its ends do not show.
	shortRanges = []struct {
		pattern *regexp.Regexp
		inFull  string
	}{
		{regexp.MustCompile(`^(\d{4}-\d\d-\d\d)[/:-](\d{4}-\d\d-\d\d)$`), "$1..$2"},
		{regexp.MustCompile(`^(\pL{3,}\.?) (\d\d?)` + through + `(\d\d?)(,? \d{4})?$`), "$1 $2$4..$1 $3$4"},     // Dec 24-26
		{regexp.MustCompile(`^(\d\d?)\.?` + through + `(\d\d?)\.? (\pL{3,})\.?( \d{4})?$`), "$1 $3$4..$2 $3$4"}, // 24-26 Dec
		{regexp.MustCompile(`^(\pL{3,}\.? \d\d?)[-–](\pL{3,}\.? \d\d?(?:,? \d{4})?)$`), "$1..$2"},               // Dec 24-Jan 2
		{regexp.MustCompile(`^(\d\d?\.? \pL{3,})\.?[-–](\d\d?\.? \pL{3,}\.?(?: \d{4})?)$`), "$1..$2"},           // 24 Dec-2 Jan
		{regexp.MustCompile(`^(\d\d?\.\d\d?)\.?[-–](\d\d?\.\d\d?(?:\.|\.\d{4})?)$`), "$1..$2"},                  // 24.12.-2.1.
	}
)

// A writtenClosure is a closure, and whether its text gave the years in full.
type writtenClosure struct {
	calendar.Closure
	shortYear, noYear bool
}

// Closures reads lists of closed days and ranges. A date with no year is the next such
// day from the start. The note, if any, says how it read the years that are not in full.
func (f Format) Closures(texts ...string) (closed []calendar.Closure, note *notice.Notice, err error) {
	var guessed []string
	for _, text := range texts {
		for items := f.withMonths(cell.Items(text)); len(items) > 0; {
			c, taken, err := f.nextClosure(items)
			if err != nil {
				return nil, nil, err
			}
			if c.shortYear || c.noYear {
				guessed = append(guessed, c.Days())
			}
			closed, items = append(closed, c.Closure), items[taken:]
		}
	}
	if guessed != nil {
		note = notice.New("The closed dates that lack a full year were read as %s. To close others, write them as in 2027-12-24.", notice.List(guessed))
		note.Flag = "closed"
	}
	return closed, note, nil
}

// withMonths completes the bare days of "Dec 25, 26" and "25, 26 Dec".
func (f Format) withMonths(items []string) (full []string) {
	for i := len(items) - 2; i >= 0; i-- {
		if next := items[i+1]; bareDay.MatchString(items[i]) && namedMonth.MatchString(next) && next[0] <= '9' {
			items[i] = dayInDate.ReplaceAllLiteralString(next, items[i])
		}
	}
	for _, item := range items {
		if last := len(full) - 1; last >= 0 && bareDay.MatchString(item) && namedMonth.MatchString(full[last]) {
			if f.isYearOf(full[last], item) {
				full[last] += " " + item
				continue
			}
			item = dayInDate.ReplaceAllLiteralString(full[last], item)
		}
		full = append(full, item)
	}
	return full
}

// isYearOf reports whether a number after a date is its year: that of the start or
// the next, unless it is also the next day.
func (f Format) isYearOf(date, number string) bool {
	c, err := f.closure(date)
	n, _ := strconv.Atoi(number)
	yearsAhead := 2000 + n - time.Unix(f.Start, 0).In(f.Zone).Year()
	isNoDay := n > 31
	return err == nil && c.noYear && (isNoDay || (yearsAhead == 0 || yearsAhead == 1) && n != c.To.Time().Day())
}

// nextClosure reads as many items as make one closure, since a date may have commas. It joins
// them into a date with a short year only as a last resort: "Mar 17, Mar 18" is not in 2018.
func (f Format) nextClosure(items []string) (c writtenClosure, taken int, err error) {
	most := 1
	for most < min(len(items), mostItems) && !(isoDay.MatchString(items[0]) && isoDay.MatchString(items[most])) {
		most++
	}
	for _, lastResort := range []bool{false, true} {
		for taken = most; taken > 0; taken-- {
			c, err = f.closure(strings.Join(items[:taken], ", "))
			if err == nil && (taken == 1 || !c.shortYear || lastResort) {
				return c, taken, nil
			}
		}
	}
	return c, 0, err
}

// closure reads a day, or a range that includes both its ends.
func (f Format) closure(text string) (c writtenClosure, err error) {
	if len(text) > longestRange {
		return c, notice.Setting("closed", text, "a day or a range of days")
	}
	inFull := text
	for _, short := range shortRanges {
		inFull = short.pattern.ReplaceAllString(inFull, short.inFull)
	}
	ends := closureBreak.Split(inFull, 2)
	first, last := ends[0], ends[len(ends)-1]
	start := calendar.WallOf(time.Unix(f.Start, 0).In(f.Zone))
	if written, midnight, err := f.ParseDay("closed", first); err == nil {
		start = midnight + calendar.Wall(written.Clock)
	}
	if c.To, err = f.endAfter(&c, last, cell.Day, start); err != nil {
		return c, err
	}
	yearBefore := calendar.WallOf(c.To.Time().AddDate(-1, 0, 0))
	if c.From, err = f.endAfter(&c, first, 0, yearBefore-1); err != nil {
		return c, err
	}
	if c.To <= c.From || c.noYear && c.To-c.From > longestYearless {
		return c, notice.Setting("closed", text, "a day, or a range that ends after it begins, such as 2026-12-24..2026-12-31")
	}
	return c, nil
}

// endAfter reads one end of a closure, which is at the given clock unless it has a time.
// If it has no year, it is the first such moment after a bound.
func (f Format) endAfter(c *writtenClosure, text string, clock int, bound calendar.Wall) (calendar.Wall, error) {
	onClock := func(written cell.Date, midnight calendar.Wall) calendar.Wall {
		return calendar.WallOf(time.Unix(written.Instant(midnight, clock, f.Zone), 0).In(f.Zone))
	}
	written, midnight, refusal := f.ParseDay("closed", text)
	if refusal == nil {
		c.shortYear = c.shortYear || written.Short
		return onClock(written, midnight), nil
	}
	at := clockAtEnd.FindStringIndex(text)[0]
	for i := range leapYears + 1 {
		year := strconv.Itoa(bound.Time().Year() + i)
		written, midnight, err := f.ParseDay("closed", text[:at]+" "+year+text[at:])
		if err == nil && onClock(written, midnight) > bound {
			c.noYear = true
			return onClock(written, midnight), nil
		}
	}
	return 0, refusal
}
