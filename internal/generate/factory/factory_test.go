package factory

import (
	"reflect"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/shop"
)

func TestARuleLeavesTheRestAlone(t *testing.T) {
	for _, layout := range Layouts {
		spec := Busy(layout, 40, 3)
		plain := spec.Problem()
		spec.Rules = []generate.Rule{generate.Weights, generate.Deadlines}
		if !reflect.DeepEqual(plain.Orders, spec.Problem().Orders) {
			t.Errorf("%s: weights and deadlines changed the orders", layout)
		}
		plain.Objective = ksum.Tardiness
		solution, err := shop.Solve(t.Context(), plain, ksum.Options{Algorithm: ksum.EDD})
		if err != nil || solution.Value <= 0 {
			t.Errorf("%s: a busy plant has the value %d (%v)", layout, solution.Value, err)
		}
	}
}

func TestTheRulesCanBeMet(t *testing.T) {
	for _, layout := range Layouts {
		for seed := range uint64(4) {
			spec := Busy(layout, 4, seed)
			spec.Rules = generate.Rules
			if _, err := shop.Solve(t.Context(), spec.Problem(), ksum.Options{}); err != nil {
				t.Errorf("%s, seed %d: %v", layout, seed, err)
			}
		}
	}
}
