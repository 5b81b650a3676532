package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

const (
	listDepth      = 4 // how far down lists of jobs are looked for
	maxJSONColumns = 1000
)

// A header such as "[Job],p,d" is not JSON.
var jsonOpening = regexp.MustCompile(`^\s*(\{\s*["'}/]|\{\s*\w+\s*:|\[\s*[\[{"\]/0-9-])`)

func looksLikeJSON(text string) bool { return jsonOpening.MatchString(text[:min(len(text), 4096)]) }

// A member is a key and its value, or an item of a list. Members keep the
// file's order, which a map would lose.
type member struct {
	key   string
	value json.RawMessage
}

// openJSON offers as tables every list of records, object of records, and
// object of parallel lists near the top of the file.
func openJSON(text string, instance int) (*File, error) {
	if nesting(text) > MaxNesting {
		return nil, notice.New("The JSON is nested more than %d levels deep, which is the most that ksum reads. Give the jobs as one list of objects.", MaxNesting)
	}
	var values []member
	for decoder := json.NewDecoder(strings.NewReader(text)); ; {
		var value json.RawMessage
		err := decoder.Decode(&value)
		if err == io.EOF {
			break
		}
		if err != nil {
			offset := len(text)
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				offset = min(offset, int(syntax.Offset))
			}
			return nil, notice.New("The JSON is broken at line %d: %s. Correct it there.", 1+strings.Count(text[:offset], "\n"), notice.Plain(err.Error()))
		}
		values = append(values, member{value: value})
	}
	found := jsonTables{instance: instance}
	if len(values) > 1 { // one record on each line
		found.addList("", values, listDepth)
	} else {
		found.search("", values[0].value, listDepth)
	}
	if found.err != nil && !found.hasInstances {
		return nil, found.err
	}
	if len(found.names) == 0 {
		return nil, notice.New(`The JSON holds no list of jobs. Write them as [{"id": "A", "duration": 3, "due": 5}, ...].`)
	}
	return &File{Names: found.names, HasInstances: found.hasInstances, load: func(i int) (*Table, error) { return found.loaders[i]() }}, nil
}

func nesting(text string) (deepest int) {
	depth, inString := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			inString = !inString
		case inString && c == '\\':
			i++
		case inString:
		case c == '[' || c == '{':
			depth++
			deepest = max(deepest, depth)
		case c == ']' || c == '}':
			depth--
		}
	}
	return deepest
}

// members splits a valid list or object.
func members(value json.RawMessage) (list []member) {
	if value[0] != '[' && value[0] != '{' {
		return nil
	}
	decoder := json.NewDecoder(bytes.NewReader(value))
	_, err := decoder.Token()
	for err == nil && decoder.More() && len(list) <= MaxRows {
		var m member
		if value[0] == '{' {
			token, _ := decoder.Token()
			m.key, _ = token.(string)
		}
		if err = decoder.Decode(&m.value); err == nil {
			list = append(list, m)
		}
	}
	return list
}

type jsonTables struct {
	names   []string
	loaders []func() (*Table, error)

	instance     int // as in Options
	hasInstances bool
	err          error
}

func (j *jsonTables) add(name string, load func() (*Table, error)) {
	j.names, j.loaders = append(j.names, name), append(j.loaders, load)
}

func (j *jsonTables) search(name string, value json.RawMessage, depth int) {
	items := members(value)
	if len(items) == 0 {
		return
	}
	if value[0] == '[' {
		if opening := items[0].value[0]; opening == '{' || opening == '[' {
			j.addList(name, items, depth)
		}
		return
	}
	lists := slices.DeleteFunc(slices.Clone(items), func(m member) bool {
		inner := bytes.TrimSpace(m.value[1:])
		return m.value[0] != '[' || inner[0] == '{' || inner[0] == '[' || inner[0] == ']'
	})
	if len(lists) >= 2 {
		j.add(name, func() (*Table, error) { return parallelTable(name, lists) })
	}
	for _, m := range items[:min(len(items), maxJSONColumns)] {
		if depth > 1 {
			j.search(strings.TrimPrefix(name+"."+m.key, "."), m.value, depth-1)
		}
	}
	if !slices.ContainsFunc(items, func(m member) bool { return m.value[0] != '{' }) {
		j.add(name, func() (*Table, error) { return recordTable(name, items) })
	}
}

func jsonCell(value json.RawMessage) Cell {
	switch c := value[0]; {
	case c == '"':
		var text string
		_ = json.Unmarshal(value, &text) // the value is a valid string
		return Cell{Text: text}
	case c == 'n':
		return Cell{}
	case c == '-' || '0' <= c && c <= '9':
		return Cell{Text: string(value), Kind: Number}
	}
	return Cell{Text: string(value)}
}

// recordTable makes a row of each object or list. Objects that are the values
// of an object get their keys as a first column.
func recordTable(name string, records []member) (*Table, error) {
	var body builder
	var header []string
	columns := map[string]int{}
	column := func(key string) int {
		if _, ok := columns[key]; !ok {
			columns[key], header = len(header), append(header, key)
		}
		return columns[key]
	}
	var row []Cell
	for i, record := range records {
		fields := members(record.value)
		if record.key != "" {
			key, _ := json.Marshal(record.key)
			fields = slices.Insert(fields, 0, member{"id", key})
		}
		row = row[:0]
		for at, field := range fields {
			if record.value[0] == '{' {
				at = column(field.key)
			}
			row = append(row, make([]Cell, max(0, at+1-len(row)))...)
			row[at] = jsonCell(field.value)
		}
		if len(header) > maxJSONColumns {
			return nil, notice.New("The JSON objects have more than %s different keys. Give each job the same few.", notice.Number(maxJSONColumns))
		}
		if record.value[0] != '{' && record.value[0] != '[' && record.value[0] != 'n' {
			return nil, notice.New("%s is %s, not a job. Remove it.", itemPlace(name, i+1), notice.Quote(string(record.value)))
		}
		for _, cell := range row {
			body.add(cell)
		}
		if body.endRow(i + 1); body.err != nil {
			break
		}
	}
	t, err := body.finishItems(name)
	if err != nil || header == nil {
		return t, err
	}
	return t.Rearrange(header, t.Rows(), func(row, column int) Origin { return Origin{row, column} })
}

// finishItems is finish for a table whose rows are the items of a named list.
func (b *builder) finishItems(name string) (*Table, error) {
	t, err := b.finish()
	t.Name = name
	t.place = func(row, _ int) string { return itemPlace(name, t.Line(row)) }
	return t, err
}

func itemPlace(name string, item int) string {
	if name == "" {
		return fmt.Sprintf("item %d", item)
	}
	return fmt.Sprintf("item %d of %s", item, notice.Quote(name))
}

// parallelTable makes a column of each list.
func parallelTable(name string, lists []member) (*Table, error) {
	var b builder
	columns, rows := make([][]member, len(lists)), 0
	for i, list := range lists {
		b.add(Cell{Text: list.key})
		columns[i] = members(list.value)
		rows = max(rows, len(columns[i]))
	}
	b.endRow(0)
	for i, column := range columns {
		if len(column) < rows {
			b.table.Notices = append(b.table.Notices, notice.New("The list %s has %s, but another has %s. The missing ones count as blank.",
				notice.Quote(lists[i].key), notice.Count(len(column), "item"), notice.Number(rows)))
		}
	}
	for row := 0; row < rows && b.err == nil; row++ {
		for _, column := range columns {
			var cell Cell
			if row < len(column) {
				cell = jsonCell(column[row].value)
			}
			b.add(cell)
		}
		b.endRow(row + 1)
	}
	return b.finishItems(name)
}
