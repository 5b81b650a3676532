package web

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

// A call is a request for a plan: a file in the body, and the command line's
// flags in the query or in a part of the form.
type call struct {
	w http.ResponseWriter
	r *http.Request

	request *plan.Request
	book    *jobfile.Book // as far as it could be read, or nil
	format  report.Format
	options report.Options
	forPage bool              // whether a stream has the grid, and drafts
	keeps   bool              // whether the plan that was sent is the answer
	own     map[string]string // the route's own names, which are no settings
	flags   []string          // the settings, as arguments of a command
}

// calling makes a handler of a function that answers a call, or else gives the reason.
func calling(answer func(*call) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		c := &call{w: w, r: r, format: report.JSON, own: map[string]string{}}
		if err := answer(c); err != nil {
			status, body := c.failure(err)
			writeJSON(w, status, body)
		}
	}
}

// read takes in a call, less the query's own names, which are no settings. With an
// error, the call holds what was learned of the file.
func (s *server) read(c *call, own ...string) error {
	sent, query, err := s.receive(c)
	if err != nil {
		return err
	}
	for _, name := range own {
		c.own[name] = query.Get(name)
		query.Del(name)
	}
	workbook, err := plan.WorkbookSource(c.r.Context(), sent.jobs, s.memoryFor(query))
	if err != nil {
		return err
	}
	for _, file := range sent.seconds {
		if !slices.Contains(query[file.setting], file.name) {
			query.Add(file.setting, file.name)
		}
	}
	previous, err := plan.PreviousSource(c.r.Context(), query.Get("previous"), sent.open, s.memoryFor(query))
	if err != nil {
		return err
	}
	if err := s.takeSettings(c, query, workbook, previous); err != nil {
		return err
	}
	c.request.File.Open, c.request.File.Edits = sent.open, sent.edits
	c.request.From, c.request.KeepsFrom, c.request.PinnedSteps = sent.from, c.keeps, sent.pins
	c.book, err = c.request.Read(c.r.Context(), sent.jobs)
	if err == nil && c.keeps && sent.from == nil {
		c.request.From = c.request.AsItStands(c.book)
	}
	return err
}

// receive takes in a call's files and its settings.
func (s *server) receive(c *call) (*upload, url.Values, error) {
	sent, err := s.readJobs(c.w, c.r)
	if err != nil {
		return nil, nil, err
	}
	query, err := settingsOf(c.r, sent)
	return sent, query, err
}

// settingsOf joins the query and the form's settings. The query wins.
func settingsOf(r *http.Request, sent *upload) (url.Values, error) {
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return nil, notice.New("The query cannot be read: %v. Percent-encode its values.", err)
	}
	for name, values := range sent.settings {
		if !query.Has(name) && len(values) > 0 {
			query[name] = values
		}
	}
	return query, nil
}

// memoryFor is a request's share of the memory, unless it asks for less.
func (s *server) memoryFor(query url.Values) int64 {
	asked := query["memory-limit"]
	if len(asked) == 0 {
		return s.turnMemory
	}
	bytes, err := plan.ParseMemoryLimit(asked[len(asked)-1])
	if err != nil { // it is refused with the other settings
		return s.turnMemory
	}
	return min(s.turnMemory, bytes)
}

func (s *server) takeSettings(c *call, query url.Values, sources ...plan.Source) (err error) {
	var settings plan.Settings
	flags := settings.Flags()
	flags.VisitAll(func(f *pflag.Flag) {
		if slices.ContainsFunc(sources, func(own plan.Source) bool { return slices.Equal(own.Settings[f.Name], query[f.Name]) }) && !slices.Contains(jobfile.RowSettings, f.Name) {
			return // the workbook says so itself
		}
		for _, value := range query[f.Name] {
			if f.NoOptDefVal != "" { // a switch takes its value in the same word
				c.flags = append(c.flags, strings.TrimSuffix("--"+f.Name+"="+notice.Shell(value), "=true"))
				continue
			}
			c.flags = append(c.flags, map[bool]string{true: "-", false: "--"}[f.Name == "k"]+f.Name, notice.Shell(value))
		}
	})
	flags.StringVar((*string)(&c.format), "format", string(c.format), "")
	flags.StringVar(&c.options.Source, "name", "", "")
	flags.BoolVar(&c.options.Orders, "orders", false, "")
	flags.BoolVar(&c.forPage, "page", false, "")
	flags.BoolVar(&c.keeps, "keep", false, "")
	within := flags.Duration("within", 0, "")
	for _, name := range slices.Sorted(maps.Keys(query)) {
		if flags.Lookup(name) == nil {
			return notice.New("There is no setting called %s. The settings are the flags of ksum solve.", notice.Quote(name))
		}
		for _, value := range query[name] {
			if flags.Set(name, value) != nil {
				return notice.Setting(name, value, "a value of this setting")
			}
		}
	}
	if c.request, err = settings.Recall(flags, sources...); err != nil {
		return err
	}
	// The server's limits are also the defaults.
	if r := c.request; !query.Has("time-limit") || s.TimeLimit > 0 && (r.TimeLimit == 0 || r.TimeLimit > s.TimeLimit) {
		r.TimeLimit = s.TimeLimit
	}
	// Unlike a setting, this limit is not passed on in a written plan.
	if r := c.request; *within > 0 && (r.TimeLimit == 0 || *within < r.TimeLimit) {
		r.TimeLimit = *within
	}
	c.request.LimitMemory(s.memoryFor(query))
	const bytesPerJob = 1000 // with room for the search, and for writing a workbook
	c.request.File.MaxJobs = int(max(1000, min(maxJobs, s.turnMemory/bytesPerJob)))
	return nil
}

// command is the command line that gives the call's result.
func (c *call) command() string {
	name := cmp.Or(c.options.Source, "jobs.csv")
	if c.request.File.Edits.Any() || len(c.request.PinnedSteps) > 0 { // only the downloaded workbook has them
		return "ksum solve " + notice.Shell(strings.TrimSuffix(name, path.Ext(name))+"-plan.xlsx")
	}
	words := append([]string{"ksum", "solve", notice.Shell(name)}, c.flags...)
	if c.book.Dated && c.request.File.Start == "" {
		words = append(words, "--start", notice.Shell(c.book.Start()))
	}
	return strings.Join(words, " ")
}
