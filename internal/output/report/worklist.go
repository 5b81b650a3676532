package report

import (
	"bufio"
	_ "embed"
	"html/template"
	"slices"
	"sync"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
)

var (
	//go:embed assets/worklist.html
	worklistHTML string

	worklistTemplate = sync.OnceValue(func() *template.Template {
		return template.Must(template.New("").Funcs(template.FuncMap{"lengthClass": lengthClass}).Parse(worklistHTML))
	})
)

// Widths, in characters.
const (
	columnGap    = 2
	shortCell    = 12  // stays on one line
	wrapAfter    = 24  // is the widest that a column of text gets
	uprightWidth = 115 // fits across an upright page
)

// columnWidths are those of the box and the columns of a machine's list.
func columnWidths(list words.Worklist, m words.MachineList) (widths []int, total int) {
	widths, total = []int{1 + columnGap}, 1+columnGap
	for at, c := range list.Columns {
		width := min(text.StringWidth(c.Name), shortCell)
		for _, row := range m.Rows {
			width = max(width, text.StringWidth(row.Cells[at]))
		}
		if c.Kind == words.TextColumn {
			width = min(width, wrapAfter)
		}
		widths, total = append(widths, width+columnGap), total+width+columnGap
	}
	return widths, total
}

// isWide reports whether any machine's list needs the page turned sideways.
func isWide(list words.Worklist) bool {
	return slices.ContainsFunc(list.Machines, func(m words.MachineList) bool {
		_, total := columnWidths(list, m)
		return total > uprightWidth
	})
}

// lengthClass tells the stylesheet how a cell may break.
func lengthClass(cell string) string {
	switch width := text.StringWidth(cell); {
	case width <= shortCell:
		return "short"
	case width > wrapAfter:
		return "long"
	}
	return ""
}

func (plans Plans) worklist(w *bufio.Writer, options Options) error {
	list := words.WorklistOf(plans...)
	for _, sentence := range list.LeftOut {
		options.note(&notice.Notice{Text: sentence})
	}
	return worklistTemplate().Execute(w, struct {
		words.Worklist
		Source   string
		Span     int // of the columns and the box
		Sideways bool
	}{list, notice.Plain(options.Source), len(list.Columns) + 1, isWide(list)})
}
