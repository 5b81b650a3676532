package table

import (
	"regexp"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

var (
	markupOpening = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table|(\w+:)?workbook\s)`)
	// A header such as "<b>,p,d" is not a page, so other tags need a table to follow.
	tagOpening = regexp.MustCompile(`(?i)^\s*<(!--|[a-z]+\d?[\s>/])`)
	tableTag   = regexp.MustCompile(`(?i)<table[\s>]`)
)

func isMarkup(text string) bool {
	opening := text[:min(len(text), 4096)]
	return markupOpening.MatchString(opening) || tagOpening.MatchString(opening) && tableTag.MatchString(text)
}

// openMarkup goes by the first element.
func openMarkup(text string, b budget) (*File, error) {
	root := ""
	for e := range newXMLReader(b.ctx, text).content() {
		if root = e.name; root != "" {
			break
		}
	}
	switch {
	case b.ctx.Err() != nil:
		return nil, b.ctx.Err()
	case root == "Workbook":
		return openSpreadsheetML(text, b)
	case root == "document" && strings.Contains(text, "opendocument"):
		x := newXMLReader(b.ctx, text)
		file := readODS(x, b)
		return file, x.err
	case !strings.EqualFold(root, "html") && strings.HasPrefix(strings.TrimSpace(text), "<?xml") && !strings.Contains(text, "<td") && !strings.Contains(text, "<TD"):
		return nil, notice.New("The file is XML, but not a spreadsheet's, whatever its name. Save the jobs as .xlsx or CSV.")
	}
	return openHTML(text, b)
}
