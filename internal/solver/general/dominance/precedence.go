package dominance

import "math/bits"

// mostRounds bounds how often narrower windows and new precedences feed each other.
const mostRounds = 6

// precede records that i runs before j.
func (f *Facts) precede(i, j int32) {
	f.Before[j].Add(i)
	f.after[i].Add(j)
}

func (s Set) all(yield func(int32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(int32(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// narrow makes room in each job's window for those before and after it, and
// reports whether every window still holds its job.
func (f *Facts) narrow() bool {
	jobs := f.Model.Jobs
	for j := range jobs {
		var before, after int64
		for i := range f.Before[j].all {
			before, f.Earliest[j] = before+jobs[i].Duration, max(f.Earliest[j], f.Earliest[i]+jobs[j].Duration)
		}
		for i := range f.after[j].all {
			after, f.Latest[j] = after+jobs[i].Duration, min(f.Latest[j], f.Latest[i]-jobs[i].Duration)
		}
		f.Earliest[j], f.Latest[j] = max(f.Earliest[j], before+jobs[j].Duration), min(f.Latest[j], f.Model.Horizon-after)
		if f.Earliest[j] > f.Latest[j] {
			return false
		}
	}
	return true
}

// findPrecedences reports whether it found any that is new.
func (f *Facts) findPrecedences() (found bool) {
	jobs := f.Model.Jobs
	for j := range int32(len(jobs)) {
		// Before this end, job j is charged at no threshold of the span.
		charged := max(f.Earliest[j], min(jobs[j].LastWithin(f.lo), f.Latest[j]))
		for i := range int32(len(jobs)) {
			if i == j || f.Before[j].Has(i) {
				continue
			}
			if f.Earliest[j]+jobs[i].Duration > f.Latest[i] || f.goesFirst(i, j, charged) {
				f.precede(i, j)
				found = true
			}
		}
	}
	return found
}

// goesFirst reports whether an order with j before i could be improved, by
// putting j in i's place. These are Emmons's rules, for weights and thresholds.
// The changes leave every other job's end no later.
func (f *Facts) goesFirst(i, j int32, charged int64) bool {
	m := f.Model
	a, b := &m.Jobs[i], &m.Jobs[j]
	if a.Family != b.Family || a.Own != b.Own || len(b.After) > 0 || b.Deadline < f.Latest[i] {
		return false
	}
	start, winsTie := f.Earliest[j]-b.Duration, f.Rank[i] < f.Rank[j]
	canWait := b.Cost(f.Latest[i]) <= f.lo
	// Move j behind i. No release date may hold back the jobs that it passes.
	if canWait && winsTie && m.Direct && m.LastRelease <= start {
		return true
	}
	// Swap them.
	if a.Duration > b.Duration || len(a.Before) > 0 || a.Release > start || a.Duration < b.Duration && m.LastRelease > start+a.Duration {
		return false
	}
	// Whenever a delay costs j, it costs i as much.
	costsMore := a.Weight >= b.Weight && a.Cost(charged) >= min(b.Cost(charged), f.hi)
	gains := a.Duration < b.Duration && a.Weight > 0 && a.Cost(f.Earliest[j]) > f.hi
	return (canWait || costsMore) && (winsTie || gains)
}
