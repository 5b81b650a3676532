package cli

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
)

// An output is where and how a result is written.
type output struct {
	path, format string
	formats      []report.Format // that the command has
	options      report.Options
}

func (o *output) bindPath(f *pflag.FlagSet) {
	f.StringVarP(&o.path, "output", "o", "", "write to this `file` instead of standard output")
}

func (o *output) bind(f *pflag.FlagSet) {
	o.bindPath(f)
	f.StringVar(&o.format, "format", "", "`name`: "+oneOf(o.formats)+" (default by the file's ending, or table)")
	f.BoolVar(&o.options.AllRows, "all", false, "list every row of a long table")
}

func (o *output) toFile() bool { return o.path != "" && o.path != "-" }

func (o *output) chooseFormat() (report.Format, error) {
	terminal := !o.toFile() && term.IsTerminal(int(os.Stdout.Fd()))
	o.options.ToFile, o.options.AllRows = o.toFile(), o.options.AllRows || o.toFile()
	if !o.toFile() {
		o.options.Width = screenWidth()
	}
	o.options.Note = func(n *notice.Notice) { printNotices([]*notice.Notice{n}) }
	// Windows's older console shows escape sequences as text.
	o.options.Color = terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && (runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")

	format := report.Format(strings.ToLower(o.format))
	// A worklist is HTML, so no ending names it.
	endings := slices.DeleteFunc(slices.Clone(o.formats), func(f report.Format) bool { return f == report.Worklist })
	switch ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(o.path), ".")); {
	case format != "":
	case !o.toFile() || ending == "txt" || ending == "" && isStream(o.path):
		format = report.Table
	case slices.Contains(endings, report.Format(ending)):
		format = report.Format(ending)
	default:
		return "", usageError("The ending of %s names no format. Use %s, or give --format.", notice.Quote(o.path), oneOf(endings[1:]))
	}
	if !slices.Contains(o.formats, format) {
		return "", notice.Setting("format", o.format, oneOf(o.formats))
	}
	if format == report.XLSX && terminal {
		return "", usageError("A workbook cannot be shown on a terminal. Use -o plan.xlsx.")
	}
	return format, nil
}

// check makes sure, before a long search, that its result can be written, and
// not over the input.
func (o *output) check(input fs.FileInfo) error {
	if !o.toFile() {
		return nil
	}
	t, err := findTarget(o.path)
	if err == nil && t.existing != nil && t.existing.Mode().IsRegular() && os.SameFile(input, t.existing) {
		return usageError("%s is the input file, which ksum never overwrites. Give -o another name.", notice.Plain(o.path))
	}
	if err == nil {
		err = t.check()
	}
	return o.blame(err)
}

// write puts the content in place whole, or leaves what was there.
func (o *output) write(content func(io.Writer) error) error {
	if !o.toFile() {
		return content(os.Stdout)
	}
	t, err := findTarget(o.path)
	if err == nil {
		err = t.write(content)
	}
	return o.blame(err)
}

// blame names the file that the user asked for, and not its draft.
func (o *output) blame(err error) error {
	remedy := "Check the name and its folder."
	switch _, isOurs := errors.AsType[*notice.Notice](err); {
	case err == nil || isOurs:
		return err
	case errors.Is(err, errStopped):
		remedy = "Nothing was changed."
	case errors.Is(err, errReadOnly):
		remedy = "Give -o another name, or allow writing to it."
	case errors.Is(err, syscall.ENOSPC):
		remedy = "Make room, or give -o another place."
	case errors.As(err, new(*os.LinkError)):
		remedy = "If it is open in another program, close it there."
	}
	return notice.New("Cannot write %s: %v. %s", notice.Plain(o.path), rootCause(err), remedy)
}
