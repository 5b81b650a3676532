package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A cellFormat is what a spreadsheet shows of a number. Dates and times are
// stored as numbers of days, and only the format tells them apart.
type cellFormat struct {
	date, clock bool
	digits      int // of a format such as 00000, which pads an id
}

// formatLiterals matches quoted text, escapes, colours and locales, but not the
// [h] of elapsed time.
var formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]|general|am/pm`)

func formatOf(style *excelize.Style) cellFormat {
	if style.CustomNumFmt != nil {
		code, _, _ := strings.Cut(formatLiterals.ReplaceAllString(strings.ToLower(*style.CustomNumFmt), ""), ";")
		if strings.Trim(code, "0") == "" {
			return cellFormat{digits: min(len(code), 30)}
		}
		clock := strings.ContainsAny(code, "hs") || strings.Contains(code, "[m")
		// A unit typed after the digits, as in 0.0 h, does not make a time.
		if strings.ContainsAny(code, "0#") && !strings.Contains(code, "s.0") {
			return cellFormat{}
		}
		return cellFormat{date: strings.ContainsAny(code, "dy") || !clock && strings.Contains(code, "m"), clock: clock}
	}
	// The built-in formats of ECMA-376, part 1, 18.8.30.
	id := style.NumFmt
	in := func(lo, hi int) bool { return lo <= id && id <= hi }
	return cellFormat{
		date:  in(14, 17) || id == 22 || in(27, 31) || id == 36 || in(50, 54) || in(57, 58),
		clock: in(18, 22) || in(32, 35) || in(45, 47) || in(55, 56),
	}
}

// lastSerial is the day after 31 December 9999.
const lastSerial = 2958466

func (f cellFormat) cell(number float64, from1904 bool) Cell {
	seconds := int64(math.Round(number * 86400))
	switch {
	case !(number >= 0 && number < lastSerial):
	// Some programs give a time of day a date format, on the calendar's day 0.
	case f.clock && (!f.date || number < 61):
		return Cell{fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), Elapsed}
	case f.date && !f.clock && seconds%86400 == 0:
		return Cell{FromSerial(seconds, from1904).Format(time.DateOnly), Date}
	case f.date:
		return Cell{FromSerial(seconds, from1904).Format(time.DateTime), DateTime}
	}
	// Spreadsheets keep 15 digits. Any beyond are noise from binary fractions.
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
	text := strconv.FormatFloat(number, 'f', -1, 64)
	if len(text) < f.digits && number >= 0 && number == math.Trunc(number) {
		return Cell{Text: strings.Repeat("0", f.digits-len(text)) + text}
	}
	return Cell{text, Number}
}

// FromSerial is the clock reading, as a UTC time, that lies the given seconds
// after a spreadsheet's day 0.
func FromSerial(seconds int64, from1904 bool) time.Time {
	dayZero := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		dayZero = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Unix(dayZero.Unix()+seconds, 0).UTC()
}
