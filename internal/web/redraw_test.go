package web

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/generate/factory"
)

// timeRedraws times each step, a script, to the frame after a new plan is drawn.
func timeRedraws(b *testing.B, p tab, step func(i int) string) {
	p.click("h1", "") // a tab that was never clicked has no focus, and sends no events for it
	var times []float64
	for i := 0; b.Loop(); i++ {
		times = append(times, evaluateIn[float64](p, `new Promise((done, fail) => {
			const began = performance.now();
			setTimeout(() => fail(new Error("no plan was drawn: " + document.body.innerText.slice(0, 500))), 10000);
			new MutationObserver((_, observer) => {
				observer.disconnect();
				requestAnimationFrame(() => setTimeout(() => done(performance.now() - began)));
			}).observe(document.querySelector("#verdict"), { childList: true });
			`+step(i)+`
		})`))
	}
	reportTimes(b, times)
}

func reportTimes(b *testing.B, times []float64) {
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2], "median-ms")
	b.ReportMetric(times[len(times)*95/100], "p95-ms")
	b.ReportMetric(times[len(times)-1], "worst-ms")
}

// editingDurations makes one of the first jobs in the grid longer by 1.
func editingDurations(i int) string {
	return fmt.Sprintf(`const cell = document.querySelectorAll("#grid tbody .own-1")[%d];
		const enter = () => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
		cell.focus();
		enter();
		cell.firstChild.value++;
		enter();`, i%10)
}

func BenchmarkMovingK(b *testing.B) {
	p := openPage(b)
	p.upload("jobs.csv", hardFile(200))
	p.await("#choices", "late")
	timeRedraws(b, p, func(i int) string {
		return fmt.Sprintf(`const slider = document.querySelector("#k"); slider.value = %d; slider.dispatchEvent(new Event("input"));`, i*37%200+1)
	})
}

func BenchmarkEditing(b *testing.B) {
	for _, n := range []int{200, 5000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := openPage(b)
			p.upload("jobs.csv", hardFile(n))
			p.settle()
			timeRedraws(b, p, editingDurations)
		})
	}
}

// ruledFile is hardFile with weights, release dates and families.
func ruledFile(n int) string {
	var text strings.Builder
	text.WriteString("id,p,d,w (rule),r (rule),family (rule)\n")
	for j, job := range generate.Hard(n, 1).Make() {
		fmt.Fprintf(&text, "J%d,%d,%d,%d,%d,F%d\n", j+1, job.Duration, job.Due, j*7%10+1, j*131%(10*n), j%6)
	}
	return text.String()
}

// BenchmarkEditingWithRules times the first valid plan of a search that goes on.
func BenchmarkEditingWithRules(b *testing.B) {
	p := openPage(b)
	p.upload("jobs.csv", ruledFile(200))
	p.await("#reason", "changeovers")
	p.set("changeover", "20")
	p.await("#command", "--changeover 20")
	timeRedraws(b, p, editingDurations)
}

// routedFile makes a row for each step of so many orders, with the settings that read them.
func routedFile(orders int) (string, url.Values) {
	var text strings.Builder
	text.WriteString("order,step,centre,p,d\n")
	for j, order := range factory.Busy(factory.Routes, orders, 1).Problem().Orders {
		for i, step := range order.Steps {
			fmt.Fprintf(&text, "O%d,%d,%s,%d,%d\n", j+1, i+1, factory.Routes.CentreOf(step).Name, step.Modes[0].Duration, order.Due)
		}
	}
	var machines []string
	for _, centre := range factory.Routes.Centres() {
		machines = append(machines, fmt.Sprintf("%s=%d", centre.Name, centre.Machines))
	}
	return text.String(), url.Values{"order-column": {"order"}, "step-column": {"step"}, "machine-column": {"centre"}, "machines": {strings.Join(machines, ",")}}
}

// BenchmarkALargeShop has 500 orders with about 1,700 steps. Each search goes on past the plan that is timed.
func BenchmarkALargeShop(b *testing.B) {
	steps, settings := routedFile(500)
	open := func(b *testing.B) tab {
		p := openPage(b)
		p.choose("#settings-file", "shop.toml", get(b, p, "/api/v1/settings?objective=tardiness&"+settings.Encode()))
		p.await("#told", "shop.toml")
		p.upload("steps.csv", steps)
		p.await("#verdict", "of 500 orders")
		p.click("#list-steps", "")
		return p
	}
	b.Run("FirstPlan", func(b *testing.B) {
		p := open(b)
		// The last file is forgotten, so that it leaves no plan to start from.
		timeRedraws(b, p, func(int) string {
			evaluateIn[bool](p, `import("./work.js").then(({ amend }) => (amend({ file: undefined }), true))`)
			return fmt.Sprintf(`const clipboardData = new DataTransfer();
				clipboardData.setData("text/plain", %q);
				document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));`, steps)
		})
	})
	b.Run("Edit", func(b *testing.B) {
		timeRedraws(b, open(b), func(i int) string { return strings.Replace(editingDurations(i), "own-1", "own-3", 1) })
	})
	for name, view := range map[string]string{"ScrollList": "#grid", "ScrollTimeline": "#timeline .scroll"} {
		b.Run(name, func(b *testing.B) {
			p := open(b)
			p.press("#stop", "")
			for range 3 {
				p.click("#zoom-in", "")
			}
			p.middle(view, "")
			timeFrames(b, p, view)
		})
	}
}

func get(t testing.TB, p tab, path string) string {
	_, text := ask(t, "GET", evaluateIn[string](p, "location.origin")+path, "")
	return text
}

// timeFrames scrolls an element a little in each frame. At 60 frames a second, none can take under 16.7 ms.
func timeFrames(b *testing.B, p tab, selector string) {
	var times []float64
	for b.Loop() {
		times = append(times, evaluateIn[[]float64](p, fmt.Sprintf(`(async () => {
			const view = document.querySelector(%q), frame = () => new Promise(requestAnimationFrame), times = [];
			for (let i = 0, last = await frame(); i < 60; i++) {
				view.scrollTo(view.id === "grid" ? { top: 90 * i } : { left: 90 * i });
				const now = await frame();
				times.push(now - last);
				last = now;
			}
			return times;
		})()`, selector))...)
	}
	reportTimes(b, times)
}
