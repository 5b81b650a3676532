package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/input/formula"
)

// A cellFormat is what a spreadsheet shows of a number. Dates and times are
// stored as numbers of days, and only the format tells them apart.
type cellFormat struct {
	date, clock bool
	percent     bool
	either      bool  // a date in one country and a time in another, so the number must tell
	digits      uint8 // of a format such as 00000, which pads an id
}

// formatLiterals matches quoted text, escapes, colours and locales, but not the
// [h] of elapsed time.
var formatLiterals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]|general|standard|am/pm`)

func customFormat(code string) cellFormat {
	code, _, _ = strings.Cut(formatLiterals.ReplaceAllString(strings.ToLower(code), ""), ";")
	if strings.Trim(code, "0") == "" {
		return cellFormat{digits: uint8(min(len(code), 30))}
	}
	if strings.Contains(code, "%") {
		return cellFormat{percent: true}
	}
	clock := strings.ContainsAny(code, "hs") || strings.Contains(code, "[m")
	// A unit typed after the digits, as in 0.0 h, does not make a time.
	if strings.ContainsAny(code, "0#") && !strings.Contains(code, "s.0") && !strings.Contains(code, "s].0") {
		return cellFormat{}
	}
	return cellFormat{date: strings.ContainsAny(code, "dy") || !clock && strings.Contains(code, "m"), clock: clock}
}

// builtInFormat follows ECMA-376, part 1, 18.8.30.
func builtInFormat(id int) cellFormat {
	in := func(lo, hi int) bool { return lo <= id && id <= hi }
	return cellFormat{
		date:    in(14, 17) || id == 22 || in(27, 31) || id == 36 || in(50, 51) || id == 54 || in(57, 58) || in(71, 74) || id == 77 || id == 81,
		clock:   in(18, 22) || in(32, 33) || in(45, 47) || in(75, 80),
		percent: in(9, 10) || in(67, 68),
		either:  in(34, 35) || in(52, 53) || in(55, 56),
	}
}

// firstDate is the least number that is a date, where it could be a time. Some
// programs give a time of day a date format, on the calendar's day 0.
const firstDate = 61

// show gives a value its kind. Formatted values would be ambiguous: 03/04 is
// whichever the saving computer meant.
func (f cellFormat) show(v formula.Value, from1904 bool) Cell {
	if v.Kind == formula.Truth {
		return Cell{Text: strconv.FormatBool(v.Number != 0), Kind: Truth}
	}
	if v.Kind != formula.Number {
		return Cell{Text: v.Text}
	}
	if f.either {
		f.date, f.clock = v.Number >= firstDate, v.Number < firstDate
	}
	seconds := int64(math.Round(v.Number * 86400))
	switch {
	case math.Abs(v.Number) >= formula.LastSerial:
	case f.clock && (!f.date || math.Abs(v.Number) < firstDate):
		return Cell{Text: elapsed(v.Number * 86400), Kind: Elapsed}
	case v.Number < 0:
	case f.date && !f.clock && seconds%86400 == 0:
		return Cell{Text: formula.FromSerial(seconds, from1904).Format(time.DateOnly), Kind: Date}
	case f.date:
		return Cell{Text: formula.FromSerial(seconds, from1904).Format(time.DateTime), Kind: DateTime}
	}
	number := formula.Significant(v.Number)
	text := strconv.FormatFloat(number, 'f', -1, 64)
	if len(text) < int(f.digits) && number >= 0 && number == math.Trunc(number) {
		return Cell{Text: strings.Repeat("0", int(f.digits)-len(text)) + text}
	}
	return Cell{Text: text, Kind: Number, Percent: f.percent}
}

// elapsed keeps the milliseconds of a short time, such as a machine's cycle. In a long one they
// are more likely what is left of rounding a number of days, unless they are whole hundredths.
func elapsed(seconds float64) string {
	const short, noise = 600, 1e-4
	size := math.Abs(seconds)
	if size >= short && math.Abs(size-math.Round(100*size)/100) > noise {
		size = math.Round(size)
	}
	milliseconds := int64(math.Round(1000 * size))
	whole := milliseconds / 1000
	text := fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
	if milliseconds%1000 != 0 {
		text += strings.TrimRight(fmt.Sprintf(".%03d", milliseconds%1000), "0")
	}
	if seconds < 0 && milliseconds > 0 {
		return "-" + text
	}
	return text
}

// zonedDay is a date with an offset, and with no time or with midnight.
var zonedDay = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)(T00:00(?::00(?:\.0+)?)?)?(?:Z|[+-]\d\d:?\d\d)$`)

var isoLength = regexp.MustCompile(`^(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$`)

// isoCell reads a date, a time or a length of time that is stored in ISO 8601.
// A time with an offset stays text, which keeps the offset. A day is the same in every zone.
func isoCell(text string, format cellFormat, from1904 bool) gridCell {
	for _, layout := range []string{time.DateOnly, "2006-01-02T15:04:05", "2006-01-02T15:04"} {
		if t, err := time.Parse(layout, text); err == nil {
			if !format.date && !format.clock {
				format = cellFormat{date: true, clock: layout != time.DateOnly}
			}
			return numberCell(formula.Serial(t, from1904), format)
		}
	}
	if parts := zonedDay.FindStringSubmatch(text); parts != nil && (parts[2] == "" || !format.clock) {
		return isoCell(parts[1], cellFormat{}, from1904)
	}
	if parts := isoLength.FindStringSubmatch(text); parts != nil {
		days := 0.0
		for i, perDay := range []float64{1, 24, 24 * 60, 86400} {
			amount, _ := strconv.ParseFloat(parts[1]+parts[2+i], 64)
			days += amount / perDay
		}
		if !math.IsInf(days, 0) {
			return numberCell(days, cellFormat{clock: true})
		}
	}
	if t, err := time.Parse(time.TimeOnly, strings.TrimSuffix(strings.TrimPrefix(text, "T"), "Z")); err == nil {
		return numberCell(t.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)).Hours()/24, cellFormat{clock: true})
	}
	return textCell(text)
}
