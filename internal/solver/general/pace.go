package general

// smallShop is the most jobs for which wide beams always beat better bounds.
const smallShop = 24

// A pace divides a step's effort between the bound and the beams.
type pace struct {
	fineSlip       float64 // the share of the gap that the buckets may cost
	leastRounds    int     // of the ascent
	worthClimbing  float64 // the share to which a round must bring the gap, for another
	beamShare      float64 // of the effort
	worthFinishing float64 // the crowding below which a beam wide enough for a proof is tried
	distrust       float64 // the factor on that width, each time it has fallen short
}

func (st *step) pace() pace {
	switch {
	case len(st.search.model.Jobs) <= smallShop:
		return pace{fineSlip: 0.08, leastRounds: 2, worthClimbing: 0.96, beamShare: 0.5, worthFinishing: 4, distrust: 1.5}
	case st.question.K <= 10: // the ascent is slow to start, and beams drown in orders that cost nothing
		return pace{fineSlip: 0.03, leastRounds: 6, worthClimbing: 0.99, beamShare: 0.15, worthFinishing: 6, distrust: 3}
	}
	return pace{fineSlip: 0.03, leastRounds: 4, worthClimbing: 0.98, beamShare: 0.5, worthFinishing: 15, distrust: 3}
}
