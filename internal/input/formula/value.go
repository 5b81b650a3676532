package formula

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/ksum/ksum/internal/notice"
)

// A Kind is a type of value. They are declared in the order in which they compare.
type Kind uint8

const (
	Blank Kind = iota
	Number
	Text
	Truth // Number is 0 or 1
	Error // Text is its name, such as #N/A
	many  // a range or an array; never a cell's result
)

// A Value is what a cell holds or an expression gives.
type Value struct {
	Kind   Kind
	Number float64
	Text   string
	area   *area
}

var (
	errValue    = Value{Kind: Error, Text: "#VALUE!"}
	errNumber   = Value{Kind: Error, Text: "#NUM!"}
	errDivision = Value{Kind: Error, Text: "#DIV/0!"}
	errMissing  = Value{Kind: Error, Text: "#N/A"}
	errRange    = Value{Kind: Error, Text: "#REF!"}
)

func number(x float64) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return errNumber
	}
	if x == 0 {
		x = 0 // and not −0
	}
	return Value{Kind: Number, Number: x}
}

func truth(holds bool) Value {
	if holds {
		return Value{Kind: Truth, Number: 1}
	}
	return Value{Kind: Truth}
}

func text(s string) Value { return Value{Kind: Text, Text: s} }

// Significant rounds to a spreadsheet's 15 digits. Any beyond are noise from
// binary fractions.
func Significant(x float64) float64 {
	if x != math.Trunc(x) || math.Abs(x) >= 1e15 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	}
	return x
}

func nearlyEqual(a, b float64) bool { return a == b || math.Abs(a-b) < math.Abs(a)/(1<<48) }

var (
	plainNumber = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	plainClock  = regexp.MustCompile(`^(\d{1,4}):([0-5]\d)(?::([0-5]\d))?$`)
	// Text of this shape may be a number or a date in some language.
	localNumber = sync.OnceValue(func() *regexp.Regexp { // too slow to compile at every start
		return regexp.MustCompile(`(?i)^\P{L}*\d(\P{L}|[ap]m)*$|^\P{L}*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*\P{L}*\d\P{L}*$`)
	})
)

// readNumber reads the numbers, dates and times that mean the same everywhere.
func (c *Calculator) readNumber(s string) (float64, bool) {
	c.spend(20 + 2*len(s))
	if s = strings.TrimSpace(s); plainNumber.MatchString(s) {
		x, err := strconv.ParseFloat(s, 64)
		return x, err == nil
	}
	if share, ok := strings.CutSuffix(s, "%"); ok && plainNumber.MatchString(share) {
		x, err := strconv.ParseFloat(share, 64)
		return x / 100, err == nil
	}
	if parts := plainClock.FindStringSubmatch(s); parts != nil {
		seconds := 0
		for _, part := range parts[1:] {
			n, _ := strconv.Atoi(part)
			seconds = 60*seconds + n
		}
		return float64(seconds) / secondsPerDay, true
	}
	if !strings.ContainsAny(s, "0123456789") {
		return 0, false
	}
	c.spend(100)
	for _, layout := range []string{time.DateOnly, time.DateTime, "2006-01-02 15:04", "2006/1/2", "2-Jan-2006", "2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006", "1/2/2006"} {
		if t, err := time.Parse(layout, s); err == nil && (layout != "1/2/2006" || t.Day() > 12) {
			return Serial(t, c.book.From1904()), true
		}
	}
	if t, err := time.Parse("3:04 PM", strings.ToUpper(s)); err == nil {
		return float64(t.Hour()*60+t.Minute()) * 60 / secondsPerDay, true
	}
	return 0, false
}

// asNumber gives a number or an error.
func (c *Calculator) asNumber(v Value) Value {
	switch v.Kind {
	case Error:
		return v
	case Text:
		x, ok := c.readNumber(v.Text)
		if ok {
			return number(x)
		}
		if localNumber().MatchString(v.Text) {
			refuse("takes the text %s for a number, whose value depends on the computer's language", notice.Quote(v.Text))
		}
		return errValue
	}
	return number(v.Number)
}

// asText gives text or an error.
func (c *Calculator) asText(v Value) Value {
	switch v.Kind {
	case Blank:
		return text("")
	case Number:
		c.spend(10)
		return text(strconv.FormatFloat(v.Number, 'G', 15, 64))
	case Truth:
		return text(strings.ToUpper(strconv.FormatBool(v.Number != 0)))
	}
	return v
}

// asTruth gives true, false or an error.
func asTruth(v Value) Value {
	switch {
	case v.Kind == Error:
		return v
	case v.Kind != Text:
		return truth(v.Number != 0)
	case strings.EqualFold(v.Text, "true"), strings.EqualFold(v.Text, "false"):
		return truth(strings.EqualFold(v.Text, "true"))
	}
	return errValue
}

// alike gives a blank the kind of what it is compared with: it equals "", 0 and false.
func alike(a, b Value) (Value, Value) {
	if a.Kind == Blank {
		a.Kind = b.Kind
	} else if b.Kind == Blank {
		b.Kind = a.Kind
	}
	return a, b
}

func equal(a, b Value) bool {
	return a.Kind == b.Kind && nearlyEqual(a.Number, b.Number) && strings.EqualFold(a.Text, b.Text)
}

func compare(a, b Value) int {
	if equal(a, b) {
		return 0
	}
	if a.Kind != Text || b.Kind != Text {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Number, b.Number))
	}
	x, y := strings.ToLower(a.Text), strings.ToLower(b.Text)
	for i := range min(len(x), len(y)) {
		if x[i] == y[i] {
			continue
		}
		for _, r := range []rune{rune(x[i]), rune(y[i])} {
			if r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != ' ' {
				refuse("puts %s and %s in order, which depends on the computer's language", notice.Quote(a.Text), notice.Quote(b.Text))
			}
		}
		break
	}
	return strings.Compare(x, y)
}
