package advice

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// usualWeights are offered for the words of a priority.
var usualWeights = map[string]int{"critical": 10, "highest": 10, "urgent": 10, "rush": 10, "high": 5, "medium": 2, "normal": 2, "standard": 2, "low": 1, "lowest": 1}

// addFix offers to make a column serve a role. Its label says whatever it guesses.
func (a *adviser) addFix(n *notice.Notice, role column.Role, at int) {
	spec, name := role.Spec(), a.flagName(at)
	likely := slices.IndexFunc(a.facts.Sheets, func(s string) bool { return strings.HasPrefix(cell.Fold(s), "changeover") })
	switch {
	case role == column.Weight && a.Header.Headings[at].IsRank:
		if weights := guessWeights(a.Distinct(a.All, at)); weights != "" {
			n.Offer("Weigh "+strings.ReplaceAll(weights, ",", ", "), spec.Flag, name, "weights", weights)
		} else {
			n.Offer("Give its weights", "weights", "")
		}
	case role == column.Family && likely >= 0:
		n.Offer("Use the sheet "+a.facts.Sheets[likely], spec.Flag, name, "changeovers", a.facts.Sheets[likely])
	case role == column.Family:
		n.Offer("Allow 30 min for each change", spec.Flag, name, "changeover", "30min")
	default:
		n.Offer(strings.ToUpper(spec.Offer[:1])+spec.Offer[1:], spec.Flag, name)
	}
}

// guessWeights lists weights for priorities that are all usual words, or else is empty.
// Numbers get none, since 1 may be the most urgent or the least.
func guessWeights(values []string) string {
	values = slices.DeleteFunc(values, cell.IsBlank)
	weight := func(word string) int { return usualWeights[cell.Fold(word)] }
	slices.SortStableFunc(values, func(a, b string) int { return weight(b) - weight(a) })
	for i, word := range values {
		if weight(word) == 0 {
			return ""
		}
		values[i] += "=" + strconv.Itoa(weight(word))
	}
	return strings.Join(values, ",")
}
