package cell

import (
	"cmp"
	"strings"
)

// CompareText orders texts as people do: without regard to case, and with runs of
// digits as numbers, so that M2 comes before M10.
func CompareText(a, b string) int {
	isDigit := func(r rune) bool { return '0' <= r && r <= '9' }
	notDigit := func(r rune) bool { return !isDigit(r) }
	for a, b = strings.ToLower(a), strings.ToLower(b); a != "" || b != ""; {
		wordA, restA := cutFunc(a, isDigit)
		wordB, restB := cutFunc(b, isDigit)
		digitsA, restA := cutFunc(restA, notDigit)
		digitsB, restB := cutFunc(restB, notDigit)
		digitsA, digitsB = strings.TrimLeft(digitsA, "0"), strings.TrimLeft(digitsB, "0")
		if order := cmp.Or(cmp.Compare(wordA, wordB), len(digitsA)-len(digitsB), cmp.Compare(digitsA, digitsB)); order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return 0
}

// Items splits a list at commas, semicolons and line ends.
func Items(text string) (items []string) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' || r == '\n' }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}
