package steer

import (
	"strings"
	"testing"
)

func TestAPanelSwitchesCountsAndStops(t *testing.T) {
	on, off := NewPolicy("on", "it pays"), NewPolicy("off", "it does not")
	if none := From(t.Context()); !none.Uses(off) {
		t.Error("a policy is off without a panel")
	}
	panel := NewPanel(Named("off"))
	ctx := panel.StopAt(With(t.Context(), panel), 10)
	if !From(ctx).Uses(on) || From(ctx).Uses(off) {
		t.Error("the switches are wrong")
	}
	for _, stopped := range []bool{false, true} {
		panel.Spend(6)
		panel.Add(Stage{Name: "beam", Runs: 1, Lowered: 4})
		if (ctx.Err() != nil) != stopped {
			t.Errorf("after the work %d the context has %v", panel.Work(), ctx.Err())
		}
	}
	panel.Round(3, 200, 150, 1)
	var out strings.Builder
	_ = panel.Write(&out)
	text := strings.Join(strings.Fields(out.String()), " ")
	for _, want := range []string{"3 200 150 25.00% 1", "beam 2 0.000 8 0", "on 1 it pays Work: 12"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %q", want, text)
		}
	}
}
