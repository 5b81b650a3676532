package steer

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// mostRounds is about how many rounds are listed. Of more, an even sample is.
const mostRounds = 25

// Write lists the rounds, the stages and the policies of a finished run.
func (p *Panel) Write(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "Seconds\tk\tValue\tBound\tGap\tOpen")
	for i, r := range p.rounds {
		if i%(1+len(p.rounds)/mostRounds) == 0 || i == len(p.rounds)-1 {
			fmt.Fprintf(w, "%.3f\t%d\t%d\t%d\t%.2f%%\t%d\n", r.at.Seconds(), r.k, r.value, r.bound, 100*sequence.Gap(r.value, r.bound), r.open)
		}
	}
	fmt.Fprintln(w, "\nStage\tRuns\tSeconds\tValue lowered\tLeast bound raised")
	for _, s := range p.stages {
		fmt.Fprintf(w, "%s\t%d\t%.3f\t%d\t%d\n", s.Name, s.Runs, s.Time.Seconds(), s.Lowered, s.Raised)
	}
	fmt.Fprintln(w, "\nPolicy\tApplied\tWhy")
	for _, policy := range Policies {
		if p.uses[policy] > 0 {
			fmt.Fprintf(w, "%s\t%d\t%s\n", policy.Name, p.uses[policy], policy.Reason)
		}
	}
	fmt.Fprintf(w, "\nWork: %d\n", p.work)
	return w.Flush()
}
