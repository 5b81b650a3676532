package cli

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestHelpAndTablesFit(t *testing.T) {
	t.Setenv("COLUMNS", "")
	const orders = " ../../examples/orders.xlsx --start 2027-12-20 --hours 8-12"
	for _, line := range []string{"--help", "solve -h", "why -h", "frontier -h", "evaluate -h", "explain -h", "export -h", "generate -h", "serve -h",
		"solve" + orders, "explain" + orders, "frontier --orders" + orders,
		"solve --where Machine=Mill --family-column Family --changeovers Changeovers --weights High=3,Normal=2,Low=1" + orders} {
		stdout, stderr, code := run(t, strings.Fields(line)...)
		if code != 0 {
			t.Fatal(line, stderr)
		}
		for row := range strings.SplitSeq(stdout, "\n") {
			isSentence := strings.Contains(line, orders) && !strings.Contains(row, "  ") && !strings.Contains(row, "WO-")
			if utf8.RuneCountInString(row) > usualWidth && !isSentence {
				t.Errorf("ksum %s: too wide: %s", line, row)
			}
		}
	}
}

func TestSuggestionsAndVersion(t *testing.T) {
	for line, want := range map[string]string{"solve x --objectve 1": "--objective?", "solve x -by 1": "--by?", "serve --adr 1": "--addr?", "solve x --time 1": "--time-limit?"} {
		if _, stderr, code := run(t, strings.Fields(line)...); code != exitBadUsage || !strings.Contains(stderr, "Did you mean "+want) {
			t.Errorf("ksum %s: %d, %s", line, code, stderr)
		}
	}
	if _, stderr, _ := run(t, "solve", "x", "--zebra"); strings.Contains(stderr, "Did you mean") {
		t.Error(stderr)
	}
	flag, _, _ := run(t, "--version")
	if command, _, _ := run(t, "version"); command != flag || flag == "" {
		t.Errorf("version gives %q, and --version %q", command, flag)
	}
}
