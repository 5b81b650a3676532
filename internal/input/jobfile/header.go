package jobfile

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// How well a header names a role.
const (
	byHint   = 10
	byPart   = 50 // less one for each further word
	bySymbol = 90
	byName   = 100
)

// A heading is what one header says.
type heading struct {
	role  role
	score int
	unit  int32 // in seconds, or 0

	oddUnit, perPiece, inWeeks bool
	dottedClock                bool   // 1.30 is an hour and a half
	dateOrder                  string // from a pattern such as DD.MM.YYYY
}

var (
	bracketed   = regexp.MustCompile(`[(\[{（【]([^)\]}）】]*)[)\]}）】]`)
	datePattern = regexp.MustCompile(`\b(?:(dd|tt|jj)\W?mm|mm\W?(?:dd|tt))\W?(?:yy|jj|aa)`)
	wordBreak   = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
)

// longestHeader keeps a cell of prose from being searched for names.
const longestHeader = 120

func readHeading(text string) (h heading) {
	if len(text) > longestHeader || !strings.ContainsFunc(text, unicode.IsLetter) {
		return h
	}
	symbol := ""
	for _, match := range bracketed.FindAllStringSubmatch(text, -1) {
		symbol = fold(match[1])
		for _, word := range headerWords(match[1]) {
			h.unit, h.oddUnit = max(h.unit, units[word]), h.oddUnit || oddUnits[word]
		}
	}
	h.readForms(text)
	words := headerWords(bracketed.ReplaceAllString(text, " "))
	if len(words) > 1 && numberWords[words[0]] && symbols[words[1]] == roleID { // N° OF
		words = words[1:]
	}
	h.role, h.score = exactRole(strings.Join(words, ""))
	if last := len(words) - 1; h.score == 0 && last >= 0 {
		// A unit may lead or trail without brackets: "Dauer in Stunden", "hours needed".
		if unit := units[words[last]]; unit != 0 {
			h.unit, words = unit, slices.DeleteFunc(words[:last], func(w string) bool { return w == "in" || w == "en" || w == "em" })
		} else if unit := units[words[0]]; unit != 0 && len(words[0]) > 3 {
			h.unit, words = unit, words[1:]
		}
		h.role, h.score = exactRole(strings.Join(words, ""))
	}
	if h.score <= byHint {
		if role, score := partRole(words); score > 0 {
			h.role, h.score = role, score
		}
	}
	unitOnly := h.unit != 0 && h.unit != day && symbol == "" && (h.score <= byHint || h.role == roleMachine || h.role == roleID)
	switch {
	case unitOnly: // "Hours", "Machine hours"
		h.role, h.score = roleDuration, byHint+1
	case h.score == 0 && h.unit == day && len(words) == 0:
		h.role, h.score = roleDuration, byHint
	}
	if h.role == roleDue && (symbol == "d" || symbol == "dj" || h.dateOrder != "") { // "Due date (D)" gives its symbol, not days
		h.unit = 0
	}
	return h
}

// readForms notes what a header says of how its cells are written.
func (h *heading) readForms(text string) {
	lower := strings.ToLower(text)
	if match := datePattern.FindStringSubmatch(lower); match != nil {
		h.dateOrder = map[bool]string{true: "mdy", false: "dmy"}[match[1] == ""]
	}
	if strings.Contains(lower, "m:ss") && !strings.Contains(lower, "h:m") {
		h.unit = minute
	}
	h.dottedClock = strings.Contains(lower, "h.mm") || strings.Contains(lower, "h,mm")
	words := headerWords(text)
	for i, word := range words {
		h.perPiece = h.perPiece || i > 0 && pieceWords[word]
		h.inWeeks = h.inWeeks || weekWords[word]
	}
}

func headerWords(text string) (words []string) {
	text = wordBreak.ReplaceAllString(text, "$1 $2")
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N, unicode.M) }) {
		words = append(words, fold(word))
	}
	return words
}

func exactRole(folded string) (role, int) {
	for _, table := range []struct {
		spellings map[string]role
		score     int
	}{{names, byName}, {symbols, bySymbol}, {hints, byHint}} {
		if role := table.spellings[folded]; role != 0 {
			return role, table.score
		}
	}
	return 0, 0
}

// partRole finds a name among the words. "Job duration" names a duration, and
// "Setup duration" a setup, so the roles that qualify others win.
func partRole(words []string) (best role, score int) {
	rank := func(r role) int {
		return slices.Index([]role{roleID, roleMachine, roleDuration, roleDue, roleDelivery, roleWeight, rolePredecessor, roleRelease, roleSetup, roleOther}, r)
	}
	for from := range words {
		for to := from + 1; to <= len(words); to++ {
			role, s := names[strings.Join(words[from:to], "")], byPart-min(20, len(words)-(to-from))
			if role != 0 && (rank(role) > rank(best) || role == best && s > score) {
				best, score = role, s
			}
		}
	}
	if best == roleID && slices.ContainsFunc(words, func(word string) bool { return hints[word] == roleDue }) { // Fecha de pedido
		return roleOther, score
	}
	return best, score
}
