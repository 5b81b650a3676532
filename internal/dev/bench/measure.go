//go:build unix

package main

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"math"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// A bracket holds the optimum for one k.
type bracket struct {
	Value int64 `json:"value"`
	Bound int64 `json:"lower_bound"`
}

// An outcome is one run of one solver.
type outcome struct {
	time     time.Duration
	bytes    int64
	timedOut bool
	known    []bracket // the published optimum, or nil
	answers  []bracket // one for each k; none if it gave no answer
}

func (o outcome) gap() float64 {
	if len(o.answers) == 0 {
		return math.Inf(1)
	}
	var gap float64
	for _, a := range o.answers {
		gap = max(gap, sequence.Gap(a.Value, a.Bound))
	}
	return gap
}

func (b *bench) measure(s solver, p problem) (o outcome, err error) {
	output, err := os.Create(b.file("output"))
	if err != nil {
		return o, err
	}
	defer output.Close()
	ctx, cancel := context.WithTimeout(context.Background(), b.timeout)
	defer cancel()
	command := exec.CommandContext(ctx, "sh", "-c", b.expand(s.command, p))
	command.Stdout, command.SysProcAttr = output, &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	began := time.Now()
	err = command.Run()
	if o.time, o.timedOut = time.Since(began), ctx.Err() != nil; command.ProcessState == nil {
		return o, err
	}
	if o.bytes = int64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss); runtime.GOOS != "darwin" {
		o.bytes *= 1024
	}
	if err == nil {
		count := 1
		if p.percent == 0 {
			count = p.spec.Jobs
		}
		o.answers = readAnswers(io.NewSectionReader(output, 0, math.MaxInt64), count)
	}
	o.known = p.known
	return o, nil
}

// readAnswers takes JSON, up to ksum's long lists, or a peer's last numbers.
func readAnswers(output io.Reader, count int) (answers []bracket) {
	reader := bufio.NewReader(output)
	if first, _ := reader.Peek(1); string(first) == "{" {
		decoder, one := json.NewDecoder(reader), bracket{}
		for key, err := decoder.Token(); err == nil; key, err = decoder.Token() {
			switch {
			case key == "value":
				_ = decoder.Decode(&one.Value)
			case (key == "lower_bound" || key == "bound") && decoder.Decode(&one.Bound) == nil:
				return []bracket{one}
			case key == "points" && decoder.Decode(&answers) == nil:
				return answers
			}
		}
		return nil
	}
	for lines := bufio.NewScanner(reader); lines.Scan(); {
		// A peer that works in floats prints 33.00000000 or 32.9999999997.
		if value, err := strconv.ParseFloat(strings.TrimSpace(lines.Text()), 64); err == nil {
			answers = append(answers, bracket{int64(math.Round(value)), int64(math.Round(value))})
		} else if strings.TrimSpace(lines.Text()) != "" {
			answers = nil
		}
	}
	if len(answers) < count {
		return nil
	}
	return answers[len(answers)-count:]
}

// contradicts reports whether one outcome's bound is above the other's value.
func (o outcome) contradicts(other outcome) bool {
	for i := range min(len(o.answers), len(other.answers)) {
		if a, b := o.answers[i], other.answers[i]; a.Bound > b.Value || b.Bound > a.Value {
			return true
		}
	}
	return false
}
