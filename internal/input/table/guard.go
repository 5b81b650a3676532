package table

import "strings"

const (
	// formulaSigns are those by which a spreadsheet knows a formula. It may drop the further formulaStarts before one.
	formulaSigns  = "=+-@"
	formulaStarts = formulaSigns + "\t\r"
	// Separators are those at which a spreadsheet may split a line, whichever the file has.
	Separators = ",;\t|"
	// cellEnds adds those that end a row where quotes are not understood.
	cellEnds = Separators + "\n\r"
)

// Guard keeps a spreadsheet from running text as a formula, by an apostrophe wherever one
// could begin. That is also after a separator, since quotes protect a cell only from the
// file's own. Reading takes the apostrophes off again.
func Guard(text string) string {
	return atFormulas(text, func(string) (string, int) { return "'", 0 })
}

func unguard(text string) string {
	if strings.IndexByte(text, '\'') < 0 || text[0] == '=' {
		return unformula(text)
	}
	return atFormulas(text, func(rest string) (string, int) {
		if rest[0] == '\'' {
			return "", 1
		}
		return "", 0
	})
}

// atFormulas edits a text at each place where a formula could begin, guarded or not. The
// edit gives what to insert there, and how many bytes to drop.
func atFormulas(text string, edit func(rest string) (insert string, drop int)) string {
	var edited strings.Builder
	copied := 0
	for at := 0; at < len(text); {
		if beginsFormula(text[at:], at > 0) {
			insert, drop := edit(text[at:])
			edited.WriteString(text[copied:at])
			edited.WriteString(insert)
			copied = at + drop
		}
		end := strings.IndexAny(text[at:], cellEnds)
		if end < 0 {
			break
		}
		at += end + 1
	}
	if edited.Len() == 0 {
		return text[copied:]
	}
	return edited.String() + text[copied:]
}

// beginsFormula looks past the quotes that a spreadsheet may drop. Within a text it also looks past
// spaces, but only for an equals sign, so that "5, -3" stays as it is.
func beginsFormula(text string, isWithin bool) bool {
	bare := strings.TrimLeft(text, "'")
	if !isWithin {
		return beginsWithAny(bare, formulaStarts)
	}
	return beginsWithAny(strings.TrimLeft(bare, `"`), formulaSigns) || beginsWithAny(strings.TrimLeft(bare, ` "`), "=")
}

func beginsWithAny(text, chars string) bool {
	return text != "" && strings.IndexByte(chars, text[0]) >= 0
}
