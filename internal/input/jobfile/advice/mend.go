package advice

import (
	"errors"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// Mend gives an error the flags that settle it, if a trial finds any. It otherwise stays as it is.
func Mend(err error, jobs sheet.Sheet, facts Facts) error {
	problem, ok := errors.AsType[*notice.Notice](err)
	if !ok || problem.Usage || jobs.Table == nil {
		return err
	}
	a := adviser{View: &sheet.View{Sheet: jobs}, Facts: facts}
	for row := jobs.First; row < min(jobs.Rows(), jobs.First+evidenceRows); row++ {
		a.All = append(a.All, int32(row))
	}
	a.Planned = a.All
	mended := *problem
	mended.Hint = ""
	switch {
	case problem.Flag == "duration-column" || problem.Flag == "quantity-column":
		a.mendWork(&mended)
	case problem.Flag == "weights" && a.Columns[column.Weight] >= 0:
		a.mendWeights(&mended)
	case len(problem.Cells) > 0 && problem.Cells[0].Column == a.Columns[column.After]:
		a.mendLinks(&mended)
	}
	if mended.Hint == "" {
		return err
	}
	if slices.Contains([]string{"duration-column", "quantity-column"}, problem.Flag) {
		mended.Hint += " To choose another column, give --" + problem.Flag + " its name."
	}
	return &mended
}

// mendWork works the durations out from a quantity, with a rate or with a time for each piece or batch.
func (a *adviser) mendWork(n *notice.Notice) {
	var quantities, sizes []int
	for _, at := range a.Header.ByTense(a.Header.Suggesting(column.Quantity)) {
		switch h := a.Header.Headings[at]; {
		case h.Per != 0 || h.Unit != 0 || h.Pieces > 0:
		case h.OfBatch && !strings.HasSuffix(cell.Fold(a.Header.Names[at]), "s"):
			sizes = append(sizes, at)
		default:
			quantities = append(quantities, at)
		}
	}
	if len(quantities) == 0 { // a lot size alone is the quantity
		quantities, sizes = sizes, nil
	}
	if len(quantities) == 0 {
		return
	}
	for at := range a.Header.Headings {
		settings := a.workFrom(at, quantities[0], sizes)
		if settings != nil && a.advise(n, "work the durations out", "Work them out from "+a.Header.Names[quantities[0]], settings...) {
			return
		}
	}
}

// workFrom is the settings that make durations of a quantity and another column, or nil if that gives no pace.
func (a *adviser) workFrom(at, quantity int, sizes []int) []string {
	h, settings := a.Header.Headings[at], []string{"quantity-column", a.flagName(quantity)}
	countsThose := strings.Contains(cell.Fold(a.Header.Names[quantity]), h.Each) && !strings.Contains(cell.Fold(a.Header.Names[quantity]), "size")
	switch {
	case h.Tense == column.Other || h.NoTime == "a cost":
		return nil
	case h.Role == column.Rate:
		return append(settings, "rate-column", a.flagName(at))
	case h.Pieces == 0 || h.Role == column.Setup:
		return nil
	case h.Each == "" || countsThose:
		return append(settings, "duration-column", a.flagName(at))
	case h.OfBatch && len(sizes) > 0:
		return append(settings, "batch-column", a.flagName(sizes[0]), "duration-column", a.flagName(at))
	}
	return nil
}

// mendLinks looks for the column by which predecessors are named, if that is not the id.
func (a *adviser) mendLinks(n *notice.Notice) {
	link := a.Columns[column.After]
	for at := range a.Header.Names {
		if at == link || at == a.Columns[column.ID] || a.Measures(at) || len(a.linksBy(link, at)) == 0 {
			continue
		}
		isID := len(a.Distinct(a.Planned, at)) == len(a.Planned)
		if isID && a.advise(n, "go by "+a.label(at), "Go by "+a.Header.Names[at], "id-column", a.flagName(at)) ||
			a.advise(n, "go by "+a.label(at), "Go by "+a.Header.Names[at], "after-key", a.flagName(at)) {
			return
		}
	}
}
