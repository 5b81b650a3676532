package generate

import (
	"reflect"
	"slices"
	"testing"
)

func TestAShopCanMeetItsRules(t *testing.T) {
	for seed, n := range []int{1, 2, 3, 10, 50, 1000, 100_000} {
		shop := Shop{Spec: Hard(n, uint64(seed)), Rules: Rules, Matrix: seed%2 == 0}
		in, valid := shop.Make()
		if len(valid) != n || !in.Obeys(valid) || !in.Fits() {
			t.Errorf("the hidden order of %d jobs breaks a rule", n)
		}
		if n >= 50 && in.Obeys(in.Given()) {
			t.Errorf("the rules of %d jobs ask nothing of their order", n)
		}
		if again, _ := shop.Make(); !reflect.DeepEqual(in, again) || !slices.Equal(in.Jobs, shop.Spec.Make()) {
			t.Errorf("%d jobs are not the same each time, or not those of the plain instance", n)
		}
	}
}
