package oracle

import "github.com/ksum/ksum/internal/solver/sequence"

// LateScore has the weight of an order's late jobs as its value. It also reports whether the order is valid.
func LateScore(in sequence.Instance, order []int) (score sequence.Score, valid bool) {
	in = in.WithRules()
	ends, valid := Ends(in, order)
	for place, j := range order {
		if rule, late := in.Rules.Jobs[j], ends[place]-in.Jobs[j].Due; late > 0 && !rule.Undated {
			score = sequence.Score{Value: score.Value + rule.Weight, Total: score.Total + rule.Weight*late, Late: score.Late + 1}
		}
	}
	return score, valid
}

// FewestLate is the best LateScore, from trying every order, and whether any is valid.
func FewestLate(in sequence.Instance) (best sequence.Score, found bool) {
	in = in.WithRules()
	EachOrder(in, func(order []int) {
		if score, valid := LateScore(in, order); valid && (!found || score.Compare(best) < 0) {
			best, found = score, true
		}
	})
	return best, found
}
