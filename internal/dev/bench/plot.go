//go:build unix

package main

import (
	"fmt"
	"html"
	"math"
	"strings"

	"github.com/ksum/ksum/internal/notice"
)

// growthPlot draws the time to a proof against n, both on logarithmic scales.
func growthPlot(rows []row) string {
	const left, right, top, bottom = 70.0, 610.0, 40.0, 300.0
	const lowest, highest = -2, 2 // powers of ten of seconds
	first, last := math.Log(float64(rows[0].spec.Jobs)), math.Log(float64(rows[len(rows)-1].spec.Jobs))
	x := func(r row) float64 {
		return left + (right-left)*(math.Log(float64(r.spec.Jobs))-first)/max(last-first, 1)
	}
	y := func(power float64) float64 { return bottom + (top-bottom)*(power-lowest)/(highest-lowest) }

	var svg strings.Builder
	svg.WriteString(`<svg xmlns="http://www.w3.org/2000/svg" width="650" height="350" font-family="sans-serif" font-size="12" fill="#1c2533">` +
		`<rect width="650" height="350" fill="#fff"/><text x="340" y="340" text-anchor="middle">jobs</text>` + "\n")
	for power := lowest; power <= highest; power++ {
		fmt.Fprintf(&svg, `<path d="M%g %gH%g" stroke="#dde2e9"/><text x="%g" y="%[2]g" dy="4" text-anchor="end">%[5]g s</text>`+"\n",
			left, y(float64(power)), right, left-8, math.Pow10(power))
	}
	for _, r := range rows {
		fmt.Fprintf(&svg, `<text x="%.1f" y="%g" text-anchor="middle">%s</text>`+"\n", x(r), bottom+20, notice.Number(r.spec.Jobs))
	}
	for i, c := range rows[0].cells {
		style := fmt.Sprintf(`fill="none" stroke-width="2.5" stroke="%s" stroke-dasharray="%s"`,
			[]string{"#2560ab", "#d2401e", "#1c7a45"}[i%3], []string{"none", "7 4", "2 3"}[i%3])
		var points string
		for _, r := range rows {
			if r.cells[i].proved() {
				points += fmt.Sprintf("%.1f,%.1f ", x(r), y(math.Log10(r.cells[i].time().Seconds())))
			}
		}
		fmt.Fprintf(&svg, `<polyline points="%s" %s/><path d="M%d 18h28" %[2]s/><text x="%[4]d" y="22">%s</text>`+"\n",
			points, style, 70+180*i, 104+180*i, html.EscapeString(c.name))
	}
	return svg.String() + "</svg>\n"
}
