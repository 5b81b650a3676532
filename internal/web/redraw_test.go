package web

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/generate"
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
