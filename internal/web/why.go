package web

import (
	"context"
	"net/http"
	"net/url"
	"strconv"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

// why takes the job out of the query, and answers as the other actions do.
func (s *server) why(w http.ResponseWriter, r *http.Request) {
	query, unreadable := url.ParseQuery(r.URL.RawQuery)
	id, row := query.Get("job"), query.Get("row")
	if unreadable == nil { // otherwise reading the call refuses it
		query.Del("job")
		query.Del("row")
		r = r.Clone(r.Context())
		r.URL.RawQuery = query.Encode()
	}
	s.answer(action{report.WhyFormats, func(ctx context.Context, c *call) (report.Result, error) {
		number, err := strconv.Atoi(row)
		if row != "" && (err != nil || number < 1) {
			return nil, notice.Setting("row", row, "the number of a row, from 1")
		}
		if c.format == report.Fragment {
			return nil, notice.Setting("format", string(c.format), "json or table")
		}
		why, err := c.request.Why(ctx, c.book, plan.Subject{ID: id, Row: number})
		return report.Why{Why: why}, err
	}})(w, r)
}
