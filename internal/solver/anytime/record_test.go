package anytime

import (
	"math/rand/v2"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
)

// A fork fills the orders that it has given up with new ones, which must not touch any that it keeps.
func TestEachKeptOrderStillHasItsValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range oracle.Rounds(200) {
		in := oracle.RandomUpTo(random, 12, 20)
		in.First = nil
		record := NewRecord(in, true, limit.NewAccount(1<<20))
		for range 3 {
			fork := record.Fork()
			for range 30 {
				fork.Offer(append(fork.Blank(), random.Perm(len(in.Jobs))...))
			}
			record.Merge(fork)
		}
		for i, value := range record.Values {
			if got := oracle.Values(in, record.Order(i))[i]; got != value {
				t.Fatalf("%v: the order for k = %d has the value %d, not %d", in.Jobs, i+1, got, value)
			}
		}
	}
}
