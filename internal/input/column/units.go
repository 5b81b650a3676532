package column

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ksum/ksum/internal/input/cell"
)

var (
	pieceWords = cell.WordSet(`piece, pieces, pc, pcs, unit, units, item, part, each, ea, sheet, sheets, stück, stk, st, pieza, piezas, unidad, ud,
		peça, peças, unidade, un, unité, pezzo, pz, 件`)
	oddUnits = cell.WordSet(`ms, week, weeks, wk, wks, wochen, semanas, semaines, shift, shifts, schicht, schichten, turno, turnos, at, arbeitstage, workdays`)
	// pieceTimes are times for one piece that do not say "per".
	pieceTimes = regexp.MustCompile(`stuckzeit|unittime|piecetime|unitaire|unitario|单件|cycletime|tiempodeciclo|tempodeciclo`)

	// indexed is a letter with a subscript: p_j, s_{ij}, d[j].
	indexed = regexp.MustCompile(`(?i)(^|[^\pL\pN])(\pL)(?:_\{?(?:[a-gi-z]|[ijk][ijkm])\}?|[(\[][ijk][)\]])($|[^\pL\pN])`)
	// jobIndex is a j that ends a header, which only in French stands for days.
	jobIndex = regexp.MustCompile(`(?i)(?:[_ ]j|[(\[]j[)\]])\s*$`)
	french   = regexp.MustCompile(`duree|temps|delai|echeance|charge|reglage|livraison`)
	plural   = regexp.MustCompile(`(\pL+)\(s\)`)
)

// withoutIndex joins a subscript to its letter, and drops an index or a plural
// that would pass for a unit.
func withoutIndex(text string) string {
	text = indexed.ReplaceAllString(norm.NFKC.String(text), "${1}${2}j${3}")
	text = plural.ReplaceAllStringFunc(text, func(match string) string {
		if word := strings.TrimSuffix(match, "(s)"); cell.Unit(word) != 0 {
			return word
		}
		return match
	})
	if bare := jobIndex.ReplaceAllString(text, ""); bare != "" && !french.MatchString(cell.Fold(text)) {
		return bare
	}
	return text
}

// givesSymbol reports whether a header has a symbol in brackets that is no unit, as in "Processing time (p)".
func givesSymbol(text string) bool {
	if len(text) > longestHeader {
		return false
	}
	return slices.ContainsFunc(bracketed.FindAllStringSubmatch(text, -1), func(match []string) bool {
		symbol := cell.Fold(match[1])
		return symbols[symbol] != None && symbols[symbol] != ID && symbols[symbol] != Unit && cell.Unit(symbol) == 0 || symbol == "t" || symbol == "sj"
	})
}

// readBrackets takes the unit that brackets name. It returns the letter, if the
// unit was no more than that, and whether any bracket holds anything.
func (h *Heading) readBrackets(text string) (letter string, filled bool) {
	for _, match := range bracketed.FindAllStringSubmatch(text, -1) {
		words := Words(match[1])
		filled, h.IsSize = filled || len(words) > 0, h.IsSize || cell.Fold(match[1]) == "mm"
		for _, word := range words {
			h.OddUnit = h.OddUnit || oddUnits[word]
			// A word says more than a letter: "(d, min)", "Setup (s) [min]".
			if unit := cell.Unit(word); unit != 0 && len(word) > 1 && letter != "" {
				h.Unit, letter = unit, ""
			} else if unit > h.Unit && (h.Unit == 0 || len(word) > 1 || word == "h") {
				if h.Unit = unit; len(word) == 1 {
					letter = word
				}
			} else if word == "h" {
				h.Unit, letter = unit, ""
			}
		}
	}
	return letter, filled
}

// cutUnit takes a unit that leads or trails without brackets: "Dauer in Stunden", "hours needed".
func (h *Heading) cutUnit(words []string) []string {
	last := len(words) - 1
	// In "Setup time s" the letter is the column's symbol.
	if unit := cell.Unit(words[last]); unit != 0 {
		if role, _ := partRole(words[:last]); words[last] == "s" && role == Setup && words[last-1] != "in" {
			h.Letter = unit
		} else {
			h.Unit = unit
		}
		return slices.DeleteFunc(words[:last], func(w string) bool { return w == "in" || w == "en" || w == "em" })
	}
	if unit := cell.Unit(words[0]); unit != 0 && len(words[0]) > 3 {
		h.Unit = unit
		return words[1:]
	}
	return words
}

// innerUnit finds a unit that is written out, in the plural: "Estimated days remaining".
func (h *Heading) innerUnit(words []string) int32 {
	if h.Role == Rate || h.Role == Unit || h.Role.Spec().Kind == Moment || slices.ContainsFunc(words, cell.IsPer) {
		return 0
	}
	for _, word := range words {
		if isPlural := len(word) > 2 && strings.HasSuffix(word, "s") || word == "stunden" || word == "minuten" || word == "tage"; isPlural && cell.Unit(word) != 0 {
			return cell.Unit(word)
		}
	}
	return 0
}

// doubtLetter takes back a unit whose letter is rather the column's symbol.
func (h *Heading) doubtLetter(letter string, amongSymbols bool) {
	switch {
	case h.Role == Due && h.DateOrder != "", letter == "m" && h.IsSize, letter != "" && letter != "h" && amongSymbols:
		h.Unit = 0
	case letter == "d" && h.Role == Due, letter == "s" && h.Role == Setup:
		h.Letter, h.Unit = h.Unit, 0
	}
}

// keepSetupSeconds reads "Setup (s)" as seconds after all, beside a duration that has its unit.
func (h *Header) keepSetupSeconds(amongSymbols bool) {
	hasUnit := slices.ContainsFunc(h.Headings, func(other Heading) bool { return other.Role == Duration && other.Unit != 0 })
	for i := range h.Headings {
		if heading := &h.Headings[i]; heading.Role == Setup && heading.Letter != 0 && hasUnit && !amongSymbols {
			heading.Unit, heading.Letter = heading.Letter, 0
		}
	}
}

// readRatio tells a time for so many pieces from so many pieces in a time.
func (h *Heading) readRatio(text string) {
	if pieceTimes.MatchString(cell.Fold(text)) {
		h.Pieces = 1
	}
	words := Words(strings.NewReplacer("/", " per ", "每", " per ", "1,000", "1000", "1.000", "1000").Replace(text))
	if last := len(words) - 1; last > 0 && (words[last] == "each" || words[last] == "ea") {
		h.Pieces, h.Unit = 1, cmp.Or(h.Unit, cell.Unit(words[last-1]))
	}
	per := slices.IndexFunc(words, cell.IsPer)
	if per < 0 || per == len(words)-1 {
		return
	}
	under, last := words[per+1], words[len(words)-1]
	isWritten := !strings.Contains(text, "/")
	if isWritten && (personWords[under] || names[under] == Machine) && cell.Unit(last) != 0 { // "Pieces per person hour"
		under = last
	}
	count, _ := strconv.ParseInt(under, 10, 32)
	switch unit := cell.Unit(under); {
	case pieceWords[under] || count > 0 && (per+2 < len(words) && pieceWords[words[per+2]] || count == 100 || count == 1000):
		if h.Pieces = max(1, count); per > 0 && h.Unit == 0 {
			h.Unit = cell.Unit(words[per-1])
		}
	case isWritten && unit == 0 && per > 0 && isThing(under) && (h.Role == Duration || h.Unit != 0 || cell.Unit(words[per-1]) != 0):
		h.Pieces, h.Each, h.Unit = 1, under, cmp.Or(h.Unit, cell.Unit(words[per-1]))
	// In "Duration / h" the stroke only leads to the unit.
	case h.Role.Spec().Kind == Length, h.Role.Spec().Kind == Moment, h.score >= BySymbol && h.Role != Quantity, per == 0 && !strings.Contains(text, "每"):
	case unit != 0 && under != "d" || under == "d" && per > 0 && words[per-1] != "m" && words[per-1] != "y", oddUnits[under]:
		h.Role, h.score, h.Unit, h.Per, h.OddUnit = Rate, ByPart, 0, unit, unit == 0
	}
}

// isThing reports whether a job may have several of what a word names. It has one order, step, machine and run.
func isThing(word string) bool {
	role, _ := exactRole(word)
	return role != ID && role != Machine && likes[word] != Step && word != "run" && !oddUnits[word] && !personWords[word]
}
