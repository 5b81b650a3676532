package plant

import "testing"

func TestDoubtfulPair(t *testing.T) {
	for list, want := range map[string]bool{
		"Weld=1,Wled=1":         true,
		"Lathe=2,lahte=1":       true,
		"Mil 1=1,Mill 1=1":      true,
		"Grinder=1,Grindder=1":  true,
		"Mill=3,Fill=1,Drill=1": false,
		"Press=1,PressA=1":      false,
		"Line AB=1,Line BA=1":   false,
		"Oven 12=1,Oven 21=1":   false,
	} {
		p, err := Inline(list)
		if err != nil {
			t.Fatal(err)
		}
		if a, b, found := p.doubtfulPair(); found != want {
			t.Errorf("%s gives %q and %q, want a pair: %v", list, a, b, want)
		}
	}
}
