package jobfile

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// ColumnsChosen is the Flag of the notice that shows the choice of columns.
const ColumnsChosen = "columns"

// fitGuesses holds the columns that were guessed from their headers against their
// cells. It finds a better id or machine, and asks about a doubtful duration or due date.
func fitGuesses(s selection, set *settings, log *notes) (selection, error) {
	if set.Columns[column.ID] == "" {
		s.columns[column.ID] = s.fittingID()
	}
	s.columns[column.Machine] = -1
	if machines := s.machineColumns(); len(machines) > 0 {
		s.columns[column.Machine] = machines[0]
	}
	if set.Columns[column.Duration] == "" && s.columns[column.Duration] >= 0 {
		if reason := s.againstDuration(); reason != "" {
			question := s.ask(column.Duration, reason)
			if len(s.header.Suggesting(column.Quantity)) > 0 {
				question.Hint += " " + s.quantityHint()
			}
			return s, question
		}
	}
	if set.Columns[column.Due] == "" && s.columns[column.Due] >= 0 {
		if reason := s.againstDue(); reason != "" {
			return s, s.ask(column.Due, reason)
		}
	}
	s.describeChosen(set, log)
	return s, nil
}

// ask takes a guess back, so that the page offers the choice.
func (s *selection) ask(role column.Role, reason string) *notice.Notice {
	name := s.name(role)
	s.columns[role] = -1
	return notice.New("%s could be the %s, but %s. The columns are %s.", notice.Quote(name), role.Spec().Noun, reason, s.header.List()).
		Use(role.Spec().Flag, notice.Shell(name)+" if it is, or with another column")
}

// measures reports whether a column's cells are read as numbers or dates.
func (s *selection) measures(at int) bool { return slices.Contains(s.numbers.columns, at) }

// fittingID prefers a column that is nearly unique. It goes by all the planned rows
// and no others, so that a written plan leads to the same choice.
func (s *selection) fittingID() int {
	candidates := slices.DeleteFunc(s.header.Ranked(column.ID), s.measures)
	if len(candidates) == 0 {
		return -1
	}
	isSure := func(at int) bool { return s.header.Headings[at].Score() >= column.BySymbol }
	best, rivals := candidates[0], candidates[1:min(len(candidates), 5)]
	if isSure(best) {
		if rivals = slices.DeleteFunc(rivals, func(at int) bool { return s.header.Headings[at].Score() < s.header.Headings[best].Score() }); len(rivals) == 0 {
			return best
		}
	}
	share := func(at int) float64 {
		values := slices.DeleteFunc(s.values(s.planned, at), cell.IsBlank)
		return float64(len(values)) / float64(len(s.planned))
	}
	const nearlyUnique, few = 0.9, 0.5
	own := share(best)
	// An order's steps repeat its number, and predecessors and pins may go by that.
	if own >= nearlyUnique || isSure(best) && own > few {
		return best
	}
	for _, at := range rivals {
		if share(at) >= nearlyUnique {
			return at
		}
	}
	if own > few || isSure(best) || own == 0 || s.header.IsPlan() {
		return best
	}
	return -1
}

// machineColumns lists those that are called a machine and whose cells could be machines.
func (s *selection) machineColumns() []int {
	return slices.DeleteFunc(s.header.Suggesting(column.Machine), func(at int) bool {
		h, p := s.header.Headings[at], s.profileOf(s.all[:min(len(s.all), sampleRows)], at)
		if h.Role == column.Machine && h.Score() >= column.ByName && h.Unit == 0 {
			return s.measures(at)
		}
		allDiffer := len(p.values) == p.filled && (p.filled > 8 || p.filled > 2 && p.wholes == p.filled)
		return s.measures(at) || at == s.columns[column.ID] || h.Unit != 0 || h.Suggests(column.Rate) || h.Suggests(column.Status) || !p.holdsCodes() || allDiffer
	})
}

// againstDuration is why the column is probably not the time of a whole job, or empty.
func (s *selection) againstDuration() string {
	at, h := s.columns[column.Duration], s.heading(column.Duration)
	p, quantities := s.profile(at), s.header.Suggesting(column.Quantity)
	quantities = slices.DeleteFunc(quantities, func(other int) bool { return other == at })
	if h.Pieces > 0 && len(quantities) > 0 && s.columns[column.Quantity] < 0 {
		return "it seems to be for one piece, and " + notice.Quote(s.header.Names[quantities[0]]) + " has the number of those"
	}
	if h.Score() >= column.ByName {
		return ""
	}
	if p.filled > 0 && p.figures == p.dates && (p.dates > 0 || h.Score() < column.BySymbol) {
		return "it holds " + notice.QuoteList(p.values[:min(len(p.values), 2)])
	}
	if h.Score() > column.ByHint || h.Unit != 0 {
		return ""
	}
	sizes := 0
	for _, other := range s.header.Headings {
		if other.IsSize {
			sizes++
		}
	}
	bare := !slices.ContainsFunc(p.values, func(text string) bool { return !cell.IsNumber(text) })
	if h.IsSize && bare && (sizes > 1 || len(quantities) > 0 || len(column.Words(s.name(column.Duration))) > 1) {
		return "it may as well be the size of a product"
	}
	inWorkingDay := func(text string) bool { t, ok := timeOfDay(text); return ok && t.Clock >= 6*cell.Hour }
	if at > 0 && s.profile(at-1).dates > 0 && len(p.values) > 0 && !slices.ContainsFunc(p.values, func(text string) bool { return !inWorkingDay(text) }) {
		return "it looks like the time of day of " + notice.Quote(s.header.Names[at-1])
	}
	return ""
}

// againstDue doubts a column that is only called a date, beside one with later dates.
func (s *selection) againstDue() string {
	at := s.columns[column.Due]
	if s.heading(column.Due).Score() > column.ByHint || s.profile(at).dates == 0 {
		return ""
	}
	from, to := s.header.EarlierPlan(&s.columns)
	for other, h := range s.header.Headings {
		if other == at || from <= other && other < to || s.columns.Uses(other) || h.Like.Spec().Rule || h.Score() > column.ByHint {
			continue
		}
		later, earlier := 0, 0
		for _, row := range s.sample() {
			_, own, ok := s.dayRange(int(row), at)
			if first, last, isDate := s.dayRange(int(row), other); ok && isDate && last > own {
				later++
			} else if ok && isDate && first < own {
				earlier++
			}
		}
		if later > 0 && earlier == 0 && 2*later >= len(s.sample()) {
			return notice.Quote(s.header.Names[other]) + " has later dates"
		}
	}
	return ""
}

// dayRange is the first and last midnight that a cell can mean, in either order of day and month.
func (s *sheet) dayRange(row, at int) (first, last int64, ok bool) {
	text := s.Cell(row, at).Text
	if !isDate(text) {
		return 0, 0, false
	}
	written, _ := cell.ParseDate(text)
	var days []int64
	for _, order := range []string{"dmy", "mdy"} {
		if day, exists := written.Midnight(order); exists && (len(days) == 0 || !written.Dotted) {
			days = append(days, int64(day))
		}
	}
	if len(days) == 0 {
		return 0, 0, false
	}
	return slices.Min(days), slices.Max(days), true
}

// describeChosen shows the choice, unless the names leave no doubt.
func (s *sheet) describeChosen(set *settings, log *notes) {
	var chosen []string
	obvious := true
	for _, role := range s.read() {
		chosen = append(chosen, notice.Quote(s.name(role))+" as the "+role.Spec().Noun)
		obvious = obvious && slices.Contains([]string{"id", "job", "p", "d", "duration", "due"}, s.name(role))
	}
	if !obvious {
		log.add(&notice.Notice{Text: "Read " + strings.Join(chosen, ", ") + ".", Flag: ColumnsChosen})
	}
	duration := s.heading(column.Duration)
	if s.header.Program != "" && set.unit == 0 && duration.Unit != 0 {
		log.add(notice.New("The columns are those of %s, so the durations were read as %s.", s.header.Program, cell.UnitName(duration.Unit)).UseTo("change that", "unit", "UNIT"))
	}
	switch hasQuantity := s.columns[column.Quantity] >= 0; {
	case duration.Pieces > 0 && !hasQuantity:
		log.add(notice.New("%s was read as the time of the whole job. It is not multiplied by a quantity.", notice.Quote(s.name(column.Duration))).UseTo("multiply it", "quantity-column", "NAME"))
	case duration.Pieces != 1 && hasQuantity && !set.hasRate():
		log.add(notice.New("%s was read as the time for %s.", notice.Quote(s.name(column.Duration)), notice.Count(int(max(1, duration.Pieces)), "piece")))
	}
	if s.heading(column.Due).InWeeks {
		log.add(notice.New("Week numbers are not dates. If %s holds them, write each week's last day instead.", notice.Quote(s.name(column.Due))))
	}
}
