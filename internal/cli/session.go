package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

// A session is one run of a command that reads a file of jobs.
type session struct {
	plan.Settings
	output        output
	settingsFiles settingsFiles
	flags         *pflag.FlagSet
}

// attach gives the command its own flags, and those for reading.
func (s *session) attach(command *cobra.Command, groups ...flagGroup) {
	s.flags = command.Flags()
	addFlags(command, append(groups, group("From day to day", s.BindPrevious), group("Saved settings", s.settingsFiles.bind), group("A shop's rules", s.BindRules), group("The whole shop", s.BindShop), group("Working time, for files with dates", s.BindCalendar), group("Reading the file", s.BindFile))...)
	plan.AllowEmpty(s.flags)
	command.Long += "\nFILE is CSV, XLSX, ODS, JSON or a benchmark file; - is standard input."
	command.Args = func(_ *cobra.Command, arguments []string) error {
		if len(arguments) > 1 {
			return fmt.Errorf("give one file, not %s; put quotes around a value with spaces", notice.QuoteList(arguments))
		}
		if piped, err := os.Stdin.Stat(); len(arguments) == 0 && (err != nil || piped.Mode()&fs.ModeCharDevice != 0) {
			return errors.New("name the file of jobs, or - for standard input")
		}
		return nil
	}
	suggest(command, "objective", "lateness", "tardiness", "late-count")
	suggest(command, "algorithm", plan.Algorithms...)
	suggest(command, "format", names(s.output.formats)...)
	suggest(command, "date-order", "dmy", "mdy", "ymd")
	suggest(command, "forget", jobfile.Forgettable...)
	suggest(command, "form", "jobshop", "flexible")
	suggest(command, "decimal", "point", "comma")
	suggest(command, "unit", "s", "min", "h", "d")
	suggest(command, "due-unit", "s", "min", "h", "d")
}

// load checks all that it can before it reads, and reads before any work is done.
func (s *session) load(arguments []string) (*plan.Request, *jobfile.Book, error) {
	request, err := s.CheckAlone()
	if err != nil {
		return nil, nil, err
	}
	shop, err := s.settingsFile()
	if err != nil {
		return nil, nil, err
	}
	debug.SetMemoryLimit(min(request.MemoryLimit, debug.SetMemoryLimit(-1)))
	input, name := os.Stdin, "standard input"
	if len(arguments) == 1 && arguments[0] != "-" {
		name, s.output.options.Source = arguments[0], filepath.Base(arguments[0])
		if input, err = os.Open(name); err != nil {
			return nil, nil, readError(name, err)
		}
		defer input.Close()
	}
	data, err := s.readInput(input, name)
	if err != nil {
		return nil, nil, err
	}
	workbook, err := plan.WorkbookSource(context.Background(), data, request.MemoryLimit)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", notice.Plain(name), err)
	}
	previous, err := plan.PreviousSource(context.Background(), s.File.Previous, s.openSecond, request.MemoryLimit)
	if err != nil {
		return nil, nil, err
	}
	if request, err = s.Recall(s.flags, shop, workbook, previous); err != nil {
		return nil, nil, err
	}
	request.File.Open = s.openSecond
	book, err := request.Read(context.Background(), data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", notice.Plain(name), err)
	}
	return request, book, s.saveSettings(request)
}

// openSecond reads the file that a setting names.
func (s *session) openSecond(path string) ([]byte, error) {
	input, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, err
	} else if err != nil {
		return nil, readError(path, err)
	}
	defer input.Close()
	return s.readInput(input, path)
}

// readInput reads a file whole, unless the result would be written over it.
func (s *session) readInput(input *os.File, name string) ([]byte, error) {
	info, err := input.Stat()
	if err != nil {
		return nil, readError(name, err)
	}
	if err := s.output.check(info); err != nil {
		return nil, err
	}
	data, err := table.ReadAll(input, info.Size())
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, readError(name, err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", notice.Plain(name), err)
	}
	return data, nil
}

func readError(name string, err error) error {
	return notice.New("Cannot read %s: %v. Check the name and its folder.", notice.Plain(name), rootCause(err))
}

func rootCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

// run makes a command's action from the work that it does on a book.
func (s *session) run(work func(context.Context, *plan.Request, *jobfile.Book) (report.Result, error)) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, arguments []string) error {
		format, err := s.output.chooseFormat()
		if err != nil {
			return err
		}
		request, book, err := s.load(arguments)
		if err != nil {
			return err
		}
		// The first Ctrl-C ends the search and keeps its result. A second ends the process.
		ctx, stop := signal.NotifyContext(command.Context(), os.Interrupt, syscall.SIGTERM)
		context.AfterFunc(ctx, stop)
		ctx = limit.WithThrift(ctx, limit.Thrift{Time: !s.flags.Changed("time-limit"), Memory: !s.flags.Changed("memory-limit")})
		endProgress := func() {}
		if term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
			request.Progress, endProgress = showProgress(os.Stderr)
		}
		result, err := work(ctx, request, book)
		endProgress()
		if stop(); err != nil {
			return err
		}
		printNotices(result.Notices())
		if err := s.output.write(func(w io.Writer) error { return result.Write(w, format, s.output.options) }); err != nil {
			return err
		}
		if s.output.options.ToFile {
			for _, sentence := range result.Verdicts() {
				fmt.Fprintln(os.Stderr, sentence)
			}
			fmt.Fprintf(os.Stderr, "Wrote %s.\n", notice.Plain(s.output.path))
		}
		return nil
	}
}
