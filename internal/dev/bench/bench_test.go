//go:build unix

package main

import (
	"os/exec"
	"strings"
	"testing"
	"time"
)

func TestPeersAreCheckedAgainstKsum(t *testing.T) {
	b := bench{folder: t.TempDir(), seeds: 1, timeout: time.Minute}
	if output, err := exec.Command("go", "build", "-o", b.file("ksum"), "../../../cmd/ksum").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	for command, want := range map[string]string{
		`{ksum} solve {dat} -k {k} --format json | sed -n 's/^  "value": \(.*\),/\1.000/p'`: "×",
		"echo 12345678":             "disagrees",
		"echo 1; echo out of time.": "no answer",
	} {
		var table strings.Builder
		b.solvers = []solver{alone[0], {"peer", command}}
		if _, err := b.table(&table, suite{instances: sizes(12), tasks: []task{quarter}}); err != nil {
			table.WriteString(err.Error())
		}
		if !strings.Contains(table.String(), want) {
			t.Errorf("with the peer %q, want %q in:\n%s", command, want, table.String())
		}
	}
}
