package cell

import (
	"strings"
	"testing"
)

func TestSame(t *testing.T) {
	for pair, want := range map[string]bool{
		"Dark Red|dark\u00a0red":  true,
		"Dark  Red|Dark Red":      true,
		"Gr\u00fcn|Gru\u0308n":    true,
		"Ｍ１|m1":                   true,
		"Pre\u00adss\u200b|Press": true,
		"12.0|12":                 true,
		"Grün|Grun":               false,
		"007|7":                   false,
		"M 1|M1":                  false,
	} {
		if a, b, _ := strings.Cut(pair, "|"); Same(a, b) != want {
			t.Errorf("%q and %q: want %v", a, b, want)
		}
	}
}

func TestNearMiss(t *testing.T) {
	for list, want := range map[string]bool{
		"Weld,Wled":                true,
		"Lathe,lahte":              true,
		"Mil 1,Mill 1":             true,
		"Grinder,Grindder":         true,
		"Press.,Press":             true,
		"M 1,M1":                   true,
		"<b>hinge</b>&nbsp;,hinge": true,
		"hinge\nsee drawing,hinge": true,
		"007,7":                    true,
		"Grün,Grun":                true,
		"Mill,Fill,Drill":          false,
		"Press,PressA":             false,
		"Line AB,Line BA":          false,
		"Oven 12,Oven 21":          false,
		"1-12,11-2,112":            false,
		"1.5,15":                   false,
		"Mill,MILL":                false,
	} {
		if a, b, found := NearMiss(strings.Split(list, ",")); found != want {
			t.Errorf("%s gives %q and %q, want a pair: %v", list, a, b, want)
		}
	}
}
