package web

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// A tab is the page in a real browser.
type tab struct {
	testing.TB
	ctx    context.Context
	folder string // for uploads and downloads
}

func openPage(t testing.TB) tab {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" {
		t.Skip("no Chromium is installed (Debian: chromium)")
	}
	_, url := start(t, roomy)
	p := tab{TB: t, folder: t.TempDir()}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	// chromedp turns the sandbox off by itself for root, and only for root.
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))...)
	t.Cleanup(cancel)
	p.ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	p.do(chromedp.EmulateViewport(1366, 768), chromedp.Navigate(url))
	if _, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: p.folder}); err != nil {
		t.Fatal(err)
	}
	p.watchFaults()
	t.Cleanup(p.checkFaults)
	return p
}

func (p tab) watchFaults() {
	evaluateIn[bool](p, `window.faults = [];
		for (const type of ["error", "unhandledrejection", "securitypolicyviolation"]) addEventListener(type, (e) => faults.push(type + (e.message ?? e.reason ?? e.blockedURI)));
		true`)
}

func (p tab) checkFaults() {
	if faults := evaluateIn[[]string](p, "faults"); len(faults) > 0 {
		p.Errorf("the page reported %v", faults)
	}
}

// reload waits until the browser has stored the work, which a user could not outrun.
func (p tab) reload() {
	p.checkFaults()
	evaluateIn[bool](p, `new Promise((done) => {
		indexedDB.open("ksum").onsuccess = ({ target }) => { target.result.transaction("work").objectStore("work").count().onsuccess = () => done(true) };
	})`)
	p.do(chromedp.Reload())
	p.watchFaults()
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

func evaluateIn[T any](p tab, script string) T {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		p.Fatal(err)
	}
	return value
}

func (p tab) text(selector string) string {
	return evaluateIn[string](p, fmt.Sprintf(`document.querySelector(%q)?.textContent ?? ""`, selector))
}

func (p tab) eventually(what string, holds func() bool) {
	p.Helper()
	for began := time.Now(); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Since(began) > time.Minute {
			p.Fatalf("gave up waiting for %s; the page says:\n%s", what, evaluateIn[string](p, "document.body.innerText"))
		}
	}
}

func (p tab) await(selector, text string) {
	p.Helper()
	p.eventually(text+" in "+selector, func() bool { return strings.Contains(p.text(selector), text) })
}

func (p tab) set(name, value string) {
	evaluateIn[bool](p, fmt.Sprintf(`{ const c = document.querySelector("[name=%s]"); c.value = %q; c.dispatchEvent(new Event("change")) }`, name, value))
}

func (p tab) upload(name, content string) { p.choose("#file", name, content) }

func (p tab) choose(chooser, name, content string) {
	path := filepath.Join(p.folder, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		p.Fatal(err)
	}
	p.do(chromedp.SetUploadFiles(chooser, []string{path}))
}

func (p tab) download(button, name string) (content []byte) {
	p.click("button", button)
	p.eventually("the download", func() bool {
		content, _ = os.ReadFile(filepath.Join(p.folder, name))
		return len(content) > 0
	})
	return content
}

func (p tab) holds(script string) bool { return evaluateIn[bool](p, "Boolean("+script+")") }

// settle waits for the plan, or the refusal, that follows the last step.
func (p tab) settle() {
	p.Helper()
	p.eventually("the page to settle", func() bool { return p.holds(`!document.body.matches(".empty, .busy")`) })
}

// middle scrolls to the first element that matches and has the text, and gives its place.
func (p tab) middle(selector, text string) (x, y float64) {
	p.Helper()
	var at []float64
	p.eventually(text+" in "+selector, func() bool {
		at = evaluateIn[[]float64](p, fmt.Sprintf(`(async () => {
			const find = () => [...document.querySelectorAll(%q)].find((e) => e.textContent.includes(%q) && e.checkVisibility() && !e.closest("[inert]"));
			find()?.scrollIntoView({ block: "nearest", inline: "nearest" });
			await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
			const box = find()?.getBoundingClientRect();
			return box ? [box.x + box.width / 2, box.y + box.height / 2] : [];
		})()`, selector, text))
		return len(at) > 0
	})
	return at[0], at[1]
}

func (p tab) click(selector, text string) {
	p.Helper()
	p.do(chromedp.MouseClickXY(p.middle(selector, text)))
}

// press is click for a step that plans again.
func (p tab) press(selector, text string) {
	p.Helper()
	p.click(selector, text)
	p.settle()
}

func (p tab) drag(from, to string) {
	p.middle(to, "")
	x, fromY := p.middle(from, "")
	_, toY := p.middle(to, "")
	p.dragTo(x, fromY, x, toY)
}

func (p tab) dragTo(x, y, toX, toY float64) {
	left := chromedp.ButtonLeft
	p.do(chromedp.MouseEvent("mousePressed", x, y, left), chromedp.MouseEvent("mouseMoved", toX, toY, left), chromedp.MouseEvent("mouseReleased", toX, toY, left))
	p.settle()
}

// inRow selects a cell of the grid, by its row in the file and its column's key.
func inRow(row int, key string) string { return fmt.Sprintf(`#grid [data-row="%d"] .%s`, row, key) }

// order lists the rows that the grid has drawn.
func (p tab) order() []int {
	return evaluateIn[[]int](p, `[...document.querySelectorAll("#grid tbody tr")].map((row) => Number(row.dataset.row))`)
}

func (p tab) useScheme(scheme string) {
	features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	if _, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}); err != nil {
		p.Fatal(err)
	}
}

// checkAccess runs axe-core in both colour schemes, if npm ci has installed it.
func (p tab) checkAccess(state string) {
	p.Helper()
	axe, err := os.ReadFile("../../.ci/node_modules/axe-core/axe.min.js")
	if err != nil {
		p.Log("axe-core is not installed (npm ci --prefix .ci), so it has not checked", state)
		return
	}
	if !p.holds("window.axe") {
		evaluateIn[bool](p, string(axe)+";true")
	}
	for _, scheme := range []string{"dark", "light"} {
		p.useScheme(scheme)
		for _, found := range evaluateIn[[]string](p, `axe.run({ preload: false }).then(({ violations }) => violations.map((v) => v.id + ": " + v.nodes[0].html + v.nodes[0].failureSummary))`) {
			p.Errorf("%s, %s: %s", state, scheme, found)
		}
	}
}

// ksum runs a command line of the page's, in the folder of its downloads.
func (p tab) ksum(line string) []byte {
	p.Helper()
	command := exec.Command("sh", "-c", `go build -C "$SOURCE" -o "$PWD" ./cmd/ksum && ./`+line)
	source, _ := filepath.Abs("../..")
	var notes strings.Builder
	command.Dir, command.Stderr = p.folder, &notes
	command.Env = append(command.Environ(), "SOURCE="+source)
	output, err := command.Output()
	if err != nil {
		p.Fatalf("%s: %v: %s", line, err, &notes)
	}
	return output
}

func (p tab) paste(cells string) {
	evaluateIn[bool](p, fmt.Sprintf(`{ const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", %q);
		document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true })) }`, cells))
}
