package pick

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/ledger"
	"github.com/ksum/ksum/internal/input/sheet"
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

// IsCondition reports whether a text has the form of one.
func IsCondition(text string) bool { return operator.MatchString(text) }

// splitCondition splits at the first operator, unless a column has that in its name.
func splitCondition(h column.Header, text string) (name, sign, value string) {
	places := operator.FindAllStringIndex(text, -1)
	i := max(0, slices.IndexFunc(places, func(at []int) bool { return slices.Contains(h.Names, strings.TrimSpace(text[:at[0]])) }))
	from, to := places[i][0], places[i][1]
	return strings.TrimSpace(text[:from]), text[from:to], strings.TrimSpace(text[to:])
}

func parseCondition(h column.Header, text string) (condition, error) {
	name, sign, value := splitCondition(h, text)
	at, err := h.Find("where", name)
	return condition{at, outcomes[sign], value}, err
}

// Fixed lists the columns of which a condition asks for certain values.
func (set Settings) Fixed(h column.Header) (columns []int) {
	for _, text := range set.Where {
		if c, _ := parseCondition(h, text); c.meets == equal {
			columns = append(columns, c.at)
		}
	}
	return columns
}

// filter keeps the planned rows that meet the conditions. Those with = on one
// column are alternatives, and all others must hold.
func (s *picker) filter() error {
	var matches, ranges [][]condition
	for _, text := range s.set.Where {
		c, err := parseCondition(s.Header, text)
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
	left := ledger.Omission{Reason: "for not meeting " + notice.List(s.set.Where), Chosen: true}
	// Ranges come last, so that a bad cell only matters in a row that is wanted.
	for _, alternatives := range slices.Concat(matches, ranges) {
		if err := s.keep(alternatives, &left); err != nil {
			return err
		}
	}
	s.Ledger.LeaveOut(left)
	for _, d := range s.Compared {
		d.Planned = s.Planned
		needs, _ := sheet.SettleOrder([]*sheet.Dates{d}, new(sheet.Log))
		s.DatesNeedContext = s.DatesNeedContext || needs
	}
	return nil
}

// keep keeps the planned rows that meet one of some conditions on a column.
func (s *picker) keep(alternatives []condition, left *ledger.Omission) error {
	at, tests := alternatives[0].at, make([]test, len(alternatives))
	for i, c := range alternatives {
		var err error
		if tests[i], err = s.newTest(c); err != nil {
			return err
		}
	}
	kept := make([]int32, 0, len(s.Planned))
	for _, row := range s.Planned {
		// A row whose key is not in the joined table may well be one that is wanted.
		met, err := s.IsJoined(at) && s.Fault(int(row)) != nil, error(nil)
		for i := 0; i < len(tests) && !met && err == nil; i++ {
			met, err = tests[i](int(row))
		}
		switch {
		case err != nil && ledger.IsQuestion(err):
			return err
		case err != nil:
			s.Ledger.Faults.Add(int(row), err)
		case met:
			kept = append(kept, row)
		default:
			left.Rows = append(left.Rows, row)
		}
	}
	if len(kept) == 0 && s.mayFindNone {
		return errNoneLeft
	}
	if len(kept) == 0 && len(s.Ledger.Faults) > 0 && !s.set.SkipBadRows {
		return s.Ledger.Faults.Refuse(false)
	}
	if len(kept) == 0 {
		return notice.New("No job is left by %s. The values under %s are %s.", notice.List(s.set.Where),
			notice.Quote(s.Header.Names[at]), notice.QuoteList(s.Distinct(s.Planned, at))).Use("where", "with another value")
	}
	s.Planned = kept
	return nil
}
