package roles

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// columnsChosen is the Flag of the notice that shows the choice of columns.
const columnsChosen = "columns"

// Fit holds the columns that were guessed from their headers against their
// cells. It finds a better id or machine, and asks about a doubtful duration or due date.
func Fit(v sheet.View, set Settings, log *sheet.Log) (column.Chosen, error) {
	s := chooser{v, set}
	if set.Columns[column.ID] == "" && s.Columns[column.Order] < 0 {
		s.Columns[column.ID] = s.fittingID()
	}
	s.Columns[column.Machine] = -1
	if machines := Machines(&s.View); len(machines) > 0 {
		s.Columns[column.Machine] = machines[0]
	}
	if set.Columns[column.Duration] == "" && s.Columns[column.Duration] >= 0 && s.Parts.TimeColumn == nil {
		if reason := s.againstDuration(); reason != "" {
			question := s.ask(column.Duration, reason)
			if len(s.Header.Suggesting(column.Quantity)) > 0 {
				question.Hint += " " + s.quantityHint()
			}
			return s.Columns, question
		}
	}
	if set.Columns[column.Due] == "" && s.Columns[column.Due] >= 0 {
		if reason := s.againstDue(); reason != "" {
			return s.Columns, s.ask(column.Due, reason)
		}
	}
	s.describeChosen(log)
	return s.Columns, nil
}

// ask takes a guess back, so that the page offers the choice.
func (s *chooser) ask(role column.Role, reason string) *notice.Notice {
	name := s.NameOf(role)
	s.Columns[role] = -1
	return notice.New("%s could be the %s, but %s. The columns are %s.", notice.Quote(name), role.Spec().Noun, reason, s.Header.List()).
		Use(role.Spec().Flag, notice.Shell(name)+" if it is, or with another column")
}

// fittingID prefers a column that is nearly unique. It goes by all the planned rows
// and no others, so that a written plan leads to the same choice.
func (s *chooser) fittingID() int {
	candidates := slices.DeleteFunc(s.Header.Ranked(column.ID), s.isNoID)
	if len(candidates) == 0 {
		return -1
	}
	// A second table's id is that of a product or a customer, if the jobs have a number of their own.
	if strings.HasSuffix(s.Header.Names[candidates[0]], column.JoinedSuffix) {
		if own := s.ownNumber(candidates); own >= 0 {
			return own
		}
	}
	if s.Parts.Order != nil || s.Columns[column.Step] >= 0 || s.Header.FindAdded(column.AddedOrder) >= 0 { // ids are meant to repeat
		return candidates[0]
	}
	isSure := func(at int) bool { return s.Header.Headings[at].Score() >= column.BySymbol }
	best, rivals := candidates[0], candidates[1:min(len(candidates), 5)]
	if isSure(best) {
		rivals = slices.DeleteFunc(rivals, func(at int) bool { return s.Header.Headings[at].Score() < s.Header.Headings[best].Score() })
		if len(rivals) == 0 {
			return best
		}
	}
	share := func(at int) float64 {
		values := slices.DeleteFunc(s.Distinct(s.Planned, at), cell.IsBlank)
		return float64(len(values)) / float64(len(s.Planned))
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
	if own > few || isSure(best) || own == 0 || s.Header.IsPlan() {
		return best
	}
	return -1
}

// ownNumber is a column of the jobs' own table that may be their id and tells them all apart, or −1.
func (s *chooser) ownNumber(candidates []int) int {
	for at, name := range s.Header.Names {
		isNamedSo := s.Header.Headings[at].IsCode || slices.Contains(candidates, at) && s.Header.Headings[at].Score() > column.ByHint
		if isNamedSo && column.Unmarked(name) == name && !s.isNoID(at) && len(s.Distinct(s.Planned, at)) == len(s.Planned) {
			return at
		}
	}
	return -1
}

// isNoID reports whether a column has another use, or tells an order's rows apart.
func (s *chooser) isNoID(at int) bool {
	name := s.Header.Names[at]
	isOfPart := column.Unmarked(name) != name && !strings.HasSuffix(name, column.JoinedSuffix)
	return s.Measures(at) || at == s.Columns[column.Step] || at == s.Columns[column.RunsOn] || isOfPart || s.Header.IsAddedToShop(at)
}

// Machines lists the columns that are called a machine and whose cells could be machines, the likeliest first.
func Machines(s *sheet.View) []int {
	return slices.DeleteFunc(s.Header.ByTense(s.Header.Suggesting(column.Machine)), func(at int) bool {
		h, p := s.Header.Headings[at], s.ProfileOf(s.All[:min(len(s.All), sheet.SampleRows)], at)
		if h.Role == column.Machine && h.Score() >= column.ByName && h.Unit == 0 {
			return s.Measures(at)
		}
		allDiffer := len(p.Distinct) == p.Filled && (p.Filled > 8 || p.Filled > 2 && p.Wholes == p.Filled)
		return s.Measures(at) || at == s.Columns[column.ID] || h.Unit != 0 || h.Suggests(column.Rate) || h.Suggests(column.Status) || !p.HoldsCodes() || allDiffer ||
			p.Wholes == p.Filled && numbersLines(s, at)
	})
}

// numbersLines recognises a column that counts the lines of each order: it starts from the same
// number in nearly every one, and only rises.
func numbersLines(s *sheet.View, at int) bool {
	if at == 0 || s.Header.Headings[at-1].Role != column.ID {
		return false
	}
	rows := s.All[:min(len(s.All), sheet.SampleRows)]
	text := func(i, at int) string { return s.Cell(int(rows[i]), at).Text }
	orders, alike := 1, 1
	for i := 1; i < len(rows); i++ {
		if text(i, at-1) != text(i-1, at-1) {
			orders++
			if text(i, at) == text(0, at) {
				alike++
			}
		} else if cell.CompareText(text(i, at), text(i-1, at)) < 0 {
			return false
		}
	}
	const mostOrders = 0.8
	return orders < len(rows) && float64(alike) >= mostOrders*float64(orders)
}

// againstDuration is why the column is probably not the time of a whole job, or empty.
func (s *chooser) againstDuration() string {
	at, h := s.Columns[column.Duration], s.HeadingOf(column.Duration)
	p, quantities := s.Profile(at), s.Header.Suggesting(column.Quantity)
	quantities = slices.DeleteFunc(quantities, func(other int) bool { return other == at || s.Profile(other).Figures == 0 })
	// A plan that was written so must still open, and gets a note instead.
	if h.Pieces > 0 && len(quantities) > 0 && s.Columns[column.Quantity] < 0 && !s.Header.IsPlan() {
		return "it seems to be for one " + cmp.Or(h.Each, "piece") + ", and " + notice.Quote(s.Header.Names[quantities[0]]) + " has a quantity"
	}
	if h.Score() >= column.ByName {
		return ""
	}
	if p.Filled > 0 && p.Figures == p.Dates && (p.Dates > 0 || h.Score() < column.BySymbol) {
		return "it holds " + notice.QuoteList(p.Distinct[:min(len(p.Distinct), 2)])
	}
	if h.Score() > column.ByHint || h.Unit != 0 {
		return ""
	}
	sizes := 0
	for _, other := range s.Header.Headings {
		if other.IsSize {
			sizes++
		}
	}
	bare := !slices.ContainsFunc(p.Distinct, func(text string) bool { return !cell.IsNumber(text) })
	if h.IsSize && bare && (sizes > 1 || len(quantities) > 0 || len(column.Words(s.NameOf(column.Duration))) > 1) {
		return "it may as well be the size of a product"
	}
	inWorkingDay := func(text string) bool { t, ok := cell.ClearTimeOfDay(text); return ok && t.Clock >= 6*cell.Hour }
	if at > 0 && s.Profile(at-1).Dates > 0 && len(p.Distinct) > 0 && !slices.ContainsFunc(p.Distinct, func(text string) bool { return !inWorkingDay(text) }) {
		return "it looks like the time of day of " + notice.Quote(s.Header.Names[at-1])
	}
	return ""
}

// againstDue doubts a column that is only called a date, beside one with later dates.
func (s *chooser) againstDue() string {
	at := s.Columns[column.Due]
	if s.HeadingOf(column.Due).Score() > column.ByHint || s.Profile(at).Dates == 0 {
		return ""
	}
	from, to := s.Header.EarlierPlan(&s.Columns)
	for other, h := range s.Header.Headings {
		if other == at || from <= other && other < to || s.Columns.Uses(other) || h.Like.Spec().Rule || h.Score() > column.ByHint {
			continue
		}
		later, earlier := 0, 0
		for _, row := range s.Sample() {
			_, own, ok := s.DayRange(int(row), at)
			if first, last, isDate := s.DayRange(int(row), other); ok && isDate && last > own {
				later++
			} else if ok && isDate && first < own {
				earlier++
			}
		}
		if later > 0 && earlier == 0 && 2*later >= len(s.Sample()) {
			return notice.Quote(s.Header.Names[other]) + " has later dates"
		}
	}
	return ""
}

// describeChosen shows the choice, unless the names leave no doubt.
func (s *chooser) describeChosen(log *sheet.Log) {
	var chosen []string
	obvious := true
	for _, role := range s.Roles() {
		isMade := strings.HasSuffix(s.NameOf(role), column.SpreadSuffix)
		if isMade || role == column.ID && s.Columns[column.Order] >= 0 {
			continue
		}
		chosen = append(chosen, notice.Quote(s.NameOf(role))+" as the "+role.Spec().Noun)
		obvious = obvious && slices.Contains([]string{"id", "job", "p", "d", "duration", "due"}, s.NameOf(role))
	}
	for _, at := range s.Families[min(1, len(s.Families)):] {
		chosen = append(chosen, notice.Quote(s.Header.Names[at])+" as part of the family")
	}
	if !obvious {
		log.Add(&notice.Notice{Text: "Read " + strings.Join(chosen, ", ") + ".", Flag: columnsChosen})
	}
	duration := s.HeadingOf(column.Duration)
	if s.Header.Program != "" && s.set.Unit == 0 && duration.Unit != 0 {
		log.Add(notice.New("The columns are those of %s, so the durations were read as %s.", s.Header.Program, cell.UnitName(duration.Unit)).UseTo("change that", "unit", "UNIT"))
	}
	switch hasQuantity := s.Columns[column.Quantity] >= 0; {
	case duration.Pieces > 0 && !hasQuantity:
		log.Add(notice.New("%s was read as the time of the whole job. It is not multiplied by a quantity.", notice.Quote(s.NameOf(column.Duration))).UseTo("multiply it", "quantity-column", "NAME"))
	case duration.Pieces != 1 && hasQuantity && !s.set.HasRate && s.Columns[column.Batch] < 0:
		log.Add(notice.New("%s was read as the time for %s.", notice.Quote(s.NameOf(column.Duration)), notice.Count(int(max(1, duration.Pieces)), "piece")))
	}
	if s.HeadingOf(column.Due).InWeeks {
		log.Add(notice.New("Week numbers are not dates. If %s holds them, write each week's last day instead.", notice.Quote(s.NameOf(column.Due))))
	}
}
