package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/plan"
)

func solveCommand() *cobra.Command {
	return planCommand((*plan.Request).Solve, &cobra.Command{
		Use:   "solve FILE",
		Short: "Find the best order",
		Long: `Find the order with the least sum of the k largest delays, and prove it optimal.
If time or memory runs out, or on Ctrl-C, give the best order found and how far it can be from the optimum.`,
		Example: `  ksum solve jobs.csv
  ksum solve jobs.csv -k all --objective tardiness --format json
  ksum solve orders.xlsx --by Machine --start '2026-10-05 08:00' \
    --hours 'Mon-Fri 08:00-17:00' -o plan.xlsx
  ksum solve steps.csv --order-column Order --machine-column Machine
  ksum generate -n 2000 | ksum solve -`,
	})
}

func evaluateCommand() *cobra.Command {
	return planCommand((*plan.Request).Evaluate, &cobra.Command{
		Use:   "evaluate FILE",
		Short: "Score the file's own row order, and compare it with the optimum",
		Long: `Score the rows in the order given, by code that is separate from the solver, and say how far that is from the optimum.
Use it to check a plan, or to move a row by hand and see what that costs.`,
		Example: `  ksum evaluate plan.csv -k 3 --objective tardiness`,
	})
}

func explainCommand() *cobra.Command {
	return planCommand((*plan.Request).Explain, &cobra.Command{
		Use:   "explain FILE",
		Short: "Show the structure of an optimal order",
		Long:  `Put an optimal order into the thesis's normal form, and show its tail, threshold, lagoons, islands and pivots.`,
		Example: `  ksum explain jobs.csv -k 4
  ksum explain jobs.csv -k 4 -o structure.svg`,
	})
}

func planCommand(do func(*plan.Request, context.Context, *jobfile.Book) ([]*plan.Plan, error), command *cobra.Command) *cobra.Command {
	s := &session{output: output{formats: report.PlanFormats}}
	s.attach(command, group("What to minimise", s.BindK, s.BindProblem), group("Output", s.output.bind), group("Search", s.BindAlgorithm, s.BindLimits))
	command.RunE = s.run(func(ctx context.Context, request *plan.Request, book *jobfile.Book) (report.Result, error) {
		plans, err := do(request, ctx, book)
		return report.Plans(plans), err
	})
	return command
}

func frontierCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "frontier FILE",
		Short: "Find the optimum for every k",
		Long:  `Find the optimum for every k at once, and list the different orders along it, to choose between.`,
		Example: `  ksum frontier jobs.csv --objective tardiness
  ksum frontier jobs.csv --format json --orders
  ksum frontier jobs.csv -o curve.svg`,
	}
	s := &session{output: output{formats: report.FrontierFormats}}
	bindOrders := func(f *pflag.FlagSet) {
		f.BoolVar(&s.output.options.Orders, "orders", false, "give each order in full, however long, in the table and in JSON")
	}
	s.attach(command, group("What to minimise", s.BindProblem), group("Output", s.output.bind, bindOrders), group("Search", s.BindLimits))
	command.RunE = s.run(func(ctx context.Context, request *plan.Request, book *jobfile.Book) (report.Result, error) {
		frontiers, err := request.Frontier(ctx, book)
		return report.Frontiers(frontiers), err
	})
	return command
}

func exportCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "export FILE",
		Short:   "Write the problem as a mixed-integer program in LP format",
		Long:    `Write the problem as a mixed-integer program in LP format, to add constraints of your own in another solver.`,
		Example: `  ksum export jobs.csv -k 3 -o model.lp && cbc model.lp solve`,
	}
	s := &session{}
	s.attach(command, group("What to minimise", s.BindK, s.BindProblem), group("Output", s.output.bindPath))
	command.RunE = func(_ *cobra.Command, arguments []string) error {
		request, book, err := s.load(arguments)
		if s.File.Columns[column.By] != "" { // it may be a saved setting
			return usageError("A model is for one machine. Use --where instead of --by, which --by '' switches off.")
		}
		if err != nil {
			return err
		}
		machines, err := request.Machines(book)
		if err != nil {
			return err
		}
		printNotices(plan.Notices(machines[0].Scope))
		if warning := report.ModelWarning(machines[0]); warning != nil {
			printNotices([]*notice.Notice{warning})
		}
		return s.output.write(func(w io.Writer) error { return report.WriteModel(w, machines[0]) })
	}
	return command
}
