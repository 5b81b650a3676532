package plant

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ksum/ksum/internal/input/cell"
)

// doubtfulPair finds two names that may mean one machine.
func (p *Plant) doubtfulPair() (a, b string, found bool) {
	// A table has settled the names, and a row's slip is then a bad cell.
	if a, b, found = cell.Lookalikes(p.names()); found || p.Table != nil {
		return a, b, found
	}
	names := map[string]string{}
	for _, m := range p.Machines {
		names[cell.NameKey(m.Centre)] = m.Centre
	}
	for _, m := range p.Machines {
		for _, slip := range slips(cell.NameKey(m.Centre)) {
			if other, known := names[slip]; known {
				return m.Centre, other, true
			}
		}
	}
	return "", "", false
}

// shortestWord leaves out codes such as the AB of "Line AB", in which every letter counts.
const shortestWord = 4

// slips are a name with a letter of a word dropped, or swapped with the next. A changed letter
// is not among them, nor one dropped at either end, since those often make another machine's
// name: Mill and Fill, or PressA and Press.
func slips(name string) (slips []string) {
	if len(name) > longestCompared {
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
