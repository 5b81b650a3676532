package formula

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/limit"
)

// A mixedSheet has one formula in A1, and every kind of value beside it. The
// results themselves are tested on whole workbooks, in package table.
type mixedSheet struct{ formula Formula }

func (m *mixedSheet) Sheet(string) (Sheet, error) { return m, nil }
func (m *mixedSheet) From1904() bool              { return false }
func (m *mixedSheet) Size() (rows, columns int)   { return 6, 6 }
func (m *mixedSheet) CountsWhole(int, int) bool   { return true }

func (m *mixedSheet) Definition(name string, _ Sheet) (string, bool) {
	return m.formula.Text, name == "Itself"
}

func (m *mixedSheet) Cell(row, column int) (Value, *Formula) {
	if row+column == 0 {
		return Value{}, &m.formula
	}
	values := []Value{text("Säge"), number(float64(row)), number(-2.5), number(46300.5), text(""), truth(true), errMissing, {}}
	return values[min(column+row/5, len(values)-1)], nil
}

func FuzzResult(f *testing.F) {
	known, err := os.ReadFile("../table/testdata/formulas.tsv")
	if err != nil {
		f.Fatal(err)
	}
	f.Add("Itself+Itself", false)
	f.Add("XLOOKUP(2,B2:B5,A2:A5,,-1,-1)", false)
	for line := range strings.Lines(string(known)) {
		text, _, _ := strings.Cut(line, "\t")
		f.Add(text, len(text)%2 == 0)
	}
	f.Fuzz(func(t *testing.T, text string, array bool) {
		const memory = 1 << 20
		sheet, account := &mixedSheet{Formula{Text: text, Array: array}}, limit.NewAccount(memory)
		c := New(t.Context(), sheet, account)
		c.Steps = 100_000
		v, err := c.Result(sheet, 0, 0)
		if _, refused := errors.AsType[Refusal](err); refused == (v.Kind != Blank) || v.Kind == many {
			t.Errorf("%q gives %+v and %v", text, v, err)
		}
		if kept := memory - account.Left(); kept > bytesPerResult+int64(len(v.Text)) {
			t.Errorf("%q keeps %d bytes", text, kept)
		}
	})
}
