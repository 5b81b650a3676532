package lawler

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/pwl"
)

// The account is far smaller than all the functions together.
func TestAHeapKeepsFunctionsApartAndUsesTheirRoomAgain(t *testing.T) {
	const bytes = 8 << 20
	random, account := rand.New(rand.NewPCG(1, 1)), limit.NewAccount(bytes)
	s := &store{memory: NewMemory(account)}
	h := heap{store: s, pieces: arena[pwl.Piece]{kind: pieceBlocks}}
	var live, want [8]pwl.Func
	for round := range int64(5000) {
		i := random.IntN(len(live))
		if !slices.Equal(live[i], want[i]) {
			t.Fatalf("in round %d, a function of %d pieces has changed", round, len(want[i]))
		}
		h.free(live[i])
		want[i] = slices.Repeat(pwl.Func{{Value: round}}, random.IntN(2*longestInBlock>>random.IntN(4)))
		var err error
		if live[i], err = h.clone(want[i]); err != nil {
			t.Fatalf("in round %d: %v", round, err)
		}
	}
	s.release()
	if s.memory.Release(); account.Left() != bytes {
		t.Errorf("%d of %d bytes came back", account.Left(), bytes)
	}
}
