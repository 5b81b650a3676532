// Package queue is a binary heap of jobs. container/heap would allocate for each
// of the millions of pushes.
package queue

// An Entry is a job with its key.
type Entry struct {
	Key int64
	Job int32
}

func (e Entry) before(other Entry) bool {
	return e.Key < other.Key || e.Key == other.Key && e.Job < other.Job
}

// A Queue has its least key at index 0, and of equal keys the lowest job.
type Queue []Entry

// Push adds a job.
func (q *Queue) Push(key int64, job int32) {
	h := append(*q, Entry{key, job})
	for i := len(h) - 1; i > 0 && h[i].before(h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*q = h
}

// Pop removes the first job.
func (q *Queue) Pop() int32 {
	h := *q
	first := h[0].Job
	h[0], h = h[len(h)-1], h[:len(h)-1]
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].before(h[child]) {
			child++
		}
		if !h[child].before(h[i]) {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	*q = h
	return first
}
