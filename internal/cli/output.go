package cli

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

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
	// Windows's older console shows escape sequences as text.
	o.options.Color = terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && (runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")

	format := report.Format(strings.ToLower(o.format))
	switch ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(o.path), ".")); {
	case format != "":
	case !o.toFile() || ending == "txt":
		format = report.Table
	case slices.Contains(o.formats, report.Format(ending)):
		format = report.Format(ending)
	default:
		return "", usageError("The ending of %s names no format. Use %s, or give --format.", notice.Quote(o.path), oneOf(o.formats[1:]))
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
	existing, err := os.Stat(o.path)
	switch {
	case err == nil && input != nil && os.SameFile(input, existing):
		return usageError("%s is the input file, which ksum never overwrites. Give -o another name.", notice.Plain(o.path))
	case err == nil && existing.IsDir():
		return fileError("write", o.path, errors.New("it is a folder"))
	case err == nil && !existing.Mode().IsRegular():
		return nil
	}
	file, _, err := o.createDraft()
	if err != nil {
		return fileError("write", o.path, err)
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// createDraft opens a new file beside the target, which is the path with any
// links followed.
func (o *output) createDraft() (draft *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(o.path); err != nil {
		target = o.path
	}
	mode := fs.FileMode(0o666)
	if existing, err := os.Stat(target); err == nil {
		mode = existing.Mode().Perm()
	}
	draft, err = os.OpenFile(filepath.Join(filepath.Dir(target), ".ksum-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	return draft, target, err
}

// write puts the content in place whole, or leaves what was there.
func (o *output) write(content func(io.Writer) error) error {
	if !o.toFile() {
		return content(os.Stdout)
	}
	if existing, err := os.Stat(o.path); err == nil && !existing.Mode().IsRegular() { // a device or a pipe
		file, err := os.OpenFile(o.path, os.O_WRONLY, 0)
		if err != nil {
			return fileError("write", o.path, err)
		}
		return errors.Join(content(file), file.Close())
	}
	draft, target, err := o.createDraft()
	if err != nil {
		return fileError("write", o.path, err)
	}
	defer os.Remove(draft.Name())
	if err := errors.Join(content(draft), draft.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), target); err != nil {
		return notice.New("Cannot replace %s: %v. If it is open in another program, close it there.", notice.Plain(o.path), errors.Unwrap(err))
	}
	return nil
}
