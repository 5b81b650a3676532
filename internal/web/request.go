package web

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

// A call is a request for a plan: a file in the body, and the command line's
// flags in the query.
type call struct {
	request *plan.Request
	book    *jobfile.Book // as far as it could be read, or nil
	format  report.Format
	options report.Options
	flags   []string // the settings, as arguments of a command
}

var errTooLarge = errors.New("upload too large")

// read takes in a call. With an error, the call holds what was learned of the file.
func (s *server) read(w http.ResponseWriter, r *http.Request) (*call, error) {
	c := &call{format: report.JSON}
	if err := s.parseQuery(c, r.URL.RawQuery); err != nil {
		discardUpload(w, r)
		return c, err
	}
	if strings.HasPrefix(r.Header.Get("Content-Type"), "multipart/") {
		discardUpload(w, r)
		return c, notice.New("Send the file itself as the body, not as a form: curl --data-binary @jobs.csv.")
	}
	// Reading can take about this many times a file's size.
	const growth = 16
	most := min(maxUploadBytes, s.turnMemory/growth)
	tooLarge := errors.Join(errTooLarge, notice.New("The file is larger than %.3g MiB, which is the most that this page takes. Use the command ksum solve for it.", float64(most)/(1<<20)))
	if r.ContentLength > most {
		discardUpload(w, r)
		return c, tooLarge
	}
	controller := http.NewResponseController(w)
	_ = controller.SetReadDeadline(time.Now().Add(transferTime))
	data, err := io.ReadAll(http.MaxBytesReader(w, r.Body, most))
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return c, tooLarge
	} else if err != nil {
		return c, notice.New("The file did not arrive whole. Send it again.")
	}
	// A read deadline left in place would cancel the search when it passes.
	_ = controller.SetReadDeadline(time.Time{})
	c.book, err = jobfile.Read(data, c.request.File)
	return c, err
}

// discardUpload lets a client finish sending, within reason. One that is cut off
// may never read the answer.
func discardUpload(w http.ResponseWriter, r *http.Request) {
	_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(2 * time.Second))
	_, _ = io.CopyN(io.Discard, r.Body, 4*maxUploadBytes)
}

func (s *server) parseQuery(c *call, rawQuery string) error {
	query, err := url.ParseQuery(rawQuery)
	if err != nil {
		return notice.New("The query cannot be read: %v. Percent-encode its values.", err)
	}
	var settings plan.Settings
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	for _, bind := range []func(*pflag.FlagSet){settings.BindK, settings.BindProblem, settings.BindRules, settings.BindFile, settings.BindCalendar, settings.BindAlgorithm, settings.BindLimits} {
		bind(flags)
	}
	flags.VisitAll(func(f *pflag.Flag) {
		for _, value := range query[f.Name] {
			c.flags = append(c.flags, map[bool]string{true: "-", false: "--"}[f.Name == "k"]+f.Name, notice.Shell(value))
		}
	})
	flags.StringVar((*string)(&c.format), "format", string(c.format), "")
	flags.StringVar(&c.options.Source, "name", "", "")
	flags.BoolVar(&c.options.Orders, "orders", false, "")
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
	if c.request, err = settings.Request(); err != nil {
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
	words := append([]string{"ksum", "solve", notice.Shell(cmp.Or(c.options.Source, "jobs.csv"))}, c.flags...)
	if c.book.Dated && c.request.File.Start == "" {
		words = append(words, "--start", notice.Shell(startOf(c.book)))
	}
	return strings.Join(words, " ")
}

func startOf(book *jobfile.Book) string {
	return time.Unix(book.Calendar.Start, 0).In(book.Calendar.Zone).Format("2006-01-02 15:04")
}
