package saved

import (
	"bytes"
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Sheet names the sheet of a written workbook that has its settings.
const Sheet = "ksum settings"

// Rows are that sheet's: the version, and then each value after its setting's name.
func (s Settings) Rows() [][]string {
	rows := [][]string{{versionKey, strconv.Itoa(Version)}}
	for name, value := range s.All() {
		rows = append(rows, append([]string{name}, inCells(value)...))
	}
	return rows
}

// inCells cuts a value that is too long for one cell, and not beside a space,
// which reading would drop.
func inCells(value string) (cells []string) {
	const cutAfter = 10_000
	runes, from := []rune(value), 0
	for i := range runes {
		if i-from >= cutAfter && !unicode.IsSpace(runes[i]) && !unicode.IsSpace(runes[i-1]) {
			cells, from = append(cells, string(runes[from:i])), i
		}
	}
	return append(cells, string(runes[from:]))
}

// IsWorkbook reports whether the bytes are of a form that may have the sheet.
func IsWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// ReadWorkbook returns the settings that a file carries, or nil, and its sheets.
func ReadWorkbook(ctx context.Context, data []byte, memoryLimit int64) (settings Settings, sheets []string, err error) {
	if !IsWorkbook(data) {
		return nil, nil, nil
	}
	file, err := table.Open(ctx, data, table.Options{MemoryLimit: memoryLimit})
	if err != nil {
		return nil, nil, err
	}
	i := slices.Index(file.Names, Sheet)
	if i < 0 {
		return nil, file.Names, nil
	}
	t, err := file.Table(i)
	if err != nil {
		return nil, nil, err
	}
	settings = Settings{}
	var version int64
	for row := range t.Rows() {
		cells := t.Texts(row)
		if len(cells) < 2 {
			continue
		}
		if value := strings.Join(cells[1:], ""); cells[0] == versionKey {
			version, _ = strconv.ParseInt(value, 10, 64)
		} else {
			settings[cells[0]] = append(settings[cells[0]], value)
		}
	}
	if err := checkVersion(version); err != nil {
		return nil, nil, notice.New("On the sheet %s: %v", notice.Quote(Sheet), err)
	}
	return settings, file.Names, nil
}
