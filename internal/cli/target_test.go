//go:build unix

package cli

import (
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// expectFolder checks the names in the working folder, and what each reads as.
func expectFolder(t *testing.T, want map[string]string) {
	t.Helper()
	entries, _ := os.ReadDir(".")
	for _, entry := range entries {
		if got, _ := os.ReadFile(entry.Name()); len(entries) != len(want) || string(got) != want[entry.Name()] {
			t.Errorf("%s, one of %d, holds %q; want %q", entry.Name(), len(entries), got, want)
		}
	}
}

func TestWritingKeepsLinksAndModes(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("shared", []byte("old"), 0o600), os.Chmod("shared", 0o666), os.Symlink("shared", "soft"), os.Symlink("new", "dangling"),
		os.WriteFile("first", []byte("old and long"), 0o600), os.Link("first", "second"))
	must(t, writeTo("soft", "a"), writeTo("dangling", "b"), writeTo("second", "c"))
	expectFolder(t, map[string]string{"shared": "a", "soft": "a", "new": "b", "dangling": "b", "first": "c", "second": "c"})
	if info, _ := os.Stat("shared"); info.Mode() != 0o666 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestAFailedWriteChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("locked.csv", []byte("old"), 0o444), os.WriteFile("plan.csv", []byte("old"), 0o644))
	release := make(chan struct{})
	defer close(release)
	plan := &output{path: "plan.csv"}
	for want, err := range map[string]error{
		"Cannot write locked.csv: it is read-only": writeTo("locked.csv", "new"),
		"Cannot write plan.csv: no space left": plan.write(func(w io.Writer) error {
			return &fs.PathError{Op: "write", Path: w.(*os.File).Name(), Err: syscall.ENOSPC}
		}),
		"Cannot write plan.csv: ksum was stopped": plan.write(func(w io.Writer) error {
			io.WriteString(w, "half")
			syscall.Kill(os.Getpid(), syscall.SIGTERM)
			<-release
			return nil
		}),
	} {
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	expectFolder(t, map[string]string{"locked.csv": "old", "plan.csv": "old"})
}

func TestWritingThroughADescriptorAppends(t *testing.T) {
	for _, device := range []string{"/dev/stdout", "/dev/fd/3"} {
		name := filepath.Join(t.TempDir(), "log")
		must(t, os.WriteFile(name, []byte("before\n"), 0o644))
		log, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
		must(t, err)
		command := exec.Command("ksum", "solve", "../../examples/jobs.csv", "-o", device)
		if device == "/dev/stdout" {
			command.Stdout = log
		} else {
			command.ExtraFiles = []*os.File{log}
		}
		must(t, command.Run(), log.Close())
		if got, _ := os.ReadFile(name); !strings.HasPrefix(string(got), "before\n") || !strings.Contains(string(got), "Gearbox") {
			t.Errorf("after -o %s the log holds %q", device, got)
		}
	}
}
