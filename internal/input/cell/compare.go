package cell

import (
	"cmp"
	"strings"

	"golang.org/x/text/unicode/norm"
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

// Key is the same for two cells that name one thing. It ignores case, and what IDKey does.
func Key(text string) string { return strings.ToLower(IDKey(text)) }

// Same reports whether two cells name one thing.
func Same(a, b string) bool { return Key(a) == Key(b) }

// IDKey ignores the .0 that some exports give whole numbers.
func IDKey(id string) string { return strings.TrimSuffix(id, ".0") }

// NameKey is Key for a whole shop's names, which also match whatever their Unicode form.
func NameKey(text string) string { return Key(strings.TrimSpace(norm.NFKC.String(text))) }

// Items splits a list at commas, semicolons and line ends.
func Items(text string) (items []string) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' || r == '\n' }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// Lookalikes finds two names that differ, but only in spaces, punctuation or accents.
func Lookalikes(names []string) (a, b string, found bool) {
	firsts := map[string]string{}
	for _, name := range names {
		folded := Fold(name)
		if first, seen := firsts[folded]; !seen {
			firsts[folded] = name
		} else if folded != "" && NameKey(first) != NameKey(name) {
			return first, name, true
		}
	}
	return "", "", false
}
