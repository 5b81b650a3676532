package formula

import (
	"math"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// A function declares its parameters by a letter for each:
//
//	n  a number            i  the same, cut to a whole one
//	t  text                d  a date, as a number
//	b  true or false       v  any single value, even an error
//	r  a range as it is    a  the same, worked out as in an array formula
//
// Those after a | may be left out, and a final * repeats the last. An error in a
// parameter of the first five kinds is the result.
type function struct {
	parameters string
	apply      func(s scope, v []Value) Value
}

// functions and choices are filled by the files that define them.
var (
	functions = map[string]function{}
	// choices work out only the arguments that they need.
	choices = map[string]func(s scope, arguments []*node) Value{}
)

func declare(parameters string, apply func(scope, []Value) Value, names ...string) {
	for _, name := range names {
		functions[name] = function{parameters, apply}
	}
}

func (s scope) call(name string, arguments []*node) Value {
	if choose := choices[name]; choose != nil {
		return choose(s, arguments)
	}
	f, known := functions[name]
	if !known {
		refuse("uses %s, which ksum does not work out", notice.Short(name, 40))
	}
	letters, repeats := strings.CutSuffix(f.parameters, "*")
	needed, optional, _ := strings.Cut(letters, "|")
	letters = needed + optional
	require(name, len(arguments) >= len(needed) && (repeats || len(arguments) <= len(letters)))
	letter := func(i int) byte { return letters[min(i, len(letters)-1)] }

	values := make([]Value, len(arguments))
	var singles []Value
	var places []int
	for i, argument := range arguments {
		inner := s
		inner.arrays = s.arrays || letter(i) == 'a'
		if values[i] = inner.eval(argument); letter(i) != 'r' && letter(i) != 'a' {
			singles, places = append(singles, values[i]), append(places, i)
		}
	}
	return s.each(singles, func(singles []Value) Value {
		s.spend(10)
		for j, i := range places {
			if values[i] = s.convert(singles[j], letter(i)); values[i].Kind == Error && letter(i) != 'v' {
				return values[i]
			}
		}
		return f.apply(s, values)
	})
}

// require refuses a call whose arguments are too few, too many or not understood.
func require(name string, right bool) {
	if !right {
		refuse("gives %s arguments that ksum does not work out", name)
	}
}

func (c *Calculator) convert(v Value, letter byte) Value {
	switch letter {
	case 'n', 'd':
		return c.asNumber(v)
	case 'i':
		if v = c.asNumber(v); v.Kind == Number {
			v.Number = max(-math.MaxInt32, min(math.MaxInt32, math.Trunc(Significant(v.Number))))
		}
	case 't':
		return c.asText(v)
	case 'b':
		return asTruth(v)
	}
	return v
}

// optional is a number that may be left out.
func optional(v []Value, i int, otherwise float64) float64 {
	if i < len(v) {
		return v[i].Number
	}
	return otherwise
}
