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
// flags in the query.
type call struct {
	w http.ResponseWriter
	r *http.Request

	request *plan.Request
	book    *jobfile.Book // as far as it could be read, or nil
	format  report.Format
	options report.Options
	forPage bool     // whether a stream has the grid, and drafts
	flags   []string // the settings, as arguments of a command
}

// calling makes a handler of a function that answers a call, or else gives the reason.
func calling(answer func(*call) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		c := &call{w: w, r: r, format: report.JSON}
		if err := answer(c); err != nil {
			status, body := c.failure(err)
			writeJSON(w, status, body)
		}
	}
}

// read takes in a call, less the query's own names, which are no settings. With an
// error, the call holds what was learned of the file.
func (s *server) read(c *call, own ...string) error {
	sent, err := s.readUpload(c.w, c.r)
	if err != nil {
		return err
	}
	query, err := queryOf(c.r)
	if err != nil {
		return err
	}
	for _, name := range own {
		query.Del(name)
	}
	workbook, err := plan.WorkbookSource(c.r.Context(), sent.jobs, s.turnMemory)
	if err != nil {
		return err
	}
	for _, file := range sent.seconds {
		if !slices.Contains(query[file.setting], file.name) {
			query.Add(file.setting, file.name)
		}
	}
	if err := s.takeSettings(c, query, workbook); err != nil {
		return err
	}
	c.request.File.Open, c.request.File.Edits = sent.open, sent.edits
	c.book, err = c.request.Read(c.r.Context(), sent.jobs)
	return err
}

func queryOf(r *http.Request) (url.Values, error) {
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return nil, notice.New("The query cannot be read: %v. Percent-encode its values.", err)
	}
	return query, nil
}

func (s *server) takeSettings(c *call, query url.Values, sources ...plan.Source) (err error) {
	var settings plan.Settings
	flags := settings.Flags()
	flags.VisitAll(func(f *pflag.Flag) {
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
	if query.Has("memory-limit") {
		c.request.LimitMemory(min(s.turnMemory, c.request.MemoryLimit))
	} else {
		c.request.LimitMemory(s.turnMemory)
	}
	const bytesPerJob = 1000 // with room for the search, and for writing a workbook
	c.request.File.MaxJobs = int(max(1000, min(maxJobs, s.turnMemory/bytesPerJob)))
	return nil
}

// command is the command line that gives the call's result.
func (c *call) command() string {
	name := cmp.Or(c.options.Source, "jobs.csv")
	if c.request.File.Edits.Any() { // only the downloaded workbook has them
		return "ksum solve " + notice.Shell(strings.TrimSuffix(name, path.Ext(name))+"-plan.xlsx")
	}
	words := append([]string{"ksum", "solve", notice.Shell(name)}, c.flags...)
	if c.book.Dated && c.request.File.Start == "" {
		words = append(words, "--start", notice.Shell(c.book.Start()))
	}
	return strings.Join(words, " ")
}
