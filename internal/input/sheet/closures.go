package sheet

import (
	"regexp"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

var (
	closureBreak = regexp.MustCompile(`\s*(\.\.+|\s(to|-|–)\s)\s*`)
	isoRange     = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)[/:-](\d{4}-\d\d-\d\d)$`)
)

// Closures reads a list of closed days and ranges.
func (f Format) Closures(text string, zone *time.Location) (closed []calendar.Closure, err error) {
	items := cell.Items(text)
	if _, ok := cell.ParseDate(text); ok { // October 7, 2026
		items = []string{text}
	}
	for _, item := range items {
		closure, err := f.closure(isoRange.ReplaceAllString(strings.TrimSpace(item), "$1..$2"), zone)
		if err != nil {
			return nil, err
		}
		closed = append(closed, closure)
	}
	return closed, nil
}

// closure reads a day, or a range that includes both its ends.
func (f Format) closure(text string, zone *time.Location) (calendar.Closure, error) {
	ends := closureBreak.Split(text, 2)
	var walls [2]calendar.Wall
	for i, end := range [2]string{ends[0], ends[len(ends)-1]} {
		written, midnight, err := f.ParseDay("closed", end)
		if err != nil {
			return calendar.Closure{}, err
		}
		walls[i] = calendar.WallOf(time.Unix(written.Instant(midnight, i*cell.Day, zone), 0).In(zone))
	}
	if walls[1] <= walls[0] {
		return calendar.Closure{}, notice.Setting("closed", text, "a day, or a range that ends after it begins, such as 2026-12-24..2026-12-31")
	}
	return calendar.Closure{From: walls[0], To: walls[1]}, nil
}
