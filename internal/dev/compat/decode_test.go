package compat

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
)

type object = map[string]any

// parse keeps numbers as text, since they are exact decimals.
func parse(t *testing.T, data []byte) (value any) {
	t.Helper()
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	check(t, decoder.Decode(&value))
	return value
}

var (
	lpComment = regexp.MustCompile(`(?m)\\.*$`)
	lpModel   = regexp.MustCompile(`(?m)^Subject To$`)
	tomlFile  = regexp.MustCompile(`(?m)^version = \d+$`)
	csvHeader = regexp.MustCompile(`^[^\n,;\t.]+([,;\t])[^ \n]`)
)

// decode gives what a program can rely on in an output, under the name of its
// format. Of a format for people, that is the name alone.
func decode(t *testing.T, data []byte) object {
	text := strings.TrimPrefix(string(data), "\uFEFF")
	switch header := csvHeader.FindStringSubmatch(text); {
	case text == "":
		return object{"empty": true}
	case json.Valid(data):
		return object{"json": parse(t, data)}
	case strings.HasPrefix(text, "PK"):
		return object{"xlsx": true}
	case strings.Contains(text, "<html"):
		return object{"html": true}
	case strings.Contains(text, "<svg"):
		return object{"svg": true}
	case lpModel.MatchString(text):
		return object{"lp": strings.Join(strings.Fields(lpComment.ReplaceAllString(text, "")), " ")}
	case tomlFile.MatchString(text):
		var settings object
		check(t, toml.Unmarshal(data, &settings))
		return object{"toml": settings}
	case header != nil:
		if rows, ok := csvRows(text, header[1]); ok {
			return object{"csv": rows, "separator": header[1]}
		}
	}
	return object{"text": true}
}

// csvRows names each cell by its column, so that columns can be added.
func csvRows(text, separator string) (rows []object, ok bool) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = rune(separator[0])
	records, err := reader.ReadAll()
	if err != nil {
		return nil, false
	}
	for _, record := range records[1:] {
		row := object{}
		for i, name := range records[0] {
			for row[name] != nil {
				name += "+" // a user's columns may share a name
			}
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows, true
}
