package column

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/ksum/ksum/internal/input/cell"
)

// How well a header names a role.
const (
	ByHint   = 10
	ByPart   = 50 // less one for each further word
	BySymbol = 90
	ByName   = 100
)

// A Heading is what one header says.
type Heading struct {
	Role  Role
	score int
	Like  Role  // what else it looks like, which only brings advice
	Unit  int32 // in seconds, or 0

	// Letter is the unit that a letter in brackets would be, if it was taken for the column's symbol.
	Letter int32
	// Per is the unit of time of a rate, as in "Pieces per hour".
	Per int32
	// Pieces is how many a time is for: 1 in "Min per piece", 100 in "h/100 pcs", or 0.
	Pieces int64

	OddUnit, InWeeks bool
	IsSize           bool   // a width, a length or the like, of a thing
	DayOnly          bool   // dates show midnight only for want of a time
	IsRank           bool   // a priority, in which 1 may be the most urgent
	DottedClock      bool   // 1.30 is an hour and a half
	DateOrder        string // from a pattern such as DD.MM.YYYY

	Qualifiers
}

var (
	names   = spellings(func(s *Spec) string { return s.names })
	symbols = spellings(func(s *Spec) string { return s.symbols })
	hints   = spellings(func(s *Spec) string { return s.hints })
	likes   = spellings(func(s *Spec) string { return s.likes })
	stems   = spellings(func(s *Spec) string { return s.stems })

	numberWords = cell.WordSet(`n, no, nr, num, numero`)
	linkWords   = cell.WordSet(`de, do, da, di, du`)
	sizeWords   = cell.WordSet(`length, width, height, depth, thickness, diameter, gauge, cm, km, ft, inch, inches, metres, meters`)
	rankWords   = cell.WordSet(`priority, prio, rank, urgency, prioridad, prioridade, priorität, priorité, priorità, dringlichkeit, urgencia, 优先级`)
	spanWords   = cell.WordSet(`lead, flow, down, idle, slack, delay, late, lateness, buffer, age, durchlaufzeit`)
	weekWords   = cell.WordSet(`week, wk, cw, kw, woche, kalenderwoche, semana, semaine`)

	bracketed   = regexp.MustCompile(`[(\[{（【]([^)\]}）】]*)[)\]}）】]`)
	datePattern = regexp.MustCompile(`\b(?:(dd|tt|jj)\W?mm|mm\W?(?:dd|tt))\W?(?:yy|jj|aa)|\b(?:(d)/m|m/d)/y`)
	wordBreak   = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

func spellings(list func(*Spec) string) map[string]Role {
	lists := map[Role]string{}
	for r, spec := range Roles() {
		if list(spec) != "" {
			// Exports drop the small words: "Centro trabalho".
			lists[r] = list(spec)
			for spelling := range strings.SplitSeq(list(spec), ",") {
				if words := strings.Fields(spelling); len(words) > 2 {
					lists[r] += "," + strings.Join(slices.DeleteFunc(words, func(word string) bool { return linkWords[word] }), " ")
				}
			}
		}
	}
	return cell.BySpelling(lists)
}

// longestHeader keeps a cell of prose from being searched for names.
const longestHeader = 120

const longestStem = 10

// Score says how well the header names its role.
func (h Heading) Score() int { return h.score }

// Suggests reports whether the header names a role, or looks like it.
func (h Heading) Suggests(r Role) bool { return h.Role == r || h.Like == r }

// readHeading reads one header. amongSymbols says that others give their symbols in brackets.
func readHeading(text string, amongSymbols bool) (h Heading) {
	if len(text) > longestHeader || !strings.ContainsFunc(text, unicode.IsLetter) {
		return h
	}
	text = withoutIndex(Unmarked(text))
	letter, bracket := h.readBrackets(text)
	h.readForms(text)
	words := Words(bracketed.ReplaceAllString(text, " "))
	if len(words) > 1 && numberWords[words[0]] && symbols[words[1]] == ID { // N° OF
		words = words[1:]
	}
	if h.Role, h.score = exactRole(strings.Join(words, "")); h.score == 0 && len(words) > 0 {
		words = h.cutUnit(words)
		h.Role, h.score = exactRole(strings.Join(words, ""))
	}
	if h.score <= ByHint {
		if role, score := partRole(words); score > 0 {
			h.Role, h.score = role, score
		}
	}
	if h.Like = h.Role; !h.Role.Spec().Rule {
		h.Like = likeRole(words)
	}
	h.readRatio(text)
	unitOnly := h.Unit != 0 && h.Unit != cell.Day && !bracket && (h.score <= ByHint || slices.Contains([]Role{Machine, ID, Status}, h.Role))
	switch {
	case h.Role == Rate:
	case unitOnly: // "Hours", "Machine hours"
		h.Role, h.score = Duration, ByHint+1
	case h.score == 0 && h.Unit == cell.Day && len(words) == 0:
		h.Role, h.score = Duration, ByHint
	case h.score == 0 && h.Unit != 0 && h.Unit != cell.Day && h.isOfWork(words): // "Press time (min)"
		h.Role, h.score = Duration, ByHint-1
	case h.Role == Duration && h.Pieces == 0 && h.Unit == 0 && len(words) > 1 && symbols[words[len(words)-1]] == Unit:
		h.Role = Unit
	}
	h.doubtLetter(letter, amongSymbols)
	// A unit amid other words says how a column is written, and not what it is for.
	h.Unit = cmp.Or(h.Unit, h.innerUnit(words))
	if h.Unit != 0 {
		h.NoTime = ""
	}
	return h
}

// isOfWork reports whether a header with a unit of time may be that of a job's own work.
func (h *Heading) isOfWork(words []string) bool {
	isIdle := h.Like != None && h.Like != Machine && h.Like != Step
	return !isIdle && h.Tense != Other && !slices.ContainsFunc(words, func(word string) bool { return spanWords[word] })
}

// likeRole finds what some of the words suggest. A rule comes before the rest.
func likeRole(words []string) (like Role) {
	for run := range runs(words) {
		if role := cmp.Or(likes[run], stemmed(run)); role.Spec().Rule {
			return role
		} else if like == None || like == Step && role != None || role == Rate { // "Operation quantity", "Press speed"
			like = role
		}
	}
	return like
}

// stemmed finds the role of which a word has a stem.
func stemmed(word string) Role {
	for end := range min(len(word), longestStem) {
		if role := stems[word[:end+1]]; role != None {
			return role
		}
	}
	return None
}

// runs yields each run of neighbouring words, joined, with their number. Chinese
// has no spaces, so there a run may also be part of a word, and counts 0.
func runs(words []string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for from, word := range words {
			if letters := []rune(word); len(letters) > 2 && unicode.Is(unicode.Han, letters[0]) {
				for i := range letters {
					for j := i + 2; j <= len(letters); j++ {
						if !yield(string(letters[i:j]), 0) {
							return
						}
					}
				}
			}
			for to := from + 1; to <= len(words); to++ {
				if !yield(strings.Join(words[from:to], ""), to-from) {
					return
				}
			}
		}
	}
}

// readForms notes what a header says of how its cells are written.
func (h *Heading) readForms(text string) {
	lower := strings.ToLower(text)
	if match := datePattern.FindStringSubmatch(lower); match != nil {
		h.DateOrder = map[bool]string{true: "mdy", false: "dmy"}[match[1]+match[2] == ""]
	}
	if strings.Contains(lower, "m:ss") && !strings.Contains(lower, "h:m") {
		h.Unit = cell.Minute
	}
	h.DottedClock = strings.Contains(lower, "h.mm") || strings.Contains(lower, "h,mm")
	words := Words(text)
	h.Qualifiers = qualifiersOf(text, words)
	for _, word := range words {
		h.IsSize = h.IsSize || sizeWords[word]
		h.InWeeks = h.InWeeks || weekWords[word]
		h.IsRank = h.IsRank || rankWords[word]
	}
}

// Words splits a header into its folded words.
func Words(text string) (words []string) {
	text = wordBreak.ReplaceAllString(text, "$1 $2")
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) }) {
		words = append(words, cell.Fold(word))
	}
	return words
}

func exactRole(folded string) (Role, int) {
	for _, table := range []struct {
		spellings map[string]Role
		score     int
	}{{names, ByName}, {symbols, BySymbol}, {hints, ByHint}} {
		if role := table.spellings[folded]; role != 0 {
			return role, table.score
		}
	}
	return 0, 0
}

// partRole finds the name of highest rank among the words.
func partRole(words []string) (best Role, score int) {
	for run, length := range runs(words) {
		role, s := names[run], ByPart-min(20, len(words)-length)
		if role == ID && length == 0 { // most Chinese headers begin with the word for an order
			continue
		}
		if role != 0 && (role.Spec().rank > best.Spec().rank || role == best && s > score) {
			best, score = role, s
		}
	}
	if best == ID && slices.ContainsFunc(words, func(word string) bool { return hints[word] == Due }) { // Fecha de pedido
		return other, score
	}
	return best, score
}
