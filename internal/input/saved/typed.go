package saved

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/formula"
	"github.com/ksum/ksum/internal/input/table"
)

// A Form is what a setting's value looks like. It says what was typed, where a
// spreadsheet has made a number, a date or a truth value of that.
type Form uint8

const (
	Unknown Form = iota // of a name that is no setting
	Text
	Word // one of a few, in lower case
	Switch
	Share  // a count or a percentage
	Length // of time
	Date
)

// A Vocabulary has the form of each setting, by its name.
type Vocabulary map[string]Form

func (v Vocabulary) names() []string { return slices.Sorted(maps.Keys(v)) }

var truthWords = cell.BySpelling(map[bool]string{
	true:  "true, yes, y, on, x, wahr, ja, j, vrai, oui, verdadero, vero, si, sim",
	false: "false, no, n, off, falsch, nein, nee, faux, non, falso, não",
})

// Truth reads a yes or a no, as people type them into a cell.
func Truth(text string) (holds, ok bool) {
	switch text {
	case "1", "✓", "✔", "☑":
		return true, true
	case "0", "", "-", "☐":
		return false, true
	}
	holds, ok = truthWords[cell.Fold(text)]
	return holds, ok
}

// A typist knows what a workbook says about all its cells.
type typist struct {
	from1904, decimalComma bool
}

const asText = "Type it again with an apostrophe in front, which keeps it text"

// retype gives a cell as a flag takes it, or else the rest of a sentence on what is wrong.
func (t typist) retype(c table.Cell, form Form) (value, problem string) {
	isDate := c.Kind == table.Date || c.Kind == table.DateTime
	switch {
	case form == Unknown:
	case isDate && form != Date:
		return "", "holds the date " + c.Text + ", which a spreadsheet makes of text such as 8-16. " + asText
	case c.Kind == table.Elapsed && form == Length:
		return lengthOf(c.Text), ""
	case c.Kind == table.Elapsed && form == Date:
		return "", "holds the time " + c.Text + ", and needs a date. Type both, as in 2027-03-01 08:00"
	case c.Kind == table.Elapsed:
		return "", "holds the time " + c.Text + ". " + asText
	case c.Kind == table.Number && form != Switch:
		return t.number(c, form), ""
	case form == Word:
		return strings.ToLower(c.Text), ""
	case form == Switch:
		if holds, ok := Truth(c.Text); ok {
			return strconv.FormatBool(holds), ""
		}
	}
	return c.Text, ""
}

// lengthOf turns hours:minutes:seconds into a form that every length of time may have.
func lengthOf(elapsed string) string {
	length, err := time.ParseDuration(strings.Replace(strings.Replace(elapsed, ":", "h", 1), ":", "m", 1) + "s")
	switch {
	case err != nil:
		return elapsed
	case length%time.Minute == 0:
		return strconv.Itoa(int(length/time.Minute)) + "min"
	}
	return strconv.Itoa(int(length/time.Second)) + "s"
}

// firstDayNumber is in 1954. A smaller number is no date that has lost its format.
const firstDayNumber = 20_000

func (t typist) number(c table.Cell, form Form) string {
	number, _ := strconv.ParseFloat(c.Text, 64)
	switch {
	case form == Share && (c.Percent || number > 0 && number < 1):
		return strconv.FormatFloat(formula.Significant(100*number), 'f', -1, 64) + "%"
	case form == Date && number >= firstDayNumber && number < formula.LastSerial:
		seconds := int64(math.Round(number * cell.Day))
		return strings.TrimSuffix(formula.FromSerial(seconds, t.from1904).Format(time.DateTime), " 00:00:00")
	case form == Length && t.decimalComma:
		return strings.Replace(c.Text, ".", ",", 1)
	}
	return c.Text
}
