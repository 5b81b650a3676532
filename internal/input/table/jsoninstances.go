package table

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// addList offers a list of objects or of lists. Its items are jobs, or else
// instances that each hold their own.
func (j *jsonTables) addList(name string, items []member, depth int) {
	var inner jsonTables
	innerName := ""
	if name != "" {
		innerName = fmt.Sprintf("%s[%d]", name, max(1, j.instance))
	}
	if j.instance > 0 || isInstance(items[0].value) {
		inner.search(innerName, items[min(len(items), max(1, j.instance))-1].value, depth-1)
	}
	records := func() (*Table, error) { return recordTable(name, items) }
	switch {
	case len(inner.names) == 0:
		j.add(name, records)
		return
	case j.instance > len(items):
		j.err = notice.New("The file holds only %s.", notice.Count(len(items), "instance")).Use("instance", "with a number from 1 to that")
		return
	}
	j.hasInstances = true
	for i, load := range inner.loaders {
		j.add(inner.names[i], func() (*Table, error) {
			t, err := load()
			if err == nil && j.instance == 0 && len(items) > 1 {
				t.Notices = append(t.Notices, notice.New("Read the first of %d instances.", len(items)).UseTo("read another", "instance", "NUMBER"))
			}
			return t, err
		})
	}
	if j.instance == 0 { // in case the likeness deceived
		j.add(name, records)
	}
}

// isInstance recognises a list of records, or an object with such a list or with
// parallel lists of numbers. A job may hold lists too, but beside its own
// duration and due date.
func isInstance(value json.RawMessage) bool {
	fields := members(value)
	if value[0] == '[' {
		return len(fields) > 0 && (fields[0].value[0] == '{' || fields[0].value[0] == '[')
	}
	var figures, lengths []string
	for _, field := range fields {
		switch items := members(field.value); {
		case field.value[0] != '[' && field.value[0] != '{':
			if text := jsonCell(field.value).Text; strings.ContainsAny(text, "0123456789") {
				figures = append(figures, field.key+"="+text)
			}
		case field.value[0] == '[' && len(items) > 0:
			lengths = append(lengths, "n="+strconv.Itoa(len(items)))
		}
	}
	return len(lengths) > 0 && (len(figures) < 2 || slices.Contains(figures, lengths[0]))
}
