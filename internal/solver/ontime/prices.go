package ontime

import (
	"math"

	"github.com/ksum/ksum/internal/solver/queue"
)

// prices are on the time before each job's due date, and never rise. A job pays the price of its
// time or else its weight. Those that are kept pay no more than the rent of all time.
type prices struct {
	rates []float64 // by job, and then 0
	// onward[i] + rates[i]·t bounds the weight given up from job i on, if t is taken by then.
	onward []float64
	margin float64 // more than the rounding error of any such bound
}

// newPrices solves the dual of the problem in which part of a job may be kept.
func newPrices(jobs []job) prices {
	n := len(jobs)
	p := prices{rates: make([]float64, n+1), onward: make([]float64, n+1)}
	var kept queue.Queue
	var end int64
	left := make([]int64, n)
	for i, j := range jobs {
		kept.Push(j.worthKey(), int32(i))
		left[i] = j.Duration
		for end += j.Duration; end > j.Due; {
			least := kept[0].Job
			cut := min(left[least], end-j.Due)
			left[least], end, p.rates[i] = left[least]-cut, end-cut, jobs[least].worth()
			if left[least] == 0 {
				kept.Pop()
			}
		}
	}
	var magnitude float64
	for i := n - 1; i >= 0; i-- {
		p.rates[i] = max(p.rates[i], p.rates[i+1])
		weight, rent := float64(jobs[i].Weight), (p.rates[i]-p.rates[i+1])*float64(jobs[i].Due)
		p.onward[i] = p.onward[i+1] + min(weight, p.rates[i]*float64(jobs[i].Duration)) - rent
		magnitude += weight + rent
	}
	// Each job adds two roundings of a sum within the magnitude, and a few of its own terms.
	p.margin = 4 * float64(n+8) * 0x1p-53 * magnitude
	return p
}

func (p *prices) bound() int64 { return max(0, int64(math.Ceil(p.onward[0]-p.margin))) }

// favours reports whether job i's time costs no more than its weight.
func (p *prices) favours(i int, j job) bool {
	return p.rates[i]*float64(j.Duration) <= float64(j.Weight)
}
