package jobfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

var (
	operator = regexp.MustCompile(`!=|<>|<=|>=|==|[=<>≠≤≥]`)
	// outcomes say whether a cell that is below, at or above the value meets a condition.
	outcomes = map[string]outcome{
		"=": equal, "==": equal, "!=": unequal, "<>": unequal, "≠": unequal,
		"<": {true, false, false}, "<=": {true, true, false}, "≤": {true, true, false},
		">": {false, false, true}, ">=": {false, true, true}, "≥": {false, true, true},
	}
	equal, unequal = outcome{false, true, false}, outcome{true, false, true}
)

type outcome [3]bool

// A condition holds a column's cells against a value.
type condition struct {
	at    int
	meets outcome
	value string
}

// splitCondition splits at the first operator, unless a column has that in its name.
func (s *sheet) splitCondition(text string) (name, sign, value string) {
	places := operator.FindAllStringIndex(text, -1)
	i := max(0, slices.IndexFunc(places, func(at []int) bool { return slices.Contains(s.header.Names, strings.TrimSpace(text[:at[0]])) }))
	from, to := places[i][0], places[i][1]
	return strings.TrimSpace(text[:from]), text[from:to], strings.TrimSpace(text[to:])
}

func (s *sheet) parseCondition(text string) (condition, error) {
	name, sign, value := s.splitCondition(text)
	at, err := s.header.Find("where", name)
	return condition{at, outcomes[sign], value}, err
}

// filter keeps the planned rows that meet the conditions. Those with = on one
// column are alternatives, and all others must hold.
func (s *selection) filter(set *settings, log *notes) error {
	var matches, ranges [][]condition
	for _, text := range set.Where {
		c, err := s.parseCondition(text)
		if err != nil {
			return err
		}
		switch i := slices.IndexFunc(matches, func(others []condition) bool { return others[0].at == c.at && others[0].meets == equal }); {
		case c.meets == equal && i >= 0:
			matches[i] = append(matches[i], c)
		case c.meets == equal || c.meets == unequal:
			matches = append(matches, []condition{c})
		default:
			ranges = append(ranges, []condition{c})
		}
	}
	left := omission{reason: "for not meeting " + notice.List(set.Where), chosen: true}
	// Ranges come last, so that a bad cell only matters in a row that is wanted.
	for _, alternatives := range slices.Concat(matches, ranges) {
		if err := s.keep(alternatives, &left, set, log); err != nil {
			return err
		}
	}
	s.leaveOut(left)
	for _, d := range s.compared {
		d.planned = s.planned
		needs, _ := settleOrder([]*dateColumn{d}, new(notes))
		s.comparedNeedContext = s.comparedNeedContext || needs
	}
	return nil
}

// keep keeps the planned rows that meet one of some conditions on a column.
func (s *selection) keep(alternatives []condition, left *omission, set *settings, log *notes) error {
	at, tests := alternatives[0].at, make([]test, len(alternatives))
	for i, c := range alternatives {
		var err error
		if tests[i], err = s.newTest(c, set, log); err != nil {
			return err
		}
	}
	kept := make([]int32, 0, len(s.planned))
	for _, row := range s.planned {
		// A row whose key is not in the joined table may well be one that is wanted.
		met, err := s.join.brought(at) && s.join.fault(&s.sheet, int(row)) != nil, error(nil)
		for i := 0; i < len(tests) && !met && err == nil; i++ {
			met, err = tests[i](int(row))
		}
		switch {
		case err != nil && isQuestion(err):
			return err
		case err != nil:
			s.faults = addFault(s.faults, int(row), err)
		case met:
			kept = append(kept, row)
		default:
			left.rows = append(left.rows, row)
		}
	}
	if len(kept) == 0 && len(s.faults) > 0 && !set.SkipBadRows {
		return refuseFaults(s.faults, false)
	} else if len(kept) == 0 {
		return notice.New("No job is left by %s. The values under %s are %s.", notice.List(set.Where),
			notice.Quote(s.header.Names[at]), notice.QuoteList(s.values(s.planned, at))).Use("where", "with another value")
	}
	s.planned = kept
	return nil
}

// valueKey ignores case, and the .0 that some exports give whole numbers.
func valueKey(text string) string { return strings.ToLower(strings.TrimSuffix(text, ".0")) }

func sameValue(a, b string) bool { return valueKey(a) == valueKey(b) }
