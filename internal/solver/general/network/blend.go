package network

import (
	"math"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/shop"
)

// A Blend is an average of an ascent's recent paths. It approaches the solution
// of the linear relaxation, and so shows where that differs from any real order.
type Blend struct {
	jobs    []visits
	weight  float64 // of the path being added; it grows, so that older ones fade
	total   float64
	charged float64
}

// visits adds up the moments of a job's ends and charges.
type visits struct{ count, end, endSquared, charge, chargeSquared float64 }

func (b *Blend) beginPath() {
	if b.weight = max(1, b.weight*T("fade", 1.04)); b.weight > 1e100 {
		*b = Blend{jobs: make([]visits, len(b.jobs)), weight: 1}
	}
	b.total += b.weight
}

func (b *Blend) add(c *Cell, job *shop.Job, span shop.Span) {
	end, charge := float64(c.Lo+c.Hi)/2, float64(span.Charge(job.Cost(c.Lo)))
	if charge > 0 {
		b.charged += b.weight
	}
	v := &b.jobs[c.Job]
	*v = visits{v.count + b.weight, v.end + b.weight*end, v.endSquared + b.weight*end*end, v.charge + b.weight*charge, v.chargeSquared + b.weight*charge*charge}
}

// Charged is how many jobs are charged on average.
func (b *Blend) Charged() float64 { return b.charged / b.total }

// Torn finds the job that is most divided between early and late ends, and a time
// between the two. It returns −1 if there is none.
func (b *Blend) Torn(f *dominance.Facts) (job int32, between int64) {
	job = -1
	var most float64
	for j, v := range b.jobs {
		if v.count == 0 {
			continue
		}
		spread := func(sum, squares float64) float64 { return math.Sqrt(max(0, squares/v.count-sum*sum/v.count/v.count)) }
		cut := int64(v.end / v.count)
		score := math.Pow(spread(v.charge, v.chargeSquared), T("sc", 1)) * math.Pow(spread(v.end, v.endSquared), T("st", 0)) * math.Pow(float64(f.Model.Jobs[j].Duration), T("sp", 0))
		if T("cutc", 0) > 0 && v.charge > 0 {
			cut = f.Model.Jobs[j].LastWithin(max(f.Span.Hi, f.Span.Lo+int64(v.charge/v.count)))
		}
		if score > most && f.Earliest[j] <= cut && cut < f.Latest[j] {
			job, between, most = int32(j), cut, score
		}
	}
	return job, between
}
