package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
)

// longestGenerated keeps the work of the most jobs of any family within an int64.
const longestGenerated = 100_000_000

func generateCommand() *cobra.Command {
	spec := generate.Hard(20, 1)
	out := output{formats: []report.Format{report.CSV, report.JSON, report.Table}}
	command := &cobra.Command{
		Use:   "generate",
		Short: "Write a seeded random instance",
		Long: `Write a random instance, the same for the same flags. The default family is the field's standard, by Potts and
Van Wassenhove: with W the total work, due dates are uniform on W × (1 − tardiness ± range/2).`,
		Example: `  ksum generate -n 2000 -o jobs.csv
  ksum generate -n 500 --tardiness 0.4 --range 0.8 --family four-durations --seed 7`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if out.format == "" && !out.toFile() {
				out.format = string(report.CSV)
			}
			format, err := out.chooseFormat()
			if err = cmp.Or(checkSpec(spec), err); err != nil {
				return err
			}
			return out.write(func(w io.Writer) error { return writeInstance(w, spec, format) })
		},
	}
	addFlags(command, group("Flags", func(f *pflag.FlagSet) {
		f.IntVarP(&spec.Jobs, "jobs", "n", spec.Jobs, "`number` of jobs")
		f.Float64VarP(&spec.Tardiness, "tardiness", "T", spec.Tardiness, "`share` of the work that is overdue, from 0 to 1")
		f.Float64VarP(&spec.Range, "range", "R", spec.Range, "spread of the due dates, as a `share` of the work")
		f.Int64Var(&spec.Longest, "longest", spec.Longest, "longest `duration`")
		f.StringVar((*string)(&spec.Family), "family", string(spec.Family), "`name`: "+oneOf(generate.Families))
		f.Uint64Var(&spec.Seed, "seed", spec.Seed, "`number` that picks the instance")
		f.StringVar(&out.format, "format", "", "`name`: "+oneOf(out.formats)+" (default by the file's ending, or csv)")
	}, out.bindPath))
	suggest(command, "family", names(generate.Families)...)
	suggest(command, "format", names(out.formats)...)
	return command
}

func checkSpec(s generate.Spec) error {
	switch {
	case s.Jobs < 1 || s.Jobs > jobfile.MaxJobs:
		return notice.Setting("jobs", strconv.Itoa(s.Jobs), "from 1 to "+notice.Number(jobfile.MaxJobs))
	case !(s.Tardiness >= 0 && s.Tardiness <= 1):
		return notice.Setting("tardiness", fmt.Sprint(s.Tardiness), "from 0 to 1")
	case !(s.Range >= 0 && s.Range <= 2):
		return notice.Setting("range", fmt.Sprint(s.Range), "from 0 to 2")
	case s.Longest < 1 || s.Longest > longestGenerated:
		return notice.Setting("longest", fmt.Sprint(s.Longest), "from 1 to "+notice.Number(longestGenerated))
	case !slices.Contains(generate.Families, s.Family):
		return notice.Setting("family", string(s.Family), oneOf(generate.Families))
	}
	return nil
}

func writeInstance(out io.Writer, spec generate.Spec, format report.Format) error {
	layout := map[report.Format]struct{ header, row, between, footer string }{
		report.CSV:   {"id,p,d\n", "J%d,%d,%d", "\n", "\n"},
		report.JSON:  {"[\n", `  {"id": "J%d", "p": %d, "d": %d}`, ",\n", "\n]\n"},
		report.Table: {fmt.Sprintf("%-8s  %10s  %12s\n", "id", "p", "d"), "J%-7d  %10d  %12d", "\n", "\n"},
	}[format]
	w, before := bufio.NewWriter(out), layout.header
	for j, job := range spec.Make() {
		w.WriteString(before)
		fmt.Fprintf(w, layout.row, j+1, job.Duration, job.Due)
		before = layout.between
	}
	w.WriteString(layout.footer)
	return w.Flush()
}
