package saved

import (
	"encoding/csv"
	"reflect"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/input/table"
)

func FuzzTOML(f *testing.F) {
	f.Add("version = 1\nk = 3\nhours = ['Mon 08:00-12:00', \"a'\\n\"]\nclosed = [2026-12-24]\nchangeover = 0.5\nskip-bad-rows = true")
	f.Add("version = 2\n[shop]\nk = [[1]]")
	f.Fuzz(func(t *testing.T, text string) {
		settings, err := ReadTOML([]byte(text))
		if err != nil {
			return
		}
		written, err := settings.TOML()
		if err != nil {
			t.Fatal(err)
		}
		if again, err := ReadTOML(written); err != nil || !reflect.DeepEqual(again, settings) {
			t.Fatalf("%v was written as\n%s\nand read as %v, %v", settings, written, again, err)
		}
	})
}

// FuzzSheet requires that what is read of any grid is read alike once it has been written.
func FuzzSheet(f *testing.F) {
	known := Vocabulary{"k": Share, "hours": Text, "decimal": Word, "skip-bad-rows": Switch, "time-limit": Length}
	read := func(t *testing.T, text string) (w Workbook, ok bool) {
		file, err := table.Open(t.Context(), []byte(text), table.Options{Separator: "comma"})
		if err != nil {
			return w, false
		}
		cells, err := file.Table(0)
		if err != nil {
			return w, false
		}
		err = newGrid(cells, known).read(&w)
		return w, err == nil
	}
	f.Add("Setting,Value\nversion,2\n--K:,3,a remark\nhours = 'Mon 8-12'\n—skip bad rows\n")
	f.Add(",version,,1\nwhy,Time_limit,,5s\n,decimal,,Comma\n,,,alone\n")
	f.Fuzz(func(t *testing.T, text string) {
		w, ok := read(t, text)
		if !ok {
			return
		}
		var written strings.Builder
		for name, value := range w.Settings.All() {
			if known[name] == Unknown || strings.ContainsAny(value, "\r'=") || strings.TrimSpace(value) != value { // refused later, or changed by CSV
				return
			}
		}
		if err := csv.NewWriter(&written).WriteAll(w.Settings.Rows()); err != nil {
			t.Fatal(err)
		}
		if again, ok := read(t, written.String()); ok && !reflect.DeepEqual(again.Settings, w.Settings) {
			t.Errorf("%q became %q", w.Settings, again.Settings)
		}
	})
}

func TestLongValueSurvivesTrimmedCells(t *testing.T) {
	value := strings.Repeat("Wö 1, ", 20_000) + "end"
	joined := ""
	for _, cell := range inCells(value) {
		if joined += strings.TrimSpace(cell); len(cell) > 32_767 {
			t.Errorf("a cell has %d bytes", len(cell))
		}
	}
	if joined != value {
		t.Error("the value changed")
	}
}
