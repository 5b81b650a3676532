//go:build unix

package main

import (
	"cmp"
	"fmt"
	"os/exec"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/dev/published"
	"github.com/ksum/ksum/internal/notice"
)

// A problem is one task on one set of jobs, ready for the solvers.
type problem struct {
	instance
	task
	seed  int       // from 1; in a collection, the file's place in its row
	jobs  string    // ksum's arguments for them
	known []bracket // the published optimum, if there is one
}

// expand fills in a command's placeholders.
func (b *bench) expand(command string, p problem) string {
	k := strconv.Itoa(p.k(p.spec.Jobs))
	verb := "solve -k " + k
	switch {
	case p.percent == 0:
		verb = "frontier"
	case p.percent == 100:
		verb = "solve -k all"
	}
	file := func(name string) string { return notice.Shell(b.file(name)) }
	return strings.NewReplacer("{ksum}", file("ksum"), "{command}", verb, "{k}", k, "{objective}", p.objective, "{jobs}", p.jobs,
		"{n}", strconv.Itoa(p.spec.Jobs), "{rules}", p.rules, "{layout}", p.layout, "{seed}", strconv.Itoa(p.seed), "{folder}", file(""),
		"{csv}", file("jobs.csv"), "{dat}", file("jobs.dat"), "{lp}", file("model.lp")).Replace(command)
}

// prepare writes the jobs in the forms that the solvers ask for. Other processes
// do it, because a child's peak memory starts from its parent's.
func (b *bench) prepare(in instance, t task, seed int) (p problem, err error) {
	p = problem{instance: in, task: t, seed: seed}
	if in.files != nil {
		file := in.files[seed-1]
		for _, arg := range file.Args {
			p.jobs += notice.Shell(arg) + " "
		}
		p.known = []bracket{{file.Optimum, file.Optimum}}
		if file.Unproved {
			p.known[0].Bound = 0
		}
	} else if p.jobs, err = b.shell(cmp.Or(b.maker, generator(in)), p); err != nil {
		return p, err
	}
	for placeholder, script := range map[string]string{
		"{dat}": `{ echo {n}; sed 1d {csv} | cut -d, -f2,3 | tr , ' '; } > {dat}`,
		"{lp}":  "{ksum} export -k {k} --objective {objective} -o {lp} {jobs}",
	} {
		for _, s := range b.solvers {
			if err == nil && strings.Contains(s.command, placeholder) {
				_, err = b.shell(script, p)
			}
		}
	}
	return p, err
}

func (b *bench) shell(script string, p problem) (string, error) {
	var complaint strings.Builder
	command := exec.Command("sh", "-c", b.expand(script, p))
	command.Stderr = &complaint
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%v: %s", err, &complaint)
	}
	return strings.TrimSpace(string(output)), nil
}

// ruleLetters gives each rule's name for ksum generate, and the flags that read it back.
var ruleLetters = map[rune][2]string{
	'w': {"weights", "--weight-column w"},
	'r': {"releases", "--release-column r"},
	'd': {"deadlines", "--deadline-column latest_end"},
	'p': {"predecessors", "--after-column after"},
	'f': {"changeovers", "--family-column family --changeovers {folder}/changeovers.csv"},
}

// generator is the maker that uses ksum generate.
func generator(in instance) string {
	write := fmt.Sprintf("{ksum} generate -n {n} -T %g -R %g --longest %d --family %s --seed {seed} -o {csv}",
		in.spec.Tardiness, in.spec.Range, in.spec.Longest, in.spec.Family)
	read := `"{csv}"`
	if in.layout != "" { // which says how to read it
		for _, letter := range in.rules {
			write += " --rules " + ruleLetters[letter][0]
		}
		return "echo " + read + " $(" + write + " --factory " + in.layout + " 2>&1 | sed -n 's/^note: Solve it with //p')"
	}
	for _, letter := range in.rules {
		write, read = write+" --rules "+ruleLetters[letter][0], read+` "`+ruleLetters[letter][1]+`"`
		if letter == 'f' {
			write += " --changeovers {folder}/changeovers.csv"
		}
	}
	return write + " >&2 && echo " + read
}

// collection has a row for each pattern, with the files of a list of optima that match it.
func collection(list string, patterns []string) (instances []instance, err error) {
	files, err := published.Read(list)
	for _, pattern := range patterns {
		in := instance{name: pattern, files: published.Matching(files, pattern)}
		if err == nil && in.files == nil {
			err = fmt.Errorf("no file in %s matches %s", list, pattern)
		}
		instances = append(instances, in)
	}
	return instances, err
}
