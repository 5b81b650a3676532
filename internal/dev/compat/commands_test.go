package compat

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestCommands(t *testing.T) {
	eachRelease(t, func(t *testing.T, r release) { r.replay(t, "commands.txtar", r.answer) })
}

// answer runs a command line, which may end in "< FILE" or "-o FILE".
func (r release) answer(t *testing.T, words []string) object {
	words = slices.Clone(words)
	var stdin []byte
	var written string
	var err error
	if n := len(words); n > 2 && words[n-2] == "<" {
		stdin, err = os.ReadFile(r.path("input", words[n-1]))
		check(t, err)
		words = words[:n-2]
	} else if n > 2 && words[n-2] == "-o" {
		written = filepath.Join(t.TempDir(), words[n-1])
		words[n-1] = written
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
	return found
}
