// Package saved holds settings that outlast a run: in a TOML file, or on a sheet
// of a written workbook. It knows their forms, and not what they mean.
package saved

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// A version rises when an older ksum would misread its form.
const (
	Version = 1 // of a settings file
	// SheetVersion is that of a workbook. In version 1 the sheet named pins and promises by their
	// rows as written. Since 2 they are marked in the plan's own columns.
	SheetVersion = 2
)

// Settings are the values of flags, by the flags' names.
type Settings map[string][]string

// All yields each name with each of its values, in the order of the names.
func (s Settings) All() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for _, name := range slices.Sorted(maps.Keys(s)) {
			for _, value := range s[name] {
				if !yield(name, value) {
					return
				}
			}
		}
	}
}

// Without is a copy that lacks some settings.
func (s Settings) Without(names ...string) Settings {
	rest := Settings{}
	for name, values := range s {
		if !slices.Contains(names, name) {
			rest[name] = values
		}
	}
	return rest
}

// With is a copy in which one setting has the given values.
func (s Settings) With(name string, values []string) Settings {
	all := s.Without()
	all[name] = values
	return all
}

// String lists the settings for a sentence.
func (s Settings) String() string {
	var items []string
	for _, name := range slices.Sorted(maps.Keys(s)) {
		items = append(items, name+" "+notice.QuoteList(s[name]))
	}
	return strings.Join(items, "; ")
}

func checkVersion(version int64) error { return checkVersionUpTo(version, Version) }

func checkVersionUpTo(version, newest int64) error {
	switch {
	case version > newest:
		return notice.New("The settings are of version %d, and this ksum reads up to version %d. Use a newer ksum.", version, newest)
	case version < 1:
		return notice.New("The settings do not say their version. Give it as a whole number, as in version = %d.", newest)
	}
	return nil
}
