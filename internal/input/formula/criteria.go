package formula

import (
	"regexp"
	"slices"
	"strings"
)

// mostCriteria is how many a function such as SUMIFS may have here.
const mostCriteria = 16

func init() {
	pairs := "rv|" + strings.Repeat("rv", mostCriteria-1)
	declare(pairs, func(s scope, v []Value) Value { return s.foldMatching(nil, v[0], v) }, "COUNTIF", "COUNTIFS")
	for name, fold := range folds {
		if name != "PRODUCT" {
			declare("r"+pairs, func(s scope, v []Value) Value { return s.foldMatching(fold, v[0], v[1:]) }, name+"IFS")
		}
	}
	for _, name := range []string{"SUM", "AVERAGE"} {
		declare("rv|r", func(s scope, v []Value) Value {
			tested, summed := asArea(v[0]), asArea(v[0])
			if len(v) == 3 {
				summed = asArea(v[2])
			}
			if summed.sheet != nil { // only its first cell matters
				summed = s.part(summed, 0, 0, tested.rows, tested.columns)
			}
			return s.foldMatching(folds[name], summed.value(), v[:2])
		}, name+"IF")
	}
}

// foldMatching folds the numbers at the places that meet every pair of a range
// and a criterion. Without a fold, it counts the places.
func (s scope) foldMatching(fold func([]float64) Value, over Value, pairs []Value) Value {
	require("a function of criteria", len(pairs)%2 == 0)
	areas := []*area{asArea(over)}
	var tests []func(Value) bool
	for pair := range slices.Chunk(pairs, 2) {
		areas, tests = append(areas, asArea(pair[0])), append(tests, s.criterion(pair[1]))
	}
	rows, columns, ok := together(areas)
	if !ok {
		return errValue
	}
	var xs []float64
	count := 0
places:
	for i := range rows * columns {
		for j, test := range tests {
			if !test(s.read(areas[j+1], i/columns, i%columns)) {
				continue places
			}
		}
		if count++; fold == nil {
			continue
		}
		if v := s.read(areas[0], i/columns, i%columns); v.Kind == Error {
			return v
		} else if v.Kind == Number {
			xs = s.collect(xs, v.Number)
		}
	}
	if fold != nil {
		return fold(xs)
	}
	if !slices.ContainsFunc(tests, func(test func(Value) bool) bool { return !test(Value{}) }) {
		count += areas[0].rows*areas[0].columns - rows*columns
	}
	return number(float64(count))
}

// criterion reads a value, or text such as ">=5", "<>done" or "M*".
func (c *Calculator) criterion(want Value) func(Value) bool {
	operator := ""
	if want.Kind == Blank {
		want = number(0)
	}
	if want.Kind == Text {
		for _, prefix := range []string{"<=", ">=", "<>", "<", ">", "="} {
			if rest, ok := strings.CutPrefix(want.Text, prefix); ok {
				operator, want.Text = prefix, rest
				break
			}
		}
		if x, ok := c.readNumber(want.Text); ok {
			want = number(x)
		} else if v := asTruth(want); v.Kind == Truth {
			want = v
		} else if operator != "" {
			c.asNumber(want) // refuses a local number or date
		}
	}
	matches := c.matcher(want)
	same := func(v Value) bool {
		if v.Kind == Text && want.Kind == Number && plainNumber.MatchString(v.Text) && equal(c.asNumber(v), want) {
			refuse("compares a number with the same as text, on which spreadsheets disagree")
		}
		return matches(v) || v.Kind == Blank && want == text("")
	}
	switch operator {
	case "", "=":
		return same
	case "<>":
		return func(v Value) bool { return !same(v) || v == text("") }
	}
	return func(v Value) bool { return v.Kind == want.Kind && holds(operator, v, want) }
}

// matcher tests for equality, with * and ? as wildcards in text.
func (c *Calculator) matcher(want Value) func(Value) bool {
	if want.Kind != Text || !strings.ContainsAny(want.Text, "*?~") {
		return func(v Value) bool { return equal(v, want) }
	}
	pattern := c.wildcards("^", want.Text, "$")
	return func(v Value) bool {
		c.spend(len(v.Text) * len(want.Text))
		return v.Kind == Text && pattern.MatchString(v.Text)
	}
}

// longestPattern is a spreadsheet's own limit.
const longestPattern = 255

var wildcardPart = regexp.MustCompile(`(?s)~[*?~]|.`)

func (c *Calculator) wildcards(before, pattern, after string) *regexp.Regexp {
	if len([]rune(pattern)) > longestPattern {
		refuse("searches for more than %d characters", longestPattern)
	}
	c.spend(200 + 30*len(pattern))
	return regexp.MustCompile("(?is)" + before + wildcardPart.ReplaceAllStringFunc(strings.ToValidUTF8(pattern, "?"), func(part string) string {
		switch {
		case part == "*":
			return ".*"
		case part == "?":
			return "."
		case len(part) == 2 && part[0] == '~':
			part = part[1:]
		}
		return regexp.QuoteMeta(part)
	}) + after)
}
