package web

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

// An action is what a route does with a call.
type action struct {
	formats []report.Format
	do      func(ctx context.Context, c *call) (report.Result, error)
}

var (
	solve = action{report.PlanFormats, func(ctx context.Context, c *call) (report.Result, error) {
		plans, err := c.request.Solve(ctx, c.book)
		return report.Plans(plans), err
	}}
	evaluate = action{report.PlanFormats, func(ctx context.Context, c *call) (report.Result, error) {
		plans, err := c.request.Evaluate(ctx, c.book)
		return report.Plans(plans), err
	}}
	frontier = action{report.FrontierFormats, func(ctx context.Context, c *call) (report.Result, error) {
		frontiers, err := c.request.Frontier(ctx, c.book)
		return report.Frontiers(frontiers), err
	}}
	why = action{report.WhyFormats, func(ctx context.Context, c *call) (report.Result, error) {
		id, row := c.own["job"], c.own["row"]
		number, err := strconv.Atoi(row)
		if row != "" && (err != nil || number < 1) {
			return nil, notice.Setting("row", row, "the number of a row, from 1")
		}
		if c.format == report.Fragment {
			return nil, notice.Setting("format", string(c.format), "json or table")
		}
		why, err := c.request.Why(ctx, c.book, plan.Subject{ID: id, Row: number})
		return report.Why{Why: why}, err
	}}
)

var contentTypes = map[report.Format]string{
	report.JSON:     "application/json",
	report.Table:    "text/plain; charset=utf-8",
	report.CSV:      "text/csv; charset=utf-8",
	report.XLSX:     "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	report.SVG:      "image/svg+xml",
	report.HTML:     "text/html; charset=utf-8",
	report.Worklist: "text/html; charset=utf-8",
	report.Fragment: "text/html; charset=utf-8",
}

func (a action) check(format report.Format) error {
	if format != report.Fragment && !slices.Contains(a.formats, format) {
		return notice.Setting("format", string(format), "a format of this result, such as json or csv")
	}
	return nil
}

// answer does an action and sends its result. own is as for read.
func (s *server) answer(a action, own ...string) http.HandlerFunc {
	return calling(func(c *call) error {
		if err := s.read(c, own...); err != nil {
			return err
		}
		if err := a.check(c.format); err != nil {
			return err
		}
		result, err := a.do(c.r.Context(), c)
		if err == nil {
			send(c.w, result, c.format, c.options)
		}
		return err
	})
}

func send(w http.ResponseWriter, result report.Result, format report.Format, options report.Options) {
	w.Header().Set("Content-Type", contentTypes[format])
	if format != report.JSON && format != report.Table && format != report.Fragment {
		w.Header().Set("Content-Disposition", `attachment; filename="`+fileName(format)+`"`)
	}
	allowTransfer(w)
	options.ToFile, options.AllRows = true, true
	if result.Write(w, format, options) != nil {
		panic(http.ErrAbortHandler) // so that half a file cannot pass for a whole one
	}
}

func fileName(format report.Format) string {
	if format == report.Worklist {
		return "worklist.html"
	}
	return "plan." + string(format)
}

func allowTransfer(w http.ResponseWriter) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(transferTime))
}

// A message is a notice or an error, as the API gives it.
type message struct {
	Message string        `json:"message"`
	Setting string        `json:"setting,omitempty"`
	Hint    string        `json:"hint,omitempty"`
	Cells   []notice.Cell `json:"cells,omitempty"`
	Fixes   []notice.Fix  `json:"fixes,omitempty"`
}

func messageOf(n *notice.Notice) message { return message{n.Text, n.Flag, n.Hint, n.Cells, n.Fixes} }

type failure struct {
	Error message  `json:"error"`
	File  *outline `json:"file,omitempty"`
	Grid  *grid    `json:"grid,omitempty"`
}

func writeJSON(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	allowTransfer(w)
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // fails only if the client has gone
}

func fail(w http.ResponseWriter, status int, n *notice.Notice) {
	writeJSON(w, status, failure{Error: messageOf(n)})
}

func (c *call) failure(err error) (status int, body failure) {
	status = http.StatusBadRequest
	n, ok := errors.AsType[*notice.Notice](err)
	switch {
	case !ok:
		n = notice.New("%v", err)
	case n.TooLarge:
		status = http.StatusRequestEntityTooLarge
	case n == errNotKept:
		status = http.StatusNotFound
	}
	return status, failure{messageOf(n), outlineOf(c.book), c.grid(nil, n.Cells)}
}
