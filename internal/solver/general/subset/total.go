package subset

import (
	"sort"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Total is a second guide, for total tardiness, when ties are broken by that.
type Total struct {
	*network.Guide
	ofJob [][]*network.Stop // by rising end
}

// NewTotal takes the guide of a network whose only threshold is 0.
func NewTotal(guide *network.Guide) *Total {
	t := &Total{guide, make([][]*network.Stop, len(guide.Model.Jobs))}
	for i := range guide.Stops {
		if stop := &guide.Stops[i]; int(stop.Job) < len(t.ofJob) {
			t.ofJob[stop.Job] = append(t.ofJob[stop.Job], stop)
		}
	}
	for _, stops := range t.ofJob {
		sequence.SortBy(stops, func(stop *network.Stop) int64 { return stop.Lo })
	}
	return t
}

// admits reports whether the total of a label, whose last job is j, can stay within the cutoff.
func (t *Total) admits(l *label, set dominance.Set, j int32) bool {
	l.totalCredit += t.Credit(j, l.end)
	stops := t.ofJob[j]
	i := sort.Search(len(stops), func(i int) bool { return stops[i].Hi >= l.end })
	if i == len(stops) || stops[i].Lo > l.end {
		return false
	}
	l.totalBound = t.Constant + float64(l.total) - l.totalCredit + t.Paid(stops[i], l.end) + stops[i].Onward(set)
	return l.totalBound <= float64(t.Span.Cutoff)
}
