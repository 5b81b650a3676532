// Package chart draws plans and frontiers as SVG. It escapes all text.
package chart

import (
	"bufio"
	_ "embed"
	"fmt"
	"html"
	"html/template"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/ksum/ksum/internal/notice"
)

// Stylesheet styles every chart. Charts carry classes and no styles, so that the page's security policy can
// forbid inline ones. The file has plain colours, for viewers that know no CSS
// variables.
//
//go:embed chart.css
var Stylesheet string

// A Canvas collects the elements of a chart.
type Canvas struct {
	strings.Builder
	width, height float64
	label         string // for those who cannot see it
	data          string // further attributes of the root

	// While batching, shapes of one class are gathered into one path. A browser
	// draws a few long paths much faster than a thousand elements.
	batching bool
	classes  []string
	batches  map[string]*strings.Builder
}

// px keeps coordinates short.
func px(v float64) string { return strconv.FormatFloat(math.Round(v*10)/10, 'f', -1, 64) }

func escape(text string) string { return html.EscapeString(notice.Plain(text)) }

func (c *Canvas) rect(class string, x, y, width, height float64) {
	c.path(class, true, x, y, x+width, y, x+width, y+height, x, y+height)
}

func (c *Canvas) line(class string, x1, y1, x2, y2 float64) { c.path(class, false, x1, y1, x2, y2) }

// path joins points, given as x and y in turn.
func (c *Canvas) path(class string, closed bool, points ...float64) {
	coordinates := make([]string, len(points))
	for i, point := range points {
		coordinates[i] = px(point)
	}
	shape := "M" + strings.Join(coordinates, " ")
	if closed {
		shape += "Z"
	}
	if !c.batching {
		fmt.Fprintf(c, `<path class="%s" d="%s"/>`, class, shape)
		return
	}
	if c.batches[class] == nil {
		c.classes, c.batches[class] = append(c.classes, class), new(strings.Builder)
	}
	c.batches[class].WriteString(shape)
}

// batch calls draw, and then writes its shapes class by class.
func (c *Canvas) batch(draw func()) {
	c.batching, c.classes, c.batches = true, nil, map[string]*strings.Builder{}
	draw()
	c.batching = false
	for _, class := range c.classes {
		fmt.Fprintf(c, `<path class="%s" d="%s"/>`, class, c.batches[class])
	}
}

// text centres a line of text on y.
func (c *Canvas) text(class string, x, y float64, text string) {
	fmt.Fprintf(c, `<text class="%s" x="%s" y="%s">%s</text>`, class, px(x), px(y+4), escape(text))
}

// textWidth is a generous estimate, for the charts' 12-pixel type.
func textWidth(text string) (width float64) {
	for _, r := range text {
		switch {
		case r >= 0x2E80 || strings.ContainsRune("MWmw@%", r):
			width += 12
		case unicode.IsUpper(r) || unicode.IsDigit(r):
			width += 8
		case strings.ContainsRune(" .,:;iljtfr-", r):
			width += 4.2
		default:
			width += 7.4
		}
	}
	return width
}

// A key is one entry of a legend. draw paints its sample, 20 wide, from x.
type key struct {
	name string
	draw func(x, y float64)
}

func (c *Canvas) legend(x, y float64, keys ...key) {
	for _, k := range keys {
		k.draw(x, y)
		c.text("note", x+26, y, k.name)
		x += 26 + textWidth(k.name) + 16
	}
}

// element is the chart as an svg element, placed at the given height.
func (c *Canvas) element(y float64) string {
	return fmt.Sprintf(`<svg class="chart" role="img" aria-label="%s" y="%s" width="%s" height="%s" viewBox="0 0 %[3]s %[4]s"%s>%s</svg>`,
		escape(c.label), px(y), px(c.width), px(c.height), c.data, c.String())
}

// Inline is the chart for a template. All text in it has been escaped.
func (c *Canvas) Inline() template.HTML { return template.HTML(c.element(0)) }

// A Figure is a chart under a sentence.
type Figure struct {
	Title, Sentence string
	Chart           *Canvas // nil if there is nothing to draw
}

// WriteFigures stacks figures in one SVG file.
func WriteFigures(w *bufio.Writer, figures []Figure) error {
	const margin = 16
	page := &Canvas{height: margin}
	for _, f := range figures {
		for _, text := range []string{notice.Short(f.Title, 80), f.Sentence} {
			if text != "" {
				page.text("title", 0, page.height+8, text)
				page.width, page.height = max(page.width, textWidth(text)*1.35), page.height+24
			}
		}
		if f.Chart != nil {
			page.WriteString(f.Chart.element(page.height))
			page.width, page.height = max(page.width, f.Chart.width), page.height+f.Chart.height
		}
		page.height += margin
	}
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" class="chart" width="%s" height="%s" viewBox="0 0 %[1]s %[2]s">`+
		`<title>%s</title><style>%s</style><rect width="100%%" height="100%%" fill="#fff"/><g transform="translate(%d)">%s</g></svg>`+"\n",
		px(page.width+2*margin), px(page.height), escape(figures[0].Sentence), Stylesheet, margin, page.String())
	return err
}
