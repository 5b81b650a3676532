package cell

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Key is the same for two cells that name one thing, be it a machine, a family, a key or an
// id. It ignores what a reader cannot see or does not mind: case, the Unicode form, the kind
// and number of spaces, invisible marks, and the .0 that some exports give whole numbers.
func Key(text string) string {
	if !isPlainASCII(text) {
		visible := strings.Map(dropInvisible, norm.NFKC.String(text))
		text = strings.Join(strings.Fields(visible), " ")
	}
	return strings.ToLower(strings.TrimSuffix(text, ".0"))
}

// Same reports whether two cells name one thing.
func Same(a, b string) bool { return Key(a) == Key(b) }

// isPlainASCII also requires single spaces, and none at the ends.
func isPlainASCII(text string) bool {
	last := byte(' ')
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' || c == ' ' && last == ' ' {
			return false
		}
		last = c
	}
	return last != ' '
}

func dropInvisible(r rune) rune {
	if unicode.Is(unicode.Cf, r) || r == 0 {
		return -1
	}
	return r
}

// Lookalikes finds two names that are not the same, but differ only in spaces,
// punctuation, accents or leading zeros. In numbers, a mark is no slip.
func Lookalikes(names []string) (a, b string, found bool) {
	firsts := map[string]string{}
	for _, name := range names {
		skeleton := Skeleton(name)
		first, seen := firsts[skeleton]
		if !seen {
			firsts[skeleton] = name
		} else if skeleton != "" && !Same(first, name) {
			return first, name, true
		}
	}
	return "", "", false
}

// clutter is what copying leaves in a name: markup, a terminal's colours, or a further line or cell.
var clutter = regexp.MustCompile(`</?\w+>|&\w+;|\x1b\[[\d;]*m|(?s:[\n\t].*)`)

// Skeleton is the same for names that look alike. The places at which digits part
// are kept, since 1-12 and 11-2 are different orders.
func Skeleton(name string) string {
	var skeleton strings.Builder
	afterDigit := false
	if strings.ContainsAny(name, "<&\x1b\n\t") {
		name = clutter.ReplaceAllString(name, "")
	}
	for part := range strings.FieldsFuncSeq(Key(name), func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) }) {
		if part[0] <= '9' {
			part = strings.TrimLeft(part[:len(part)-1], "0") + part[len(part)-1:]
		}
		if afterDigit && part[0] <= '9' {
			skeleton.WriteByte(' ')
		}
		skeleton.WriteString(Fold(part))
		afterDigit = part[len(part)-1] <= '9'
	}
	return skeleton.String()
}

// NearMiss finds two lookalikes, or else two names of which one may be the other mistyped.
func NearMiss(names []string) (a, b string, found bool) {
	if a, b, found = Lookalikes(names); found {
		return a, b, true
	}
	byKey := map[string]string{}
	for _, name := range names {
		byKey[Key(name)] = name
	}
	for _, name := range names {
		for _, slip := range slips(Key(name)) {
			if other, known := byKey[slip]; known {
				return name, other, true
			}
		}
	}
	return "", "", false
}

const (
	// shortestWord leaves out codes such as the AB of "Line AB", in which every letter counts.
	shortestWord = 4
	longestName  = 60
)

// slips are a name with a letter of a word dropped, or swapped with the next. A changed letter
// is not among them, nor one dropped at either end, since those often make another
// name: Mill and Fill, or PressA and Press.
func slips(name string) (slips []string) {
	if len(name) > longestName {
		return nil
	}
	for _, word := range strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) }) {
		letters := []rune(word)
		if len(letters) < shortestWord {
			continue
		}
		for i := 1; i+1 < len(letters); i++ {
			dropped := slices.Concat(letters[:i], letters[i+1:])
			slips = append(slips, strings.Replace(name, word, string(dropped), 1))
			if letters[i] != letters[i+1] {
				swapped := slices.Clone(letters)
				swapped[i], swapped[i+1] = swapped[i+1], swapped[i]
				slips = append(slips, strings.Replace(name, word, string(swapped), 1))
			}
		}
	}
	return slips
}
