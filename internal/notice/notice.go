// Package notice words what ksum tells its user: errors, and notices of what
// it guessed or left out.
package notice

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Notice is a message, which may also serve as an error. The text suits both
// front ends. The hint is for the command line; the page instead shows the text
// beside the control of the same name as the flag.
type Notice struct {
	Text  string
	Flag  string // the setting that settles it, if any
	Hint  string // how to use that flag
	Usage bool   // whether a setting is wrong whatever the file holds
	// TooLarge says that the input is past a limit on its size.
	TooLarge bool
	Cells    []Cell // that an error is about
	// Fixes mark an assumption that can make a plan wrong, and are the ways to drop it.
	Fixes []Fix
}

// A Fix is settings that can be taken with one click. If all are empty, they are for the user to fill in.
type Fix struct {
	Label    string            `json:"label"`
	Settings map[string]string `json:"settings"`
}

// Offer adds a fix, whose settings are given as flag and value in turn.
func (n *Notice) Offer(label string, settings ...string) *Notice {
	fix := Fix{Short(label, 60), map[string]string{}}
	for i := 0; i < len(settings); i += 2 {
		fix.Settings[settings[i]] = settings[i+1]
	}
	n.Fixes = append(n.Fixes, fix)
	return n
}

// Advise adds a whole set of flags to the hint, as flag and value in turn. Unless label is
// empty, they are also a fix.
func (n *Notice) Advise(purpose, label string, settings ...string) *Notice {
	n.Flag = cmp.Or(n.Flag, settings[0])
	n.Hint = strings.TrimSpace(fmt.Sprintf("%s To %s, use %s.", n.Hint, purpose, Flags(settings...)))
	if label == "" {
		return n
	}
	return n.Offer(label, settings...)
}

// Flags writes settings, given as flag and value in turn, for a shell. The value true is a switch's.
func Flags(settings ...string) string {
	var words []string
	for pair := range slices.Chunk(settings, 2) {
		words = append(words, "--"+pair[0])
		if pair[1] != "true" || strings.HasSuffix(pair[0], "column") {
			words = append(words, Shell(pair[1]))
		}
	}
	return strings.Join(words, " ")
}

// A Cell is a cell of the table of jobs that cannot be read.
type Cell struct {
	Row     int    `json:"row"`    // as the user sees it, from 1
	Column  int    `json:"column"` // an index into the header
	Message string `json:"message"`
}

// New formats a notice.
func New(format string, args ...any) *Notice {
	return &Notice{Text: fmt.Sprintf(format, args...)}
}

// Setting is the error for a flag's value that makes no sense.
func Setting(flag, value, want string) *Notice {
	return &Notice{Text: fmt.Sprintf("%s is not %s.", Quote(value), want), Flag: flag, Usage: true}
}

// Use names the flag that settles the matter, with an example of its value.
func (n *Notice) Use(flag, example string) *Notice {
	n.Flag, n.Hint = flag, fmt.Sprintf("Use --%s %s.", flag, example)
	return n
}

// UseTo is Use for a flag that offers something else, named by purpose.
func (n *Notice) UseTo(purpose, flag, example string) *Notice {
	n.Flag, n.Hint = flag, fmt.Sprintf("To %s, use --%s %s.", purpose, flag, example)
	return n
}

// PastLimit marks an error as one of size.
func (n *Notice) PastLimit() *Notice {
	n.TooLarge = true
	return n
}

// Error is the whole message, as the command line prints it.
func (n *Notice) Error() string {
	if n.Usage && n.Flag != "" {
		return strings.TrimSpace("--" + n.Flag + ": " + n.Text + " " + n.Hint)
	}
	if strings.Contains(n.Text, "\n") { // a list
		return strings.TrimSpace(n.Text + "\n" + n.Hint)
	}
	return strings.TrimSpace(n.Text + " " + n.Hint)
}

// Plain makes a user's text harmless on one line of a terminal or a comment. It
// shows control characters, and those that reverse the direction of writing, as
// escapes.
func Plain(text string) string {
	unsafe := func(r rune) bool {
		return unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) || r == 0xFFFE || r == 0xFFFF
	}
	if !strings.ContainsFunc(text, unsafe) {
		return text
	}
	var plain strings.Builder
	for _, r := range text {
		if unsafe(r) {
			plain.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			plain.WriteRune(r)
		}
	}
	return plain.String()
}

// Short is Plain, cut to the given number of characters.
func Short(text string, most int) string {
	runes := []rune(Plain(text[:min(len(text), utf8.UTFMax*(most+1))]))
	if len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return string(runes)
}

// Quote shows a user's text inside a message.
func Quote(text string) string { return `"` + Short(text, 60) + `"` }

// mostListed is how many items of a list a sentence names.
const mostListed = 8

// List joins the first few items in a sentence.
func List(items []string) string {
	shown := make([]string, min(len(items), mostListed))
	for i := range shown {
		shown[i] = Short(items[i], 62)
	}
	switch last := len(shown) - 1; {
	case len(items) > mostListed:
		return fmt.Sprintf("%s and %s more", strings.Join(shown, ", "), Number(len(items)-mostListed))
	case last > 0:
		return strings.Join(shown[:last], ", ") + " and " + shown[last]
	}
	return strings.Join(shown, "")
}

// QuoteList is List with each item in quotes.
func QuoteList(items []string) string {
	quoted := make([]string, len(items))
	for i := range quoted[:min(len(items), mostListed)] {
		quoted[i] = Quote(items[i])
	}
	return List(quoted)
}

// QuoteAll is QuoteList for a list from which nothing may be missing.
func QuoteAll(items []string) string {
	if len(items) <= mostListed {
		return QuoteList(items)
	}
	quoted := make([]string, len(items))
	for i, item := range items {
		quoted[i] = Quote(item)
	}
	return strings.Join(quoted[:len(items)-1], ", ") + " and " + quoted[len(items)-1]
}

// Number writes a count with its thousands marked.
func Number(n int) string { return Thousands(strconv.Itoa(n)) }

// Thousands marks the thousands of a decimal number.
func Thousands(number string) string {
	end := strings.IndexByte(number+".", '.')
	for at := end - 3; at > 0 && number[at-1] != '-'; at -= 3 {
		number = number[:at] + "," + number[at:]
	}
	return number
}

// Count is "1 job" or "2 jobs".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Number(n) + " " + noun + "s"
}

// Quantity writes a decimal number with its unit, which is plural or empty.
func Quantity(number, unit string) string {
	if number == "1" {
		unit = strings.TrimSuffix(unit, "s")
	}
	return strings.TrimSpace(Thousands(number) + " " + unit)
}

// Shell quotes an argument for a POSIX shell, if it needs it.
func Shell(argument string) string {
	if argument != "" && !strings.ContainsFunc(argument, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("-_.,:/=%+@", r)
	}) {
		return argument
	}
	return "'" + strings.ReplaceAll(argument, "'", `'\''`) + "'"
}
