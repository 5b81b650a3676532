package cli

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	adviceOpening = regexp.MustCompile(`To [^.]*, use --`)
	shellWord     = regexp.MustCompile(`(?:'[^']*'|[^ '])+`)
	// A question leaves a value to the user, and is no advice.
	question = regexp.MustCompile(`\b(NAME|DATE|UNIT|NUMBER|SIZE|TIME|or|with|without)\b`)
)

// advisedFlags finds the sets of flags in some messages, as a shell would split them.
func advisedFlags(text string) (sets [][]string) {
	for _, at := range adviceOpening.FindAllStringIndex(text, -1) {
		line, _, _ := strings.Cut(text[at[1]-len("--"):], "\n")
		words, isQuestion := shellWord.FindAllString(line, -1), false
		var flags []string
		for i, word := range words {
			word, ends := strings.CutSuffix(word, ".")
			ends = ends && (i+1 == len(words) || !strings.HasPrefix(words[i+1], "--"))
			isQuestion = isQuestion || !strings.HasPrefix(word, "'") && question.MatchString(word)
			flags = append(flags, strings.ReplaceAll(word, "'", ""))
			if ends {
				break
			}
		}
		if !isQuestion {
			sets = append(sets, flags)
		}
	}
	return sets
}

// plannedWork counts the steps of a plan by their order's id and their duration.
func plannedWork(t *testing.T, arguments []string) (work map[string]int, steps int, messages string) {
	stdout, stderr, code := run(t, slices.Concat([]string{"solve"}, arguments, []string{"--format", "json", "--time-limit", "50ms"})...)
	if code != exitOK {
		return nil, 0, stderr
	}
	var r struct {
		result
		Machines []result
	}
	must(t, json.Unmarshal([]byte(stdout), &r))
	work = map[string]int{}
	for _, machine := range append(r.Machines, r.result) {
		for _, step := range machine.Schedule {
			work[step.ID+" "+string(step.Duration)]++
			steps++
		}
	}
	return work, steps, stderr
}

// Whatever is advised on any fixture must work when it is pasted, and lose no work unless it says so.
func TestAdviceWorks(t *testing.T) {
	tried := 0
	follow := func(t *testing.T, arguments []string) {
		before, steps, messages := plannedWork(t, arguments)
		for _, flags := range advisedFlags(messages) {
			tried++
			after, stepsAfter, said := plannedWork(t, slices.Concat(arguments, flags))
			switch {
			case after == nil && !strings.Contains(said, "late, or more"): // deadlines that conflict are an answer
				t.Errorf("%q with the advised %q gives %s", arguments, flags, said)
			case after == nil:
			case slices.Contains(flags, "--unique") && len(flags) == 2 && len(after) < len(before):
				t.Errorf("%q with the advised %q loses work that is no repeat", arguments, flags)
			case stepsAfter < steps && !slices.Contains(flags, "--unique") && !slices.Contains(flags, "--where"):
				t.Errorf("%q with the advised %q plans %d of %d steps", arguments, flags, stepsAfter, steps)
			}
		}
	}
	eachFault(t, func(f fault, t *testing.T) { follow(t, append([]string{f.File}, f.Args...)) })
	for _, folder := range []string{"testdata/samples", "testdata/shops", "../../examples"} {
		files, _ := filepath.Glob(folder + "/*")
		for _, file := range files {
			follow(t, []string{file})
		}
	}
	if tried < 50 {
		t.Errorf("only %d pieces of advice were found", tried)
	}
}

func TestAnUnfitPlanIsNeverOnTime(t *testing.T) {
	t.Chdir("testdata/faults/advice")
	for _, line := range []string{"machine-list.csv --by Machine", "component-link.csv", "order-line.csv --start 2027-02-01", "steps-as-orders.csv --machine-column Machine"} {
		for _, format := range []string{"table", "html", "svg"} {
			stdout, _, _ := run(t, append([]string{"solve", "--format", format}, strings.Fields(line)...)...)
			before, _, found := strings.Cut(stdout, "Do not run this plan")
			if !found || strings.Contains(before, "Minimised") || strings.Contains(stdout, " on time.") {
				t.Errorf("%s as %s does not say first that it is unfit:\n%.600s", line, format, stdout)
			}
		}
	}
}
