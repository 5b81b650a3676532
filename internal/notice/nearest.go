package notice

import "strings"

// Nearest is the name that a mistyped one most likely means, or empty.
func Nearest(typed string, names []string) (nearest string) {
	typed = strings.ToLower(Short(typed, 60))
	least := min(3, 1+len(typed)/3) + 1
	for _, name := range names {
		edits := editDistance(typed, name)
		if len(typed) >= 3 && strings.HasPrefix(name, typed) {
			edits = min(edits, 1)
		}
		if edits < least && edits < len(name) {
			nearest, least = name, edits
		}
	}
	return nearest
}

// editDistance is Levenshtein's, by bytes.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
