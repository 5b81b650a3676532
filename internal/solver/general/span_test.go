package general

import "testing"

func TestBranchingPutsEachEndInOneBranch(t *testing.T) {
	for cut := int64(3); cut < 9; cut++ {
		early := &span{earliest: []int64{3}, latest: []int64{9}}
		late := early.branch(0, cut)
		if early.earliest[0] != 3 || early.latest[0] != cut || late.earliest[0] != cut+1 || late.latest[0] != 9 {
			t.Errorf("3..9 branched at %d gives %v..%v and %v..%v", cut, early.earliest, early.latest, late.earliest, late.latest)
		}
	}
}
