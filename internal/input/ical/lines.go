package ical

import (
	"bytes"
	"errors"
	"regexp"
	"strings"

	"github.com/ksum/ksum/internal/input/table"
)

// The lines are read here and not by the calendar library, which minds their case,
// refuses a whole file for one line that does not matter, and takes time that grows
// with the square of a line's parameters.

// A component is what stands between a BEGIN and its END.
type component struct {
	kind       string
	properties map[string][]property // by name, in upper case
	children   []*component
}

type property struct{ parameters, value string }

var (
	fold = regexp.MustCompile(`(?:\r*\n|\r)[ \t]`)
	// dateProperties have no colon in their values. Their zone's name may have one, without quotes.
	dateProperties = map[string]bool{"DTSTART": true, "DTEND": true, "RDATE": true, "EXDATE": true, "RECURRENCE-ID": true}
	escapes        = strings.NewReplacer(`\n`, "\n", `\N`, "\n", `\,`, ",", `\;`, ";", `\\`, `\`)
)

// parse lists the calendars of a file.
func parse(data []byte) ([]*component, error) {
	if bytes.IndexByte(data, 0) < 0 { // a line of UTF-8 may be folded inside a character
		data = fold.ReplaceAll(data, nil)
	}
	text, err := table.DecodeText(data)
	if err != nil {
		return nil, errors.New("it is not text")
	}
	file := &component{properties: map[string][]property{}}
	open := []*component{file}
	for line := range strings.FieldsFuncSeq(fold.ReplaceAllString(text, ""), func(r rune) bool { return r == '\r' || r == '\n' }) {
		name, p := splitLine(strings.TrimSpace(line))
		switch inner := open[len(open)-1]; {
		case name == "BEGIN":
			c := &component{kind: strings.ToUpper(p.value), properties: map[string][]property{}}
			if (inner == file) != (c.kind == "VCALENDAR") {
				return nil, errors.New("BEGIN:VCALENDAR is missing or out of place")
			}
			inner.children, open = append(inner.children, c), append(open, c)
		case name == "END" && (inner == file || !strings.EqualFold(p.value, inner.kind)):
			return nil, errors.New("END:" + p.value + " is out of place")
		case name == "END":
			open = open[:len(open)-1]
		case p.value != "":
			inner.properties[name] = append(inner.properties[name], p)
		}
	}
	if len(open) > 1 || file.children == nil {
		return nil, errors.New("it does not end with END:VCALENDAR")
	}
	return file.children, nil
}

// splitLine takes NAME;PARAMETERS:VALUE apart. Any other line has no name.
func splitLine(line string) (name string, p property) {
	end := strings.IndexAny(line, ";:")
	if end < 0 {
		return "", p
	}
	name, rest := strings.ToUpper(line[:end]), line[end:]
	colon := indexUnquoted(rest, ':')
	if dateProperties[name] {
		colon = strings.LastIndexByte(rest, ':')
	}
	if colon < 0 {
		return "", p
	}
	return name, property{rest[:colon], strings.TrimSpace(rest[colon+1:])}
}

func indexUnquoted(text string, mark byte) int {
	quoted := false
	for i := range len(text) {
		if text[i] == mark && !quoted {
			return i
		}
		quoted = quoted != (text[i] == '"')
	}
	return -1
}

func (p property) parameter(name string) string {
	for rest := p.parameters + ";"; ; {
		end := indexUnquoted(rest, ';')
		if end < 0 {
			return ""
		}
		if key, value, _ := strings.Cut(rest[:end], "="); strings.EqualFold(key, name) {
			return escapes.Replace(strings.Trim(value, `"`))
		}
		rest = rest[end+1:]
	}
}

// text is the value of the first property with a name.
func (c *component) text(name string) string {
	if all := c.properties[name]; all != nil {
		return escapes.Replace(all[0].value)
	}
	return ""
}

func (c *component) says(name, value string) bool { return strings.EqualFold(c.text(name), value) }
