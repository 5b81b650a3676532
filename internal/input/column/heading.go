package column

import (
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
	Like  Role  // the rule that it looks like, whatever its role
	Unit  int32 // in seconds, or 0

	OddUnit, PerPiece, InWeeks bool
	IsRank                     bool   // a priority, in which 1 may be the most urgent
	DottedClock                bool   // 1.30 is an hour and a half
	DateOrder                  string // from a pattern such as DD.MM.YYYY
}

var (
	names   = spellings(func(s *Spec) string { return s.names })
	symbols = spellings(func(s *Spec) string { return s.symbols })
	hints   = spellings(func(s *Spec) string { return s.hints })
	likes   = spellings(func(s *Spec) string { return s.likes })

	numberWords = cell.WordSet(`n, no, nr, num, numero`)
	pieceWords  = cell.WordSet(`piece, pc, pcs, unit, item, stück, stk, pieza, unidad, peça, unidade`)
	rankWords   = cell.WordSet(`priority, prio, rank, urgency, prioridad, prioridade, priorität, priorité, priorità, dringlichkeit, urgencia, 优先级`)
	weekWords   = cell.WordSet(`week, wk, cw, kw, woche, kalenderwoche, semana, semaine`)
	oddUnits    = cell.WordSet(`ms, week, weeks, wk, wks, wochen, semanas, semaines, shift, shifts, schichten, turnos, at, arbeitstage, workdays`)

	bracketed   = regexp.MustCompile(`[(\[{（【]([^)\]}）】]*)[)\]}）】]`)
	datePattern = regexp.MustCompile(`\b(?:(dd|tt|jj)\W?mm|mm\W?(?:dd|tt))\W?(?:yy|jj|aa)`)
	wordBreak   = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

func spellings(list func(*Spec) string) map[string]Role {
	lists := map[Role]string{}
	for r, spec := range Roles() {
		if list(spec) != "" {
			lists[r] = list(spec)
		}
	}
	return cell.BySpelling(lists)
}

// longestHeader keeps a cell of prose from being searched for names.
const longestHeader = 120

func readHeading(text string) (h Heading) {
	if len(text) > longestHeader || !strings.ContainsFunc(text, unicode.IsLetter) {
		return h
	}
	symbol := ""
	for _, match := range bracketed.FindAllStringSubmatch(text, -1) {
		symbol = cell.Fold(match[1])
		for _, word := range Words(match[1]) {
			h.Unit, h.OddUnit = max(h.Unit, cell.Unit(word)), h.OddUnit || oddUnits[word]
		}
	}
	h.readForms(text)
	words := Words(bracketed.ReplaceAllString(text, " "))
	if len(words) > 1 && numberWords[words[0]] && symbols[words[1]] == ID { // N° OF
		words = words[1:]
	}
	h.Role, h.score = exactRole(strings.Join(words, ""))
	if last := len(words) - 1; h.score == 0 && last >= 0 {
		// A unit may lead or trail without brackets: "Dauer in Stunden", "hours needed".
		if unit := cell.Unit(words[last]); unit != 0 {
			h.Unit, words = unit, slices.DeleteFunc(words[:last], func(w string) bool { return w == "in" || w == "en" || w == "em" })
		} else if unit := cell.Unit(words[0]); unit != 0 && len(words[0]) > 3 {
			h.Unit, words = unit, words[1:]
		}
		h.Role, h.score = exactRole(strings.Join(words, ""))
	}
	if h.score <= ByHint {
		if role, score := partRole(words); score > 0 {
			h.Role, h.score = role, score
		}
	}
	unitOnly := h.Unit != 0 && h.Unit != cell.Day && symbol == "" && (h.score <= ByHint || h.Role == Machine || h.Role == ID)
	switch {
	case unitOnly: // "Hours", "Machine hours"
		h.Role, h.score = Duration, ByHint+1
	case h.score == 0 && h.Unit == cell.Day && len(words) == 0:
		h.Role, h.score = Duration, ByHint
	}
	if h.Role == Due && (symbol == "d" || symbol == "dj" || h.DateOrder != "") { // "Due date (D)" gives its symbol, not days
		h.Unit = 0
	}
	if h.Like = h.Role; !h.Role.Spec().Rule {
		h.Like = likeRule(words)
	}
	return h
}

// likeRule finds a rule that some of the words suggest.
func likeRule(words []string) Role {
	for run := range runs(words) {
		if role := likes[run]; role != None {
			return role
		}
	}
	return None
}

// runs yields each run of neighbouring words, joined, with their number.
func runs(words []string) iter.Seq2[string, int] {
	return func(yield func(string, int) bool) {
		for from := range words {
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
		h.DateOrder = map[bool]string{true: "mdy", false: "dmy"}[match[1] == ""]
	}
	if strings.Contains(lower, "m:ss") && !strings.Contains(lower, "h:m") {
		h.Unit = cell.Minute
	}
	h.DottedClock = strings.Contains(lower, "h.mm") || strings.Contains(lower, "h,mm")
	words := Words(text)
	for i, word := range words {
		h.PerPiece = h.PerPiece || i > 0 && pieceWords[word]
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
		if role != 0 && (role.Spec().rank > best.Spec().rank || role == best && s > score) {
			best, score = role, s
		}
	}
	if best == ID && slices.ContainsFunc(words, func(word string) bool { return hints[word] == Due }) { // Fecha de pedido
		return other, score
	}
	return best, score
}
