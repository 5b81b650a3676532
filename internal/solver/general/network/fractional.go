package network

import (
	"math"

	"github.com/ksum/ksum/internal/solver/general/dominance"
)

// A Fractional is the mixture of paths that an ascent has arrived at. It approaches the
// solution of the linear relaxation, and so shows where that differs from any real order.
type Fractional struct {
	Charged float64 // how many jobs are, on average
	jobs    []moments
}

// moments are of one job's visits. The miscount is how far their number is from 1, on average.
type moments struct{ count, miscount, charge, chargeSquared float64 }

// Fractional mixes the paths as the last step did.
func (a *Ascent) Fractional() Fractional {
	b := Fractional{jobs: make([]moments, len(a.net.Model.Jobs))}
	if a.bundle == nil {
		return b
	}
	for _, plane := range a.bundle.Planes {
		for j := range b.jobs {
			b.jobs[j].miscount += plane.Weight * math.Abs(plane.Slope()[j])
		}
		for _, v := range plane.Source {
			m, w, charge := &b.jobs[v.job], plane.Weight, float64(v.charge)
			*m = moments{m.count + w, m.miscount, m.charge + w*charge, m.chargeSquared + w*charge*charge}
			if v.charge > 0 {
				b.Charged += w
			}
		}
	}
	return b
}

// Branch finds the job whose charge differs most among the paths, and an end that
// parts them. It returns −1 if there is none.
func (b Fractional) Branch(f *dominance.Facts) (job int32, between int64) {
	job = -1
	var most float64
	for j, v := range b.jobs {
		if v.charge == 0 {
			continue
		}
		mean := v.charge / v.count
		variance, cut := v.chargeSquared/v.count-mean*mean, f.Model.Jobs[j].LastWithin(max(f.Span.Hi, f.Span.Lo+int64(mean)))
		if variance > most && f.Earliest[j] <= cut && cut < f.Latest[j] {
			job, between, most = int32(j), cut, variance
		}
	}
	return job, between
}
