package saved

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"

	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

const (
	versionKey   = "version"
	maxTOMLBytes = 256 << 10
)

// ReadTOML reads a settings file.
func ReadTOML(data []byte) (Settings, error) {
	if len(data) > maxTOMLBytes {
		return nil, notice.New("The file is larger than %d KiB, so it is no settings file. Use one that ksum saved.", maxTOMLBytes>>10)
	}
	text, err := table.DecodeText(data)
	if err != nil {
		return nil, err
	}
	var document map[string]any
	if err := toml.Unmarshal([]byte(text), &document); err != nil {
		place := "The settings"
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := syntax.Position()
			place = "Line " + strconv.Itoa(line) + " of the settings"
		}
		return nil, notice.New("%s cannot be read (%s). Write each once, as in objective = 'tardiness'.", place, notice.Short(err.Error(), 120))
	}
	version, _ := document[versionKey].(int64)
	if err := checkVersion(version); err != nil {
		return nil, err
	}
	delete(document, versionKey)
	settings := Settings{}
	for _, name := range slices.Sorted(maps.Keys(document)) {
		list, isList := document[name].([]any)
		if !isList {
			list = []any{document[name]}
		}
		for _, value := range list {
			text, ok := textOf(value)
			if !ok {
				return nil, notice.New("The setting %s is not a value or a list of values. Write it as in objective = 'tardiness', under no heading.", notice.Quote(name))
			}
			settings[name] = append(settings[name], text)
		}
	}
	return settings, nil
}

func textOf(value any) (text string, ok bool) {
	switch v := value.(type) {
	case float64:
		text = strconv.FormatFloat(v, 'f', -1, 64)
		// Beside a decimal comma, 1.125 would be read as thousands. 1.1250 cannot be.
		if _, fraction, _ := strings.Cut(text, "."); len(fraction) == 3 {
			text += "0"
		}
		return text, true
	case time.Time:
		return v.Format(time.RFC3339), true
	case string, int64, bool, toml.LocalDate, toml.LocalDateTime, toml.LocalTime:
		return fmt.Sprint(v), true
	}
	return "", false
}

// TOML writes a settings file.
func (s Settings) TOML() ([]byte, error) {
	document := map[string]any{}
	for name, value := range s.All() {
		if !utf8.ValidString(value) {
			return nil, notice.Setting(name, value, "UTF-8 text, which a settings file needs")
		}
		if document[name] = value; len(s[name]) > 1 {
			document[name] = s[name]
		}
	}
	file := bytes.NewBufferString(fmt.Sprintf("# Settings for ksum, under the names of its flags.\n%s = %d\n\n", versionKey, Version))
	if err := toml.NewEncoder(file).SetArraysMultiline(true).Encode(document); err != nil {
		return nil, err
	}
	if file.Len() > maxTOMLBytes {
		return nil, notice.New("The settings are larger than %d KiB, which is the most that a settings file holds. Name fewer values.", maxTOMLBytes>>10)
	}
	return file.Bytes(), nil
}
