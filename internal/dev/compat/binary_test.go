package compat

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"
)

const root = "../../.."

var (
	binaryFlag = flag.String("binary", "", "absolute path of a ksum to run in place of a fresh build")
	buildDir   string
)

func TestMain(m *testing.M) {
	m.Run()
	os.RemoveAll(buildDir)
}

var binary = sync.OnceValues(func() (path string, err error) {
	if *binaryFlag != "" {
		return *binaryFlag, nil
	}
	// go test reuses a pass until something that the test itself opened changes.
	err = filepath.WalkDir(root, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules") {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		return "", err
	}
	if buildDir, err = os.MkdirTemp("", "ksum-compat"); err != nil {
		return "", err
	}
	path = filepath.Join(buildDir, "ksum")
	if out, err := exec.Command("go", "build", "-C", root, "-buildvcs=false", "-o", path, "./cmd/ksum").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w: %s", err, out)
	}
	return path, nil
})

// command prepares a run of ksum among the release's input files.
func (r release) command(t *testing.T, arguments ...string) *exec.Cmd {
	path, err := binary()
	check(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, path, arguments...)
	cmd.Dir = r.path("input")
	// Not UTC, so that a changed default for --timezone shows.
	cmd.Env = append(os.Environ(), "TZ=America/New_York")
	return cmd
}

func (r release) run(t *testing.T, arguments ...string) (stdout []byte, exit int) {
	return output(t, r.command(t, arguments...))
}

func output(t *testing.T, cmd *exec.Cmd) (stdout []byte, exit int) {
	stdout, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		return stdout, failed.ExitCode()
	}
	check(t, err)
	return stdout, 0
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
