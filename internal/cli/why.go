package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

func whyCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "why FILE ID",
		Short: "Say how early a job could end, and what date to quote",
		Long: `For one job, give the earliest that it could end, what keeping its due date would cost and which jobs would slip, and the date to quote for it. Each figure says whether it is proved.
In a whole shop, also say what the order waits for, step by step.`,
		Example: `  ksum why jobs.csv Gearbox -k all --objective tardiness
  ksum why plan.xlsx --row 12 --format json`,
	}
	var subject plan.Subject
	s := &session{output: output{formats: report.WhyFormats}}
	bindRow := func(f *pflag.FlagSet) {
		f.IntVar(&subject.Row, "row", 0, "`number` of the job's row in the file, in place of an id that repeats")
	}
	s.attach(command, group("Which job", bindRow), group("What to minimise", s.BindK, s.BindProblem), group("Output", s.output.bind), group("Search", s.BindLimits))
	command.Args = func(_ *cobra.Command, arguments []string) error {
		if len(arguments) == 2 || len(arguments) == 1 && subject.Row != 0 {
			return nil
		}
		return errors.New("name the file of jobs, and then one job's id or --row; put quotes around a value with spaces")
	}
	run := s.run(func(ctx context.Context, request *plan.Request, book *jobfile.Book) (report.Result, error) {
		why, err := request.Why(ctx, book, subject)
		return report.Why{Why: why}, err
	})
	command.RunE = func(command *cobra.Command, arguments []string) error {
		if len(arguments) == 2 {
			subject.ID = arguments[1]
		}
		return run(command, arguments[:1])
	}
	return command
}
