package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"ksum": func() { os.Exit(Main(os.Args[1:])) }})
}

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func writeTo(path, text string) error {
	return (&output{path: path}).write(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// run runs the command as its own process.
func run(t *testing.T, arguments ...string) (stdout, stderr string, code int) {
	t.Helper()
	var out, errs bytes.Buffer
	command := exec.Command("ksum", arguments...)
	command.Stdout, command.Stderr, command.Env = &out, &errs, append(os.Environ(), "TZ=UTC")
	if _, ok := errors.AsType[*exec.ExitError](command.Run()); !ok && command.ProcessState == nil {
		t.Fatal("cannot start ksum")
	}
	return out.String(), errs.String(), command.ProcessState.ExitCode()
}

type result struct {
	Value      json.Number
	LowerBound json.Number `json:"lower_bound"`
	N          int
	Status     string
	Notices    []string
	Schedule   []struct {
		ID                 string
		End, Duration, Due json.RawMessage
	}
}

func solved(t *testing.T, arguments ...string) (r result) {
	t.Helper()
	stdout, stderr, _ := run(t, append(arguments, "--format", "json")...)
	if err := json.Unmarshal([]byte(stdout), &r); err != nil {
		t.Fatalf("ksum %v: %v\n%s", arguments, err, stderr)
	}
	return r
}

func TestScripts(t *testing.T) {
	examples, _ := filepath.Abs("../../examples")
	testscript.Run(t, testscript.Params{Dir: "testdata/script", RequireExplicitExec: true, Setup: func(env *testscript.Env) error {
		env.Setenv("TZ", "UTC")
		return os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS(examples))
	}})
}

func TestExitCodes(t *testing.T) {
	const jobs = "../../examples/jobs.csv"
	for line, want := range map[string]int{
		"solve " + jobs: 0, "--help": 0, "--version": 0, "completion bash": 0,
		"solve missing.csv": 1, "solve testdata": 1, "solve testdata/samples/bad-cell.csv": 1, "solve " + jobs + " --first Z": 1,
		"solve": 2, "solv": 2, "solve a b": 2, "solve --nope " + jobs: 2, "solve " + jobs + " -k 0": 2, "solve " + jobs + " -k 101%": 2,
		"solve " + jobs + " --objective x": 2, "solve " + jobs + " --hours never": 2, "solve " + jobs + " -o x.pdf": 2,
		"solve " + jobs + " --memory-limit 5": 2, "frontier " + jobs + " --format xlsx": 2, "generate -n 0": 2, "serve --addr 80": 2,
	} {
		if _, stderr, code := run(t, strings.Fields(line)...); code != want || want != 0 && stderr == "" {
			t.Errorf("ksum %s exits with %d, want %d: %s", line, code, want, stderr)
		}
	}
}

type sample struct {
	File           string
	Args           []string
	Value          float64
	Rules          bool   // which explain refuses
	NoticeMentions string `json:"notice_mentions"`
	ErrorMentions  string `json:"error_mentions"`
}

func samples(t *testing.T) (all []sample) {
	data, err := os.ReadFile("testdata/samples/expected.json")
	if err = errors.Join(err, json.Unmarshal(data, &all)); err != nil || len(all) == 0 {
		t.Fatal("no samples:", err)
	}
	return all
}

func (s sample) command(verb string) []string {
	return append([]string{verb, "testdata/samples/" + s.File}, s.Args...)
}

func TestSamples(t *testing.T) {
	for _, s := range samples(t) {
		if s.ErrorMentions != "" {
			if stdout, stderr, code := run(t, s.command("solve")...); code != 1 || stdout != "" || !strings.Contains(stderr, s.ErrorMentions) {
				t.Errorf("%s: exit %d with %q, want a mention of %q", s.File, code, stderr, s.ErrorMentions)
			}
			continue
		}
		for _, verb := range []string{"solve", "explain"} {
			if s.Rules && verb == "explain" {
				if _, stderr, code := run(t, s.command(verb)...); code != 1 || !strings.Contains(stderr, "do not hold with weights") {
					t.Errorf("explain %s: exit %d with %q, want a refusal", s.File, code, stderr)
				}
				continue
			}
			r := solved(t, s.command(verb)...)
			if value, _ := r.Value.Float64(); value != s.Value || r.Status != "optimal" || !strings.Contains(strings.Join(r.Notices, " "), s.NoticeMentions) {
				t.Errorf("%s %s: %+v, want %v and a mention of %q", verb, s.File, r, s.Value, s.NoticeMentions)
			}
		}
	}
}

func TestAWrittenPlanReadsBackToTheSameJobs(t *testing.T) {
	for _, s := range samples(t) {
		for _, ending := range []string{".csv", ".xlsx"} {
			if s.ErrorMentions != "" {
				continue
			}
			want, written := solved(t, s.command("solve")...), filepath.Join(t.TempDir(), "plan"+ending)
			run(t, append(s.command("solve"), "-o", written)...)
			got := solved(t, append([]string{"evaluate", written}, s.Args...)...)
			gotRows, _ := json.Marshal(got.Schedule)
			wantRows, _ := json.Marshal(want.Schedule)
			if got.Value != want.Value || got.Status != "optimal" || !bytes.Equal(gotRows, wantRows) {
				t.Errorf("%s as %s reads back as\n%s, want\n%s", s.File, ending, gotRows, wantRows)
			}
		}
	}
}

func TestCBCFindsTheSameOptimum(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip("cbc is not installed (Debian: coinor-cbc)")
	}
	folder := t.TempDir()
	var commands [][]string
	for _, s := range samples(t) {
		if s.ErrorMentions == "" {
			commands = append(commands, s.command("")[1:])
		}
	}
	for seed := range 6 {
		file := filepath.Join(folder, strconv.Itoa(seed)+".csv")
		run(t, "generate", "-n", "11", "-R", "1", "--seed", strconv.Itoa(seed), "-o", file)
		commands = append(commands, []string{file, "-k", strconv.Itoa(1 + 2*seed), "--objective", []string{"lateness", "tardiness"}[seed%2], "--first", "J7,J2"[:2+seed/3*3]})
	}
	for seed := range mixedShops {
		commands = append(commands, mixedShop(t, seed))
	}
	model := filepath.Join(folder, "model.lp")
	for _, arguments := range commands {
		want, _ := solved(t, slices.Concat([]string{"solve"}, arguments)...).Value.Float64()
		run(t, slices.Concat([]string{"export", "-o", model}, arguments)...)
		output, _ := exec.Command("cbc", model, "solve").Output()
		match := regexp.MustCompile(`(?s)Optimal solution found.*Objective value: +(\S+)`).FindSubmatch(output)
		if match == nil {
			t.Fatalf("%v: cbc says:\n%s", arguments, output)
		}
		if got, _ := strconv.ParseFloat(string(match[1]), 64); math.Abs(got-want) > 1e-5 {
			t.Errorf("%v: cbc finds %v, and ksum %v", arguments, got, want)
		}
	}
}
