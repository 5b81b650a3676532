package table

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

var (
	hidingStyle = regexp.MustCompile(`(?i)(^|[\s;])(display\s*:\s*none|visibility\s*:\s*(hidden|collapse))`)
	classRule   = regexp.MustCompile(`^\s*[a-zA-Z]*\.([\w-]+)\s*$`)
	// Excel hides the end of a text that is too long for its column.
	savedByExcel = regexp.MustCompile(`(?i)<meta[^>]*content=["']?(Excel\.Sheet|Microsoft Excel)`)
	voidTags     = []string{"area", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}
)

// A styling is what a page says of which elements it shows.
type styling struct {
	hiddenClasses map[string]bool
	isExcel       bool
}

// read takes the rules that hide a class wherever it stands. It passes over those
// in a block, which hold only for print or for some screens.
func (s *styling) read(sheet string) {
	depth := 0
	for rule := range strings.SplitSeq(strings.ReplaceAll(sheet, "<!--", ""), "}") {
		selectors, declarations, _ := strings.Cut(rule, "{")
		depth += strings.Count(rule, "{")
		if depth == 1 && hidingStyle.MatchString(declarations) {
			for selector := range strings.SplitSeq(selectors, ",") {
				if match := classRule.FindStringSubmatch(selector); match != nil {
					s.hiddenClasses[match[1]] = true
				}
			}
		}
		depth = max(0, depth-1)
	}
}

func (s *styling) hides(tag html.Token) bool {
	return slices.ContainsFunc(tag.Attr, func(a html.Attribute) bool {
		switch a.Key {
		case "style":
			return hidingStyle.MatchString(a.Val)
		case "class":
			return slices.ContainsFunc(strings.Fields(a.Val), func(class string) bool { return s.hiddenClasses[class] })
		}
		return a.Key == "hidden"
	})
}

// An aside is an element in a cell whose text would run into the value: a hidden key
// for sorting, a footnote's mark after a figure, or an old value that is struck out.
type aside struct {
	tag   string
	depth int // of elements with that tag, or 0 outside an aside
	from  int // where its text begins in the cell's
	kind  asideKind
}

type asideKind int

const (
	hiddenText asideKind = iota
	raisedText
	struckText
)

var asideTags = map[string]asideKind{"template": hiddenText, "sup": raisedText, "del": struckText, "s": struckText, "strike": struckText}

// follow takes each tag inside a cell.
func (c *htmlCell) follow(tag html.Token, page *styling) {
	a := &c.aside
	switch isStart := tag.Type == html.StartTagToken; {
	case a.depth > 0 && tag.Data == a.tag && isStart:
		a.depth++
	case a.depth > 1 && tag.Data == a.tag && tag.Type == html.EndTagToken:
		a.depth--
	case a.depth == 1 && tag.Data == a.tag && tag.Type == html.EndTagToken:
		c.endAside()
	case a.depth > 0 || !isStart || slices.Contains(voidTags, tag.Data):
	case page.hides(tag) && !page.isExcel:
		*a = aside{tag.Data, 1, len(c.text), hiddenText}
	default:
		if kind, ok := asideTags[tag.Data]; ok {
			*a = aside{tag.Data, 1, len(c.text), kind}
		}
	}
}

// endAside takes its text out of the cell's, unless it is like the 2 of m² or the st of 1st.
func (c *htmlCell) endAside() {
	const digits, longestFigure = "0123456789", 40
	a := c.aside
	c.aside = aside{}
	text := bytes.TrimSpace(c.text[a.from:])
	if a.depth == 0 || len(text) == 0 {
		return
	}
	afterFigure := bytes.ContainsAny(c.text[max(0, a.from-longestFigure):a.from], digits)
	if a.kind == raisedText && !(afterFigure && bytes.ContainsAny(text, digits+"*†")) {
		return
	}
	if a.kind == struckText {
		c.struck = string(text)
	}
	c.text, c.hasAside = c.text[:a.from], true
}
