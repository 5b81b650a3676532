package report

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/formula"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// stored is the number that a workbook keeps for a cell, if it is one.
func stored(c table.Cell) (number float64, ok bool) {
	switch c.Kind {
	case table.Truth:
		return map[bool]float64{true: 1}[c.Text == "true"], true
	case table.Number:
		// A longer number would lose its last digits.
		number, err := strconv.ParseFloat(c.Text, 64)
		return number, err == nil && (len(strings.Trim(c.Text, "-0.")) <= 15 || strings.Contains(c.Text, "."))
	case table.Date, table.DateTime:
		t, err := time.Parse(time.DateTime[:min(len(c.Text), len(time.DateTime))], c.Text)
		if t.Minute()+t.Hour() > 0 {
			t = t.Add(10 * time.Microsecond) // a hair under the minute would show as the minute before
		}
		return formula.Serial(t, false), err == nil
	case table.Elapsed:
		d, err := time.ParseDuration(strings.Replace(strings.Replace(c.Text, ":", "h", 1), ":", "m", 1) + "s")
		return d.Hours() / 24, err == nil
	}
	return 0, false
}

// writeCell makes a real number or date of a cell that is one. Text is stored as
// a string, which no spreadsheet runs, whatever it begins with.
func (b *workbook) writeCell(column int, c table.Cell, l look) {
	number, isNumber := stored(c)
	if isNumber && numberFormats[c.Kind] != 0 {
		l.kind = c.Kind
	}
	address := table.Letters(column) + strconv.Itoa(b.row)
	b.part.WriteString(`<c r="` + address + `" s="` + strconv.Itoa(b.style(l)))
	switch {
	case isNumber:
		if c.Kind == table.Truth {
			b.part.WriteString(`" t="b`)
		}
		b.part.WriteString(`"><v>` + strconv.FormatFloat(number, 'f', -1, 64) + "</v></c>")
	case c.Text == "":
		b.part.WriteString(`"/>`)
	default:
		b.part.WriteString(`" t="inlineStr"><is><t xml:space="preserve">`)
		b.check(xml.EscapeText(b.part, []byte(b.fit(c.Text, place{b.sheets[len(b.sheets)-1], address}))))
		b.part.WriteString("</t></is></c>")
	}
}

// losses are the cells whose text a workbook cannot hold as it is.
type losses struct{ cut, coded loss }

type loss struct {
	count int
	first place
}

type place struct{ sheet, address string }

func (p place) String() string { return p.address + " of the sheet " + notice.Quote(p.sheet) }

func (l *loss) add(at place) {
	if l.count++; l.count == 1 {
		l.first = at
	}
}

func (l *losses) notices() (notices []*notice.Notice) {
	if l.cut.count > 0 {
		notices = append(notices, notice.New("A workbook's cell holds %s characters, so longer text was cut in %s, first in %s. Write CSV to keep it whole.",
			notice.Number(excelize.TotalCellChars), notice.Count(l.cut.count, "cell"), l.cut.first))
	}
	if l.coded.count > 0 {
		notices = append(notices, notice.New("Control characters are stored as codes such as _x001B_ in %s, first in %s. Some programs show the code. Write CSV to keep them as they are.",
			notice.Count(l.coded.count, "cell"), l.coded.first))
	}
	return notices
}

// likeCode matches text that a reader would take for the beginning of a code.
var likeCode = regexp.MustCompile(`_(x[0-9A-Fa-f]{4})`)

func isForbiddenInXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xFFFE || r == 0xFFFF
}

// fit cuts a text to a cell's length, and writes codes for what XML cannot hold.
func (l *losses) fit(text string, at place) string {
	if len(text) > excelize.TotalCellChars {
		length := 0
		for i, r := range text {
			if length += utf16.RuneLen(r); length > excelize.TotalCellChars {
				l.cut.add(at)
				text = text[:i]
				break
			}
		}
	}
	if strings.Contains(text, "_x") {
		text = likeCode.ReplaceAllString(text, "_x005F_$1")
	}
	if !strings.ContainsFunc(text, isForbiddenInXML) {
		return text
	}
	l.coded.add(at)
	var coded strings.Builder
	for _, r := range text {
		if isForbiddenInXML(r) {
			fmt.Fprintf(&coded, "_x%04X_", r)
		} else {
			coded.WriteRune(r)
		}
	}
	return coded.String()
}
