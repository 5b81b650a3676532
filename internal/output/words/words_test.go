package words

import "testing"

func TestGapIsRoundedUp(t *testing.T) {
	for gap, want := range map[float64]string{0: "0%", 0.12301: "13%", 0.000010001: "0.0011%"} {
		if got := percent(gap); got != want {
			t.Errorf("%g is shown as %s, want %s", gap, got, want)
		}
	}
}
