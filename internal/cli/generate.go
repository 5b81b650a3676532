package cli

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/generate/factory"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/report"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// longestGenerated keeps the work of the most jobs of any family within an int64.
const longestGenerated = 100_000_000

func generateCommand() *cobra.Command {
	spec := generate.Hard(20, 1)
	out := output{formats: []report.Format{report.CSV, report.JSON, report.Table}}
	var rules []string
	var matrix output
	var layout factory.Layout
	command := &cobra.Command{
		Use:   "generate",
		Short: "Write a seeded random instance",
		Long: `Write a random instance, the same for the same flags. The default family is the field's standard, by Potts and
Van Wassenhove: with W the total work, due dates are uniform on W × (1 − tardiness ± range/2).
With --rules, the jobs get the rules of a made-up shop, which can always be met.
With --factory, they are orders with steps across work centres, and W is the work for each machine of the busiest.`,
		Example: `  ksum generate -n 2000 -o jobs.csv
  ksum generate -n 500 --tardiness 0.4 --range 0.8 \
    --family four-durations --seed 7
  ksum generate -n 50 --rules weights,releases,changeovers -o shop.csv
  ksum generate -n 100 --factory routes --rules weights -o steps.csv`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if out.format == "" && !out.toFile() {
				out.format = string(report.CSV)
			}
			format, err := out.chooseFormat()
			shop := generate.Shop{Spec: spec}
			if err = cmp.Or(checkSpec(spec), checkRules(&shop, rules, &matrix, &out), err); err != nil {
				return err
			}
			if layout != "" {
				return writeFactory(layout, shop, &out, format)
			}
			if len(shop.Rules) > 0 {
				return writeShop(shop, &out, &matrix, format)
			}
			return out.write(func(w io.Writer) error { return writeInstance(w, sequence.Instance{Jobs: spec.Make()}, nil, format) })
		},
	}
	addFlags(command, group("Flags", func(f *pflag.FlagSet) {
		f.IntVarP(&spec.Jobs, "jobs", "n", spec.Jobs, "`number` of jobs")
		f.Float64VarP(&spec.Tardiness, "tardiness", "T", spec.Tardiness, "`share` of the work that is overdue, from 0 to 1")
		f.Float64VarP(&spec.Range, "range", "R", spec.Range, "spread of the due dates, as a `share` of the work")
		f.Int64Var(&spec.Longest, "longest", spec.Longest, "longest `duration`")
		f.StringVar((*string)(&spec.Family), "family", string(spec.Family), "`name`: "+oneOf(generate.Families))
		f.StringVar((*string)(&layout), "factory", "", "write a whole shop with this `layout`: "+oneOf(factory.Layouts))
		f.StringSliceVar(&rules, "rules", nil, "`names` of a shop's rules to add: all, or any of "+strings.Join(names(generate.Rules), ", "))
		f.StringVar(&matrix.path, "changeovers", "", "write a matrix of changeovers to this CSV `file`, in place of each job's own")
		f.Uint64Var(&spec.Seed, "seed", spec.Seed, "`number` that picks the instance")
		f.StringVar(&out.format, "format", "", "`name`: "+oneOf(out.formats)+" (default by the file's ending, or csv)")
	}, out.bindPath))
	suggest(command, "family", names(generate.Families)...)
	suggest(command, "factory", names(factory.Layouts)...)
	suggest(command, "rules", append(names(generate.Rules), "all")...)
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

// checkRules takes the names of the shop's rules, and the path for its changeovers.
func checkRules(shop *generate.Shop, rules []string, matrix, out *output) error {
	for _, name := range rules {
		switch rule := generate.Rule(strings.ToLower(strings.TrimSpace(name))); {
		case rule == "all":
			shop.Rules = generate.Rules
		case slices.Contains(generate.Rules, rule):
			shop.Rules = append(shop.Rules, rule)
		default:
			return notice.Setting("rules", name, "all, or one of "+oneOf(generate.Rules))
		}
	}
	if shop.Matrix = matrix.path != ""; shop.Matrix && (!shop.Has(generate.Changeovers) || !matrix.toFile() || filepath.Clean(matrix.path) == filepath.Clean(out.path)) {
		return notice.Setting("changeovers", matrix.path, "a file of its own for a shop with --rules changeovers")
	}
	return nil
}

// writeShop writes an instance with rules, and says how to solve it.
func writeShop(shop generate.Shop, out, matrix *output, format report.Format) error {
	in, _ := shop.Make()
	fields := ruleFields(shop)
	var flags []string
	for _, field := range fields {
		flags = append(flags, "--"+field.role.Spec().Flag, field.name)
	}
	if shop.Matrix {
		if err := matrix.write(func(w io.Writer) error { return writeMatrix(w, in.Rules.Between) }); err != nil {
			return err
		}
		flags = append(flags, "--changeovers", notice.Shell(matrix.path))
	}
	printNotices([]*notice.Notice{notice.New("Solve it with %s", strings.Join(flags, " "))})
	return out.write(func(w io.Writer) error { return writeInstance(w, in, fields, format) })
}
