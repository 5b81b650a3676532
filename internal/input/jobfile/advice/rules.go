package advice

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// Advice on a column that could serve a role.

// onRule goes by the header, if the cells bear it out.
func (a *adviser) onRule(at int) (unused *notice.Notice) {
	heading := a.Header.Headings[at]
	for _, role := range slices.Compact([]column.Role{heading.Role, heading.Like}) {
		if role.Spec().Offer == "" || a.Columns[role] >= 0 || !a.couldServe(role, at) {
			continue
		}
		offer := a.offer(role, at, heading.Role == role && heading.Score() >= column.ByName && unused == nil)
		if unused == nil {
			unused = offer
		} else if offer != nil {
			unused.Hint, unused.Fixes = strings.TrimSpace(unused.Hint+" "+offer.Hint), append(unused.Fixes, offer.Fixes...)
		}
	}
	return unused
}

// couldServe judges a column as a planner would. A trial then tells whether it can be read.
func (a *adviser) couldServe(role column.Role, at int) bool {
	h, p := a.Header.Headings[at], a.profiles[at]
	if h.Tense == column.Other || h.IsStamp {
		return false
	}
	switch {
	case role == column.Wait && !a.hasSteps():
		return false
	case role.Spec().Kind == column.Length:
		return 2*(p.Figures-p.Dates) > p.Filled && h.NoTime == "" && !h.IsCode && (h.Unit != 0 || !p.HoldsSerials())
	case role.Spec().Kind == column.Moment:
		return 2*p.Figures > p.Filled && a.read.Dated() == (2*p.Dates > p.Filled) && !a.holdsStamps(at) && (p.Dates > 0 || !h.IsCode)
	case role == column.Weight:
		return h.NoTime != "a mass" && p.Dates == 0
	case role == column.Family:
		return len(a.Distinct(a.Planned, at)) > 1
	}
	return true
}

// holdsStamps recognises times that a program took, and nobody chose: most have seconds.
func (a *adviser) holdsStamps(at int) bool {
	values, stamps := a.profiles[at].Distinct, 0
	for _, text := range values {
		if date, ok := cell.ParseDate(text); ok && date.Clock%cell.Minute != 0 && date.Clock != cell.Day-1 {
			stamps++
		}
	}
	return 2*stamps > len(values)
}

// offer says how to make a column serve a role. If no way works it is nil, unless the header is sure.
func (a *adviser) offer(role column.Role, at int, isSure bool) *notice.Notice {
	spec := role.Spec()
	n := notice.New("The column %s was not used.", a.label(at))
	if spec.Without != "" {
		n = notice.New("The column %s was not used: %s.", a.label(at), spec.Without)
	}
	ways := a.waysToUse(role, at)
	for _, w := range ways {
		a.advise(n, w.purpose, w.label, append([]string{spec.Flag, a.flagName(at)}, w.further...)...)
	}
	if n.Hint != "" {
		return n
	}
	if !isSure || len(ways) == 0 {
		return nil
	}
	return a.adviseOrExplain(n, ways[0].purpose, ways[0].label, append([]string{spec.Flag, a.flagName(at)}, ways[0].further...)...)
}

// A way to use a column has the settings that go with its own. Its label says whatever it guesses.
type way struct {
	purpose, label string
	further        []string
}

func (a *adviser) waysToUse(role column.Role, at int) []way {
	offer := role.Spec().Offer
	plain := way{purpose: offer, label: strings.ToUpper(offer[:1]) + offer[1:]}
	switch role {
	case column.Weight:
		return a.waysToWeigh(at, plain)
	case column.Family:
		isTable := func(name string) bool { return strings.HasPrefix(cell.Fold(name), "changeover") }
		if i := slices.IndexFunc(a.Sheets, isTable); i >= 0 && a.Try("family-column", a.flagName(at), "changeovers", a.Sheets[i]) == nil {
			return []way{{offer, "Use the sheet " + a.Sheets[i], []string{"changeovers", a.Sheets[i]}}}
		}
		return []way{{offer, "Allow 30 min for each change", []string{"changeover", "30min"}}}
	case column.Changeover:
		families := a.Header.Suggesting(column.Family)
		if a.Columns[column.Family] >= 0 || len(families) == 0 {
			return nil
		}
		plain.further = []string{"family-column", a.flagName(families[0])}
	}
	return []way{plain}
}

var endWords = cell.WordSet(`finish, end, ende, fin, fim`)

// onDates knows release dates by their cells: some after the start, and none after its due date.
func (a *adviser) onDates(at int) *notice.Notice {
	if !a.read.Dated() || a.Columns[column.Release] >= 0 || a.Header.Headings[at].Score() > column.ByHint || !a.couldServe(column.Release, at) {
		return nil
	}
	if slices.ContainsFunc(column.Words(a.Header.Names[at]), func(word string) bool { return endWords[word] }) {
		return nil
	}
	waits := false
	for i, row := range a.Sample() {
		first, _, ok := a.DayRange(int(row), at)
		if ok && a.read.Dues.Dates != nil && a.read.Dues.Given[i] && first > a.read.Dues.Instants[i] {
			return nil
		}
		waits = waits || ok && first > a.Start
	}
	if !waits {
		return nil
	}
	return a.offer(column.Release, at, false)
}

// onRemaining prefers what is left of a duration or a quantity to the whole.
func (a *adviser) onRemaining(role column.Role) *notice.Notice {
	own := a.HeadingOf(role)
	if a.Columns[role] < 0 || own.Tense == column.Open || role == column.Duration && a.Columns[column.Quantity] >= 0 {
		return nil
	}
	for _, at := range a.unused {
		h := a.Header.Headings[at]
		holdsWork := h.Unit != 0 && h.Unit != cell.Day || slices.ContainsFunc(a.profiles[at].Distinct, cell.IsLength)
		isLike := h.Suggests(role) || role == column.Duration && holdsWork && (h.Role == column.None || h.Role == column.Duration)
		if h.Tense != column.Open || !isLike || a.profiles[at].Figures == 0 {
			continue
		}
		a.drop(at)
		n := notice.New("The whole of %s was planned, though %s may be what is left.", notice.Quote(a.NameOf(role)), a.label(at))
		return a.adviseOrExplain(n, "plan only that", "Plan what is left", role.Spec().Flag, a.flagName(at))
	}
	return nil
}

// onQuantity notices a time that a second table gives for every order of a product, beside the order's quantity.
func (a *adviser) onQuantity() *notice.Notice {
	at := a.Columns[column.Duration]
	if at < 0 || !a.IsJoined(at) || a.Columns[column.Quantity] >= 0 || a.HeadingOf(column.Duration).Pieces > 0 || slices.Contains(a.Joined.Keys, a.Columns[column.ID]) {
		return nil
	}
	for _, quantity := range a.unusedLike(column.Quantity) {
		n := notice.New("%s is the same whatever an order's %s, and was read as the time of the whole job.", a.label(at), a.label(quantity))
		if !a.IsJoined(quantity) && a.advise(n, "read it as the time for one piece", "It is for one piece", "quantity-column", a.flagName(quantity)) {
			a.drop(quantity)
			return n
		}
	}
	return nil
}

// onCrew notices a number of people, among whom the work may be shared.
func (a *adviser) onCrew() *notice.Notice {
	role := column.Duration
	if a.Columns[column.Rate] >= 0 {
		role = column.Rate
	}
	if a.Columns[column.Crew] >= 0 || a.Columns[role] < 0 {
		return nil
	}
	for _, at := range a.unusedLike(column.Crew) {
		if p := a.profiles[at]; p.Figures == p.Filled && !a.Header.Headings[at].IsCode {
			a.drop(at)
			verb := "may be"
			if a.HeadingOf(role).PerPerson {
				verb = "is"
			}
			n := notice.New("%s %s for one person, and was not divided by %s.", notice.Quote(a.NameOf(role)), verb, a.label(at))
			return a.adviseOrExplain(n, "share the work", "Share the work", "crew-column", a.flagName(at))
		}
	}
	return nil
}
