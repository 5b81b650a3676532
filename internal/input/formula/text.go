package formula

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestText is a spreadsheet's 32,767 characters, in bytes.
const longestText = 128 << 10

func init() {
	declare("t", func(_ scope, v []Value) Value { return number(float64(utf8.RuneCountInString(v[0].Text))) }, "LEN")
	declare("t|i", func(s scope, v []Value) Value { return s.middle(v[0].Text, 1, optional(v, 1, 1)) }, "LEFT")
	declare("tii", func(s scope, v []Value) Value { return s.middle(v[0].Text, v[1].Number, v[2].Number) }, "MID")
	declare("t|i", func(s scope, v []Value) Value {
		count := optional(v, 1, 1)
		return s.middle(v[0].Text, max(1, float64(utf8.RuneCountInString(v[0].Text))-count+1), count)
	}, "RIGHT")
	declare("t", func(s scope, v []Value) Value {
		return s.join(strings.FieldsFunc(v[0].Text, func(r rune) bool { return r == ' ' }), " ")
	}, "TRIM")
	declare("ti", func(s scope, v []Value) Value {
		if v[1].Number < 0 {
			return errValue
		}
		s.makeRoom(len(v[0].Text) * int(v[1].Number))
		return text(strings.Repeat(v[0].Text, int(v[1].Number)))
	}, "REPT")
	declare("t*", func(s scope, v []Value) Value { return s.joinCells(v, "", true) }, "CONCATENATE")
	declare("r*", func(s scope, v []Value) Value { return s.joinCells(v, "", true) }, "CONCAT")
	declare("tbr*", func(s scope, v []Value) Value { return s.joinCells(v[2:], v[0].Text, v[1].Number != 0) }, "TEXTJOIN")
	declare("ttt|i", substitute, "SUBSTITUTE")
	declare("tt|i", func(s scope, v []Value) Value {
		return s.find(v, func(in string) int { return strings.Index(in, v[0].Text) })
	}, "FIND")
	declare("tt|i", func(s scope, v []Value) Value {
		return s.find(v, func(in string) int {
			s.spend(len(in) * len(v[0].Text))
			return append(s.wildcards("", v[0].Text, "").FindStringIndex(in), -1)[0]
		})
	}, "SEARCH")
	declare("tiit", func(s scope, v []Value) Value {
		if v[1].Number < 1 || v[2].Number < 0 {
			return errValue
		}
		return s.join([]string{s.middle(v[0].Text, 1, v[1].Number-1).Text, s.middle(v[0].Text, v[1].Number+v[2].Number, longestText).Text}, v[3].Text)
	}, "REPLACE")
	declare("t", func(_ scope, v []Value) Value {
		first, _ := utf8.DecodeRuneInString(v[0].Text)
		require("CODE", first <= unicode.MaxLatin1) // past that, it goes by the computer's code page
		return number(float64(first))
	}, "CODE", "UNICODE")
	declare("n", func(_ scope, v []Value) Value { return v[0] }, "VALUE")
	declare("v|v", func(_ scope, v []Value) Value { return v[len(v)-1] }, "HYPERLINK")
	declare("v", func(_ scope, v []Value) Value {
		if v[0].Kind == Error {
			return v[0]
		}
		return text(v[0].Text)
	}, "T")
}

// makeRoom is asked before any text is made.
func (c *Calculator) makeRoom(bytes int) {
	if bytes > longestText {
		refuse("makes more text than a cell holds")
	}
	c.spend(bytes / 4)
	c.hold(bytes)
}

func (c *Calculator) middle(s string, from, count float64) Value {
	if from < 1 || count < 0 {
		return errValue
	}
	c.makeRoom(len(s))
	runes := []rune(s)
	runes = runes[min(len(runes), int(from)-1):]
	return text(string(runes[:min(len(runes), int(count))]))
}

func (c *Calculator) join(parts []string, between string) Value {
	size := len(between) * max(0, len(parts)-1)
	for _, part := range parts {
		size += len(part)
	}
	c.spend(len(parts))
	c.makeRoom(size)
	return text(strings.Join(parts, between))
}

func (c *Calculator) joinCells(arguments []Value, between string, skipEmpty bool) Value {
	var parts []string
	for _, argument := range arguments {
		a := asArea(argument)
		rows, columns := a.rows, a.columns
		if skipEmpty {
			rows, columns = a.filled()
		}
		for i := range rows * columns {
			v := c.asText(c.read(a, i/columns, i%columns))
			if v.Kind == Error {
				return v
			}
			if v.Text != "" || !skipEmpty {
				c.hold(bytesPerValue)
				parts = append(parts, v.Text)
			}
		}
	}
	return c.join(parts, between)
}

func substitute(s scope, v []Value) Value {
	old, replacement := v[1].Text, v[2].Text
	if old == "" {
		return v[0]
	}
	parts := strings.Split(v[0].Text, old)
	if len(v) == 3 {
		return s.join(parts, replacement)
	}
	which := int(v[3].Number)
	if s.spend(len(parts)); which < 1 {
		return errValue
	} else if which >= len(parts) {
		return v[0]
	}
	return s.join([]string{strings.Join(parts[:which], old), strings.Join(parts[which:], old)}, replacement)
}

// find counts in characters what index finds in bytes.
func (c *Calculator) find(v []Value, index func(in string) int) Value {
	from := optional(v, 2, 1)
	rest := c.middle(v[1].Text, from, longestText)
	if rest.Kind == Error {
		return rest
	}
	at := index(rest.Text)
	if at < 0 {
		return errValue
	}
	return number(from + float64(utf8.RuneCountInString(rest.Text[:at])))
}
