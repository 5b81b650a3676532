package compat

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestCommands(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) { r.replay(t, "commands.txtar", r.answer) })
}

// answer runs a command line, which may end in "< FILE", in "-o FILE", or in
// "NEW/FILE" for a second file that the command writes.
func (r release) answer(t *testing.T, words []string) object {
	words = slices.Clone(words)
	var stdin []byte
	var written, second string
	var err error
	if n := len(words); n > 2 && words[n-2] == "<" {
		stdin, err = os.ReadFile(r.path("input", words[n-1]))
		check(t, err)
		words = words[:n-2]
	} else if n > 2 && words[n-2] == "-o" {
		written = filepath.Join(t.TempDir(), words[n-1])
		words[n-1] = written
	} else if strings.HasPrefix(words[n-1], "NEW/") {
		second = filepath.Join(t.TempDir(), filepath.Base(words[n-1]))
		words[n-1] = second
	}
	cmd := r.command(t, words...)
	cmd.Stdin = bytes.NewReader(stdin)
	out, exit := output(t, cmd)
	if written != "" && exit == 0 {
		out, err = os.ReadFile(written)
		check(t, err)
	}
	found := decode(t, out)
	found["exit"] = exit
	if second != "" && exit == 0 {
		content, err := os.ReadFile(second)
		check(t, err)
		found["second"] = decode(t, content)
	}
	return found
}

// succeed is answer for a command that must not fail.
func (r release) succeed(t *testing.T, words ...[]string) object {
	t.Helper()
	line := slices.Concat(words...)
	found := r.answer(t, line)
	if found["exit"] != 0 {
		t.Fatalf("%q: exit code %v", line, found["exit"])
	}
	return found
}
