package formula

import (
	"math"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// borrowed lists the functions that the workbook library works out, by their
// parameters and the kind of their result. Each agrees with LibreOffice in
// table/testdata/formulas.tsv, and takes bounded time. A range is given as its numbers.
var borrowed = []struct {
	parameters string
	result     Kind
	names      string
}{
	{"", Number, "PI"},
	{"n", Number, "ABS SIGN SQRT EXP LN LOG10 SIN COS TAN ASIN ACOS ATAN SINH COSH TANH RADIANS NORMSINV NORM.S.INV NORMSDIST"},
	{"i", Number, "FACT"},
	{"n|n", Number, "LOG"},
	{"nn", Number, "POWER ATAN2"},
	{"ii", Number, "COMBIN"},
	{"i*", Number, "GCD LCM"},
	{"nnn", Number, "NORMINV NORM.INV"},
	{"ntt", Number, "CONVERT"},
	{"nnn|nn", Number, "PMT PV FV NPER"},
	{"nnn", Number, "SLN RRI PDURATION"},
	{"nnnn", Number, "SYD"},
	{"ni", Number, "EFFECT NOMINAL"},
	{"n|n", Number, "DELTA GESTEP ERF"},
	{"n", Number, "ERFC"},
	{"nn", Number, "BITAND BITOR BITXOR"},
	{"t", Number, "BIN2DEC HEX2DEC"},
	{"n|i", Text, "DEC2BIN DEC2OCT DEC2HEX"},
	{"r*", Number, "MEDIAN SUMSQ STDEV STDEV.S STDEVP STDEV.P VAR VAR.S VARP VAR.P GEOMEAN MODE"},
	{"ri", Number, "LARGE SMALL QUARTILE QUARTILE.INC"},
	{"rn", Number, "PERCENTILE PERCENTILE.INC"},
	{"nr|i", Number, "RANK RANK.EQ"},
	{"d", Number, "YEAR MONTH DAY"},
	{"d|i", Number, "WEEKDAY"},
	{"dd|b", Number, "DAYS360"},
	{"t", Text, "UPPER LOWER PROPER CLEAN"},
	{"i", Text, "CHAR UNICHAR"},
	{"tt", Truth, "EXACT"},
	{"n|ib", Text, "FIXED"},
	{"tt|i", Text, "TEXTBEFORE TEXTAFTER"},
}

const (
	// largestCount bounds whole numbers, up to which the library may count.
	largestCount               = 1_000_000
	stepsPerCall, stepsPerCell = 600, 150
	bytesPerLibraryCell        = 1000
	scratchSheet               = "Sheet1"
)

func init() {
	for _, group := range borrowed {
		letters := strings.Replace(strings.TrimSuffix(group.parameters, "*"), "|", "", 1)
		for name := range strings.FieldsSeq(group.names) {
			declare(group.parameters, func(s scope, v []Value) Value { return s.borrow(name, letters, group.result, v) }, name)
		}
	}
	declare("vt", formatAsText, "TEXT")
	declare("dd|i", func(s scope, v []Value) Value {
		v[0].Number, v[1].Number = min(v[0].Number, v[1].Number), max(v[0].Number, v[1].Number)
		return s.borrow("YEARFRAC", "ddi", Number, v)
	}, "YEARFRAC")
	declare("ddt", func(s scope, v []Value) Value {
		require("DATEDIF", !strings.EqualFold(v[2].Text, "yd")) // the library is a day out in leap years
		return s.borrow("DATEDIF", "ddt", Number, v)
	}, "DATEDIF")
}

// formatAsText takes the codes of dates and of plain numbers. Others are in the
// computer's language, as TT.MM.JJJJ is.
func formatAsText(s scope, v []Value) Value {
	code := strings.ToLower(v[1].Text)
	isDate, isClock := strings.Trim(code, "ymdhs-/.:, ") == "", strings.Trim(code, "[]hms:") == ""
	require("TEXT", code != "" && len(code) < 40 && (isDate || isClock || strings.Trim(code, "0#.,%") == ""))
	if v[0].Kind == Text || v[0].Kind == Error {
		if _, ok := s.readNumber(v[0].Text); !ok {
			return v[0]
		}
	}
	letters := "nt"
	if isDate && !isClock {
		letters = "dt"
	}
	x := s.asNumber(v[0])
	if !isDate && !isClock { // the library would round 1.005 down
		_, decimals, _ := strings.Cut(code, ".")
		x = roundTo(x.Number, float64(len(strings.TrimSuffix(decimals, "%"))+2*strings.Count(code, "%")), math.Round)
	}
	return s.borrow("TEXT", letters, Text, []Value{x, v[1]})
}

// borrow has the library work out one call, on a sheet that holds only its numbers.
func (c *Calculator) borrow(name, letters string, result Kind, arguments []Value) Value {
	c.spend(stepsPerCall)
	var cells []float64
	written := make([]string, len(arguments))
	for i, v := range arguments {
		first := len(cells) + 1
		switch letter := letters[min(i, len(letters)-1)]; letter {
		case 't':
			c.makeRoom(len(v.Text))
			c.spend(len(v.Text) * (2 + len(v.Text)/100))
			written[i] = `"` + strings.ReplaceAll(v.Text, `"`, `""`) + `"`
		case 'b':
			written[i] = c.asText(v).Text
		case 'r':
			xs, failure := c.numbers(v)
			if failure.Kind == Error {
				return failure
			}
			require(name, len(xs) > 0)
			cells = append(cells, xs...)
			written[i] = "A" + strconv.Itoa(first) + ":A" + strconv.Itoa(len(cells))
		default:
			if letter == 'd' {
				if v.Number = c.from1900(v.Number); name != "TEXT" {
					v.Number = math.Floor(v.Number) // the library would count part of a day
				}
			} else if letter == 'i' {
				require(name, math.Abs(v.Number) <= largestCount)
				c.spend(int(math.Abs(v.Number)))
			}
			cells, written[i] = append(cells, v.Number), "A"+strconv.Itoa(first)
		}
	}
	c.spend(len(cells) * stepsPerCell)
	c.hold(len(cells) * bytesPerLibraryCell)
	answer, ok := c.ask(name+"("+strings.Join(written, ",")+")", cells)
	v := text(answer)
	if result == Truth {
		v = asTruth(v)
	} else if result == Number {
		x, err := strconv.ParseFloat(answer, 64)
		v, ok = number(x), ok && err == nil
	}
	// The error may be the library's own, which IFERROR would turn into a wrong value.
	require(name, ok && v.Kind == result)
	return v
}

func (c *Calculator) ask(formula string, cells []float64) (answer string, ok bool) {
	defer func() { ok = recover() == nil && ok }()
	if c.library == nil {
		c.library = excelize.NewFile()
	}
	for i, x := range cells {
		if c.library.SetCellFloat(scratchSheet, "A"+strconv.Itoa(i+1), x, -1, 64) != nil {
			return "", false
		}
	}
	if c.library.SetCellFormula(scratchSheet, "B1", formula) != nil {
		return "", false
	}
	answer, err := c.library.CalcCellValue(scratchSheet, "B1", excelize.Options{RawCellValue: true})
	return answer, err == nil
}
