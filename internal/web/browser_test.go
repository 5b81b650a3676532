package web

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"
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
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	// chromedp turns the sandbox off by itself for root, and only for root.
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))...)
	t.Cleanup(cancel)
	p.ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	p.do(chromedp.EmulateViewport(1400, 900), chromedp.Navigate(url))
	if _, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: p.folder}); err != nil {
		t.Fatal(err)
	}
	evaluateIn[bool](p, `window.faults = [];
		for (const type of ["error", "unhandledrejection", "securitypolicyviolation"]) addEventListener(type, (e) => faults.push(type + (e.message ?? e.reason ?? e.blockedURI)));
		true`)
	t.Cleanup(func() {
		if faults := evaluateIn[[]string](p, "faults"); len(faults) > 0 {
			t.Errorf("the page reported %v", faults)
		}
	})
	return p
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

func (p tab) download(format, name string) (content []byte) {
	p.do(chromedp.Click(`[data-format=` + format + `]`))
	p.eventually("the download", func() bool {
		content, _ = os.ReadFile(filepath.Join(p.folder, name))
		return len(content) > 0
	})
	return content
}

func TestPlanningInABrowser(t *testing.T) {
	p := openPage(t)
	orders := excelize.NewFile()
	due := func(day int) time.Time { return time.Date(2026, 10, day, 0, 0, 0, 0, time.UTC) }
	for i, row := range [][]any{
		{"Order", "Hours", "Wanted"}, {"<b>x</b>", 14, due(5)}, {"=B1", 3, due(6)}, {"Shaft", 4.5, due(6)}, {"Hub", 6, due(6)}, {"Pin", 2, due(7)},
	} {
		orders.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row)
	}
	content, _ := orders.WriteToBuffer()
	p.upload("orders.xlsx", content.String())

	p.await(`[data-setting="due-column"] .error`, "No column looks like the due date")
	p.set("due-column", "Wanted")
	p.await(".verdict.proved", "worst tardiness")
	p.set("hours", "whenever")
	p.await(`[data-setting="hours"] .error`, "not working hours")
	p.set("hours", "Mon-Fri 08:00-16:00")
	p.set("start", "2026-10-05T08:00")
	p.await("#command", "2026-10-05 08:00")

	p.do(chromedp.Focus("#k"), chromedp.KeyEvent(kb.ArrowRight), chromedp.KeyEvent(kb.ArrowRight))
	p.await(".verdict.proved", "3 largest")
	p.await("#plan .jobs tbody", "Pin")
	p.do(chromedp.Focus(`#plan [data-id="<b>x</b>"]`), chromedp.KeyEvent(kb.Enter))
	p.await("#command", "--first '<b>x</b>'")
	// Pinned, it is 6 hours late. Then 1, 5.5 and 11.5 for those due on Tuesday, and 5.5.
	p.await(".verdict.proved", ": 23 working hours")
	p.await("#announcement", ": 23 working hours")
	p.await("#curve", "Best for each k")
	for _, selector := range []string{"#pins", "#plan .jobs", "#plan .chart"} {
		p.await(selector, "<b>x</b>")
	}
	if evaluateIn[bool](p, `document.querySelector("b") !== null || document.activeElement.textContent !== "Unpin"`) {
		t.Error("an id became markup, or the keyboard's place was lost")
	}

	command := exec.Command("sh", "-c", "go build -C \"$SOURCE\" -o \"$PWD\" ./cmd/ksum && ./"+p.text("#command")+" -o command.xlsx")
	source, _ := filepath.Abs("../..")
	command.Dir = p.folder
	command.Env = append(command.Environ(), "SOURCE="+source)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	p.download("xlsx", "orders-plan.xlsx")
	var sheets [2][][]string
	for i, name := range []string{"orders-plan.xlsx", "command.xlsx"} {
		file, err := excelize.OpenFile(filepath.Join(p.folder, name))
		if err != nil {
			t.Fatal(err)
		}
		sheets[i], _ = file.GetRows("Plan")
	}
	if len(sheets[0]) != 6 || sheets[0][1][0] != "<b>x</b>" || !slices.EqualFunc(sheets[0], sheets[1], slices.Equal) {
		t.Errorf("the page gave\n%v\nand its command\n%v", sheets[0], sheets[1])
	}
	if report := string(p.download("html", "orders-plan.html")); strings.Contains(report, "<b>") || !strings.Contains(report, "23 working hours") {
		t.Error("the report has an id as markup, or another value")
	}

	p.do(chromedp.EmulateViewport(380, 800))
	if evaluateIn[bool](p, "document.documentElement.scrollWidth > 380") {
		t.Error("the page is too wide for a narrow window")
	}
}

func TestPastingAndTheExampleInABrowser(t *testing.T) {
	p := openPage(t)
	evaluateIn[bool](p, `{ const clipboardData = new DataTransfer();
		clipboardData.setData("text/plain", "Job\tDuration\tDue\nA\t2\t1\n");
		document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true })) }`)
	p.await(".verdict.proved", "of 1 job: 1,")
	p.do(chromedp.Click("#example"))
	p.await(".verdict.proved", "3 largest tardinesses of 18 jobs")
}

func TestRulesInABrowser(t *testing.T) {
	p := openPage(t)
	p.upload("paint.csv", "Job,Duration,Due,Priority,Colour\nA,1,1,Low,<b>red\nB,1,1,High,blue\n")
	p.await("#rule-notes", "2 notes")
	p.do(chromedp.Click("#rules summary"))
	p.set("weight-column", "Priority")
	p.await(`[data-setting="weights"] .error`, "is not a weight")
	p.set("weights", "High=5,Low=1.5")
	p.await(".verdict.proved", "worst weighted tardiness of 2 jobs: 1.5,")
	p.set("family-column", "Colour")
	p.await("#changeovers .error", "need the time that a changeover takes")
	p.set("changeover", "2")
	p.await(".verdict.proved", ": 4.5,")

	evaluateIn[bool](p, `{ const menu = document.querySelector("#changeover-source"); menu.value = "file"; menu.dispatchEvent(new Event("change")) }`)
	p.choose("#changeover-file", "times.csv", "from,to,time\nblue,<b>red,3\n<b>red,blue,9\n")
	p.await(".verdict.proved", ": 6,")
	p.await("#command", "--family-column Colour --changeovers times.csv")
	p.await("#curve", "Average weighted tardiness")
	p.await("#plan .jobs", "<b>red")
	p.set("promise", "A,B")
	p.await("#reason", "cannot both be kept")
}

// BenchmarkMovingK times the slider's event to the frame after the new plan is drawn.
func BenchmarkMovingK(b *testing.B) {
	p := openPage(b)
	p.upload("jobs.csv", hardFile(200))
	p.await("#curve", "Best for each k")
	var times []float64
	for k := 0; b.Loop(); k = (k + 37) % 200 {
		times = append(times, evaluateIn[float64](p, fmt.Sprintf(`new Promise((done) => {
			const slider = document.querySelector("#k"), began = performance.now();
			new MutationObserver((_, observer) => {
				observer.disconnect();
				requestAnimationFrame(() => setTimeout(() => done(performance.now() - began)));
			}).observe(document.querySelector("#plan"), { childList: true });
			slider.value = %d;
			slider.dispatchEvent(new Event("input"));
		})`, k+1)))
	}
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2], "median-ms")
	b.ReportMetric(times[len(times)*95/100], "p95-ms")
	b.ReportMetric(times[len(times)-1], "worst-ms")
}
