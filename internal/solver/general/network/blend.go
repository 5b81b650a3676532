package network

import (
	"math"

	"github.com/ksum/ksum/internal/solver/general/dominance"
)

// A Blend is the mixture of paths that an ascent has arrived at. It approaches the
// solution of the linear relaxation, and so shows where that differs from any real order.
type Blend struct {
	Charged float64 // how many jobs are, on average
	jobs    []moments
}

// moments are of one job's ends and charges.
type moments struct{ count, end, endSquared, charge, chargeSquared float64 }

// Blend mixes the paths as the last step did.
func (a *Ascent) Blend() Blend {
	b := Blend{jobs: make([]moments, len(a.net.Model.Jobs))}
	for _, plane := range a.bundle.Planes {
		for _, v := range plane.Source {
			m, w := &b.jobs[v.job], plane.Weight
			*m = moments{m.count + w, m.end + w*v.end, m.endSquared + w*v.end*v.end, m.charge + w*v.charge, m.chargeSquared + w*v.charge*v.charge}
			if v.charge > 0 {
				b.Charged += w
			}
		}
	}
	return b
}

// Torn finds the job whose charge differs most among the paths, and an end that
// parts them. It returns −1 if there is none.
func (b Blend) Torn(f *dominance.Facts) (job int32, between int64) {
	job = -1
	var most float64
	for j, v := range b.jobs {
		if v.count == 0 {
			continue
		}
		spread := func(sum, squares float64) float64 { return math.Sqrt(max(0, squares/v.count-sum*sum/v.count/v.count)) }
		cut := int64(v.end / v.count)
		score := math.Pow(spread(v.charge, v.chargeSquared), T("sc", 1)) * math.Pow(spread(v.end, v.endSquared), T("st", 0)) * math.Pow(float64(f.Model.Jobs[j].Duration), T("sp", 0))
		if T("cutc", 1) > 0 && v.charge > 0 {
			cut = f.Model.Jobs[j].LastWithin(max(f.Span.Hi, f.Span.Lo+int64(v.charge/v.count)))
		}
		if score > most && f.Earliest[j] <= cut && cut < f.Latest[j] {
			job, between, most = int32(j), cut, score
		}
	}
	return job, between
}
