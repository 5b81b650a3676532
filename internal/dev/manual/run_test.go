package manual

import (
	"context"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ksum/ksum/internal/cli"
	"github.com/ksum/ksum/internal/web"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"ksum": func() { os.Exit(cli.Main(os.Args[1:])) }})
}

const root = "../../.."

// prelude keeps searches short, and makes an error of the server one of curl. Whatever address a
// page gives, curl connects to the test's server.
const prelude = `set -o pipefail
ksum() {
  case $1 in
    solve|why|frontier|evaluate|explain) command ksum "$1" --time-limit 5s "${@:2}" ;;
    serve) command ksum "$@" --help ;;
    *) command ksum "$@" ;;
  esac
}
curl() { command curl --disable --silent --show-error --fail-with-body --noproxy '*' --connect-to "::$SERVER" "$@"; }
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// serve returns the address of a server that lasts as long as the test.
func serve(t *testing.T) string {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	ctx, stop := context.WithCancel(context.Background())
	done := make(chan error)
	go func() {
		done <- web.Serve(ctx, listener, web.Config{Host: "127.0.0.1", TimeLimit: 5 * time.Second, MemoryLimit: 1 << 30})
	}()
	t.Cleanup(func() {
		stop()
		if err := <-done; err != nil {
			t.Error(err)
		}
	})
	return listener.Addr().String()
}

func newFolder(t *testing.T) string {
	folder, examples := t.TempDir(), os.DirFS(root+"/examples")
	must(0, os.CopyFS(folder, examples))
	must(0, os.CopyFS(filepath.Join(folder, "examples"), examples))
	must(0, os.Link(filepath.Join(folder, "orders.xlsx"), filepath.Join(folder, "export.xlsx")))
	return folder
}

// csvName matches a file with no folder. It has the flag too, if the file is written and not read.
var csvName = regexp.MustCompile(`(-o|--output|>)?[ @=]([\w-]+\.csv)\b`)

func (b block) writeFiles(folder string) {
	var names []string
	for _, c := range b.commands {
		for _, match := range csvName.FindAllStringSubmatch(c.text, -1) {
			name := match[2]
			if slices.Contains(names, name) {
				continue
			}
			names = append(names, name)
			if match[1] == "" && len(b.files) > 0 {
				must(0, os.WriteFile(filepath.Join(folder, name), []byte(b.files[0]), 0o666))
				b.files = b.files[1:]
			}
		}
	}
}

func (c command) run(folder, server string) (output []byte, err error) {
	shell := exec.Command("bash", "-c", prelude+c.text)
	shell.Dir, shell.Env = folder, append(os.Environ(), "SERVER="+server, "TZ=UTC")
	return shell.CombinedOutput()
}

func needBash(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip(err)
	}
}

func hasCurl() bool {
	_, err := exec.LookPath("curl")
	return err == nil
}

func TestTheCommandsOfTheManualWork(t *testing.T) {
	needBash(t)
	server, count := serve(t), 0
	for _, path := range append(must(filepath.Glob(root+"/docs/*.md")), root+"/README.md") {
		folder := newFolder(t)
		for _, b := range blocksOf(string(must(os.ReadFile(path)))) {
			b.writeFiles(folder)
			for _, c := range b.commands {
				if strings.HasPrefix(c.text, "curl") && !hasCurl() {
					t.Log("skipped:", c.text)
					continue
				}
				count++
				if output, err := c.run(folder, server); err != nil {
					t.Errorf("%s:%d: %s\n%v: %.600s", strings.TrimPrefix(path, root+"/"), c.line, c.text, err, output)
				}
			}
		}
	}
	if count == 0 {
		t.Error("no commands were found")
	}
	t.Log(count, "commands")
}

func TestABadCommandFails(t *testing.T) {
	needBash(t)
	folder, server := newFolder(t), serve(t)
	bad := []string{"ksum solve missing.csv | cat", "ksum serve --no-such-flag"}
	if hasCurl() {
		bad = append(bad, "curl --data-binary @jobs.csv 'http://127.0.0.1:8321/api/v1/solve?k=many'")
	}
	for _, text := range bad {
		if _, err := (command{text: text}).run(folder, server); err == nil {
			t.Errorf("%s passes", text)
		}
	}
}
