package saved

import (
	"reflect"
	"strings"
	"testing"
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
