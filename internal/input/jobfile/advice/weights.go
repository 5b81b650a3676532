package advice

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// usualWeights are offered for the words of a priority, and for yes and no.
var usualWeights = cell.BySpelling(map[int]string{
	10: `critical, highest, urgent, rush, blocker`,
	5:  `high, hoch, alta, haute, y, yes, x, true, ja, sí, sim, oui`,
	2:  `medium, normal, standard, mittel, media, moyenne`,
	1:  `low, lowest, niedrig, baja, baixa, basse, n, no, false, nein, não, non`,
})

// mostRanks is more than a priority has values.
const mostRanks = 12

// waysToWeigh gives words their usual weights, and numbers both readings.
func (a *adviser) waysToWeigh(at int, plain way) []way {
	values := slices.DeleteFunc(a.Distinct(a.Planned, at), cell.IsBlank)
	areNumbers := !slices.ContainsFunc(values, func(text string) bool { return !cell.IsNumber(text) })
	switch {
	case areNumbers && (!a.Header.Headings[at].IsRank || len(values) > mostRanks):
		return []way{plain}
	case areNumbers:
		first := slices.MinFunc(values, cell.CompareText)
		return []way{{"have " + first + " count most", first + " counts most", []string{"weights", byRank(values)}},
			{purpose: "have larger numbers count more", label: "Larger counts more"}}
	case len(values) > mostRanks:
		return nil
	}
	list, areUsual := byWord(values)
	if !areUsual {
		return []way{{"give each value a weight of your choice", "Give its weights", []string{"weights", list}}}
	}
	return []way{{plain.purpose, "Weigh " + strings.ReplaceAll(list, ",", ", "), []string{"weights", list}}}
}

// byRank gives the least number the greatest weight.
func byRank(values []string) string {
	values = slices.SortedFunc(slices.Values(values), cell.CompareText)
	for i := range values {
		values[i] += "=" + strconv.Itoa(len(values)-i)
	}
	return joinWeights(values)
}

// byWord gives words their usual weights, and any other 1. It reports whether all are usual.
func byWord(values []string) (list string, areUsual bool) {
	weight := func(word string) int { return usualWeights[cell.Fold(word)] }
	values = slices.Clone(values)
	slices.SortStableFunc(values, func(a, b string) int { return weight(b) - weight(a) })
	areUsual = weight(values[len(values)-1]) > 0
	for i, word := range values {
		values[i] += "=" + strconv.Itoa(max(1, weight(word)))
	}
	return joinWeights(values), areUsual
}

func joinWeights(items []string) string {
	if slices.ContainsFunc(items, func(item string) bool { return strings.Contains(item, ",") }) {
		return strings.Join(items, ";") + ";"
	}
	return strings.Join(items, ",")
}

// onRanks notices a priority whose numbers were read as weights.
func (a *adviser) onRanks() *notice.Notice {
	if !a.HeadingOf(column.Weight).IsRank || a.Weights != "" {
		return nil
	}
	n := notice.New("%s was read as weights, so a larger number counts for more. In a priority, 1 is often the most urgent.", notice.Quote(a.NameOf(column.Weight)))
	n.Flag = "weights"
	if values := slices.DeleteFunc(a.Distinct(a.Planned, a.Columns[column.Weight]), cell.IsBlank); len(values) > 0 && len(values) <= mostRanks {
		a.advise(n, "turn that round", "", "weights", byRank(values))
	}
	return n
}

// mendWeights offers weights for the words that have none: the usual one, or that of another word.
func (a *adviser) mendWeights(n *notice.Notice) {
	given, separator := a.Weights, ","
	if strings.Contains(given, ";") {
		separator = ";"
	}
	var items []string
	words := slices.DeleteFunc(a.Distinct(a.All, a.Columns[column.Weight]), cell.IsBlank)
	weights := map[string]string{} // a word with each
	for item := range strings.SplitSeq(given, separator) {
		if at := strings.LastIndexByte(item, '='); at >= 0 {
			word := strings.TrimSpace(item[:at])
			items, weights[strings.TrimSpace(item[at+1:])] = append(items, strings.TrimSpace(item)), word
			words = slices.DeleteFunc(words, func(other string) bool { return cell.Same(word, other) })
		}
	}
	if len(words) == 0 || len(words) > mostRanks {
		return
	}
	usual, areUsual := byWord(words)
	if areUsual || given == "" {
		list := joinWeights(slices.Concat(items, cell.Items(usual)))
		a.advise(n, "give each its weight", "Weigh "+strings.ReplaceAll(usual, ",", ", "), "weights", list)
	}
	for _, weight := range slices.Backward(slices.SortedFunc(maps.Keys(weights), cell.CompareText)) {
		list := slices.Clone(items)
		for _, word := range words {
			list = append(list, word+"="+weight)
		}
		purpose := "weigh " + notice.List(words) + " as " + weights[weight]
		if label := "W" + purpose[1:]; n.Hint == "" {
			a.advise(n, purpose, label, "weights", joinWeights(list))
		} else if a.Try("weights", joinWeights(list)) == nil {
			n.Offer(label, "weights", joinWeights(list))
		}
	}
}
