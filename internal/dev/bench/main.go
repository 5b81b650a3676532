//go:build unix

// Bench times ksum and any peers as whole processes on seeded instances, checks
// their values against each other, and prints a Markdown table.
//
//	go run ./internal/dev/bench [-seeds 3] [-timeout 60s] [-peer NAME=COMMAND]... SUITE
//	go run ./internal/dev/bench [-limit 10s] -optima LIST PATTERN...
//
// The second form runs published instances, in the list that package published
// describes, with a row for each pattern of file names.
//
// A peer's command is run by sh, with these replaced: {csv}, a file with the
// header id,p,d; {dat}, one with n and then "p d" on each line; {lp}, the model
// from ksum export; {k}, which is 0 for every k; {objective}; and {ksum}. It must
// end its output with the proved optimum, or for every k with one on each line,
// or print JSON with a value and then a bound or lower_bound. Anything else counts as not proved. {jobs} is
// ksum's arguments for the jobs and their rules, and {seed} counts a row's problems.
//
// With -maker, a command of your own writes the jobs into {folder}, given {n},
// {rules}, {layout} and {seed}, and prints what {jobs} is to be.
package main

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A solver is a column of the table.
type solver struct{ name, command string }

type bench struct {
	folder  string
	seeds   int
	maker   string
	timeout time.Duration
	solvers []solver
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() (err error) {
	var b bench
	var peers []solver
	flag.IntVar(&b.seeds, "seeds", 3, "instances for each row; the table gives the median")
	flag.DurationVar(&b.timeout, "timeout", 90*time.Second, "when to give up on a run")
	flag.StringVar(&b.maker, "maker", "", "the `command` that makes the jobs, in place of ksum generate")
	optima := flag.String("optima", "", "run the published instances of this `list`")
	limit := flag.Duration("limit", time.Minute, "ksum's time limit for each of those")
	plot := flag.String("plot", "", "also draw time against n in this SVG `file`")
	flag.Func("peer", "another solver, as `NAME=COMMAND`; repeatable", func(text string) error {
		name, command, ok := strings.Cut(text, "=")
		if peers = append(peers, solver{name, command}); !ok {
			return errors.New("want NAME=COMMAND")
		}
		return nil
	})
	flag.Parse()
	s, ok := suites[flag.Arg(0)]
	if *optima != "" {
		instances, err := collection(*optima, flag.Args())
		if s = withRules(instances, "--time-limit "+limit.String(), totalTardiness); err != nil {
			return err
		}
	} else if !ok || flag.NArg() != 1 || b.seeds < 1 {
		return fmt.Errorf("after the flags, name one suite of: %s", strings.Join(slices.Sorted(maps.Keys(suites)), ", "))
	}
	b.solvers = slices.Concat(s.solvers, peers)
	if b.folder, err = os.MkdirTemp("", "ksum-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.folder)
	if output, err := exec.Command("go", "build", "-o", b.file("ksum"), "github.com/ksum/ksum/cmd/ksum").CombinedOutput(); err != nil {
		return fmt.Errorf("building ksum: %v\n%s", err, output)
	}
	rows, err := b.table(os.Stdout, s)
	if err != nil || *plot == "" {
		return err
	}
	return os.WriteFile(*plot, []byte(growthPlot(rows)), 0o666)
}

func (b *bench) file(name string) string { return filepath.Join(b.folder, name) }
