package route

import (
	"regexp"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
)

// A Link names a predecessor as MS Project does: 12FS+4h.
type Link struct {
	ID   string
	Wait cell.Amount
	// Problem is why it cannot be planned, to follow its text in a message, or empty.
	Problem string
}

// linkForm also has the German, Spanish, French and Portuguese for finish to start.
var linkForm = regexp.MustCompile(`(?i)^(.+?)\s*(FS|EA|FC|FD|TI|SS|FF|SF)\s*(?:([+-])\s*(.*))?$`)

// ParseLink reports whether a text has that form. inDays is as in cell.Notation.
func ParseLink(text string, format sheet.Format) (link Link, inDays, ok bool) {
	match := linkForm.FindStringSubmatch(text)
	if match == nil {
		return link, false, false
	}
	link.ID = match[1]
	kind, sign, length := strings.ToUpper(match[2]), match[3], match[4]
	if kind == "SS" || kind == "FF" || kind == "SF" {
		link.Problem = "but only a link from finish to start can be planned. Write it as in 12FS+4h"
	}
	if sign == "" || link.Problem != "" {
		return link, false, true
	}
	wait, inDays, err := format.Notation().Duration(length)
	switch {
	case err != nil || wait.Digits < 0:
		link.Problem = "whose wait is not a length of working time. Write it as in 12FS+4h"
	case sign == "-" && wait.Digits > 0:
		link.Problem = "but an order cannot start before its predecessor ends. Take the lead out"
	default:
		link.Wait = wait
	}
	return link, inDays && link.Problem == "", true
}

// Links are those in the planned rows, by their text. Whether one is rather an id is left open.
type Links struct {
	ByText map[string]Link
	Waits  sheet.Lengths // one for each that a row has
}

// ReadLinks finds them before there is a tick, which must measure their waits.
func ReadLinks(v *sheet.View, format sheet.Format) Links {
	links := Links{ByText: map[string]Link{}}
	for _, row := range v.Planned {
		for _, item := range cell.Items(v.TextOf(int(row), column.After)) {
			link, inDays, ok := ParseLink(item, format)
			if !ok {
				continue
			}
			links.ByText[item] = link
			links.Waits.Append(link.Wait)
			links.Waits.HasDays = links.Waits.HasDays || inDays
		}
	}
	return links
}
