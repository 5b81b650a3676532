package queue

import (
	"math/rand/v2"
	"testing"
)

func TestJobsLeaveByKeyAndThenByNumber(t *testing.T) {
	var q Queue
	for _, job := range rand.New(rand.NewPCG(1, 1)).Perm(100) {
		q.Push(int64(job/10), int32(job))
	}
	for want := range int32(100) {
		if got := q.Pop(); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}
