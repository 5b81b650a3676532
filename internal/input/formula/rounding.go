package formula

import "math"

// Rounding starts from 15 digits, so that ROUNDUP(0.1*3, 1) is 0.3 and not 0.4.
func init() {
	awayFromZero := func(x float64) float64 { return math.Copysign(math.Ceil(math.Abs(x)), x) }
	for name, round := range map[string]func(float64) float64{"ROUND": math.Round, "ROUNDUP": awayFromZero, "ROUNDDOWN": math.Trunc, "TRUNC": math.Trunc} {
		declare("n|i", func(_ scope, v []Value) Value { return roundTo(v[0].Number, optional(v, 1, 0), round) }, name)
	}
	declare("n", func(_ scope, v []Value) Value { return toMultiple(v[0].Number, 1, math.Floor) }, "INT")
	declare("n", func(_ scope, v []Value) Value { return toMultiple(v[0].Number, 2, awayFromZero) }, "EVEN")
	declare("n", func(_ scope, v []Value) Value {
		return number(math.Copysign(toMultiple(math.Abs(v[0].Number)+1, 2, math.Ceil).Number-1, v[0].Number))
	}, "ODD")
	for name, rest := range map[string]float64{"ISEVEN": 0, "ISODD": 1} {
		declare("n", func(_ scope, v []Value) Value { return truth(math.Floor(math.Mod(math.Abs(v[0].Number), 2)) == rest) }, name)
	}
	declare("n", func(_ scope, v []Value) Value { return number(v[0].Number * 180 / math.Pi) }, "DEGREES")
	for name, round := range map[string]func(float64) float64{"CEILING": math.Ceil, "FLOOR": math.Floor, "MROUND": math.Round} {
		declare("nn", func(_ scope, v []Value) Value {
			if v[0].Number > 0 && v[1].Number < 0 {
				return errNumber
			}
			return toMultiple(v[0].Number, v[1].Number, round)
		}, name)
	}
	for name, round := range map[string]func(float64) float64{
		"CEILING.MATH": math.Ceil, "CEILING.PRECISE": math.Ceil, "ISO.CEILING": math.Ceil, "FLOOR.MATH": math.Floor, "FLOOR.PRECISE": math.Floor,
	} {
		declare("n|nb", func(_ scope, v []Value) Value {
			step := math.Abs(optional(v, 1, 1))
			if optional(v, 2, 0) != 0 {
				step = math.Copysign(step, v[0].Number)
			}
			return toMultiple(v[0].Number, step, round)
		}, name)
	}
	declare("nn", func(_ scope, v []Value) Value {
		if v[1].Number == 0 {
			return errDivision
		}
		return number(add(v[0].Number, -toMultiple(v[0].Number, v[1].Number, math.Floor).Number))
	}, "MOD")
	declare("nn", func(_ scope, v []Value) Value {
		if v[1].Number == 0 {
			return errDivision
		}
		return toMultiple(v[0].Number/v[1].Number, 1, math.Trunc)
	}, "QUOTIENT")
}

func roundTo(x, places float64, round func(float64) float64) Value {
	scale := math.Pow(10, max(-100, min(100, places)))
	return number(Significant(round(Significant(x*scale)) / scale))
}

func toMultiple(x, step float64, round func(float64) float64) Value {
	if step == 0 {
		return number(0)
	}
	return number(round(Significant(x/step)) * step)
}
