// Trace is ksum with a panel. After the command's own output, it says on standard error
// where the search's time and gap went, and which policies applied.
//
//	go run ./internal/dev/trace [-off POLICY]... [-work UNITS] solve FILE [flags]
package main

import (
	"context"
	"errors"
	"flag"
	"os"

	"github.com/ksum/ksum/internal/cli"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/steer"
)

func main() {
	var off []*steer.Policy
	help := "switch a `policy` off; repeatable:"
	for _, policy := range steer.Policies {
		help += "\n  " + policy.Name + ": " + policy.Reason
	}
	flag.Func("off", help, func(name string) error {
		if steer.Named(name) == nil {
			return errors.New("no such policy")
		}
		off = append(off, steer.Named(name))
		return nil
	})
	work := flag.Float64("work", 1e18, "stop the search after so many `units` of work, each about a nanosecond's")
	flag.Parse()
	limit.DelayCollection()
	panel := steer.NewPanel(off...)
	code := cli.Run(panel.StopAt(steer.With(context.Background(), panel), int64(*work)), flag.Args())
	_ = panel.Write(os.Stderr) // there is nowhere else to report to
	os.Exit(code)
}
