package formula

import "slices"

func init() {
	choices["IF"], choices["IFS"], choices["CHOOSE"], choices["SWITCH"] = chooseIf, chooseIfs, chooseByNumber, chooseByValue
	choices["IFERROR"] = replacing("IFERROR", func(v Value) bool { return v.Kind == Error })
	choices["IFNA"] = replacing("IFNA", func(v Value) bool { return v == errMissing })

	for name, v := range map[string]Value{"TRUE": truth(true), "FALSE": truth(false), "NA": errMissing} {
		declare("", func(scope, []Value) Value { return v }, name)
	}
	for name, test := range map[string]func(Value) bool{
		"ISBLANK":   func(v Value) bool { return v.Kind == Blank },
		"ISNUMBER":  func(v Value) bool { return v.Kind == Number },
		"ISTEXT":    func(v Value) bool { return v.Kind == Text },
		"ISNONTEXT": func(v Value) bool { return v.Kind != Text },
		"ISLOGICAL": func(v Value) bool { return v.Kind == Truth },
		"ISERROR":   func(v Value) bool { return v.Kind == Error },
		"ISERR":     func(v Value) bool { return v.Kind == Error && v != errMissing },
		"ISNA":      func(v Value) bool { return v == errMissing },
	} {
		declare("v", func(_ scope, v []Value) Value { return truth(test(v[0])) }, name)
	}
	declare("b", func(_ scope, v []Value) Value { return truth(v[0].Number == 0) }, "NOT")
	declare("v", func(_ scope, v []Value) Value {
		if v[0].Kind == Error {
			return v[0]
		}
		return number(v[0].Number)
	}, "N")
	for name, test := range map[string]func(trues, all int) bool{
		"AND": func(trues, all int) bool { return trues == all },
		"OR":  func(trues, _ int) bool { return trues > 0 },
		"XOR": func(trues, _ int) bool { return trues%2 == 1 },
	} {
		declare("r*", func(s scope, v []Value) Value { return s.countTrue(v, test) }, name)
	}
}

func (s scope) countTrue(arguments []Value, test func(trues, all int) bool) Value {
	trues, all := 0, 0
	for _, argument := range arguments {
		if argument.Kind != many {
			argument = asTruth(argument)
		}
		for v := range s.cells(asArea(argument)) {
			if v.Kind == Error {
				return v
			}
			if v.Kind == Number || v.Kind == Truth {
				trues, all = trues+int(asTruth(v).Number), all+1
			}
		}
	}
	if all == 0 {
		return errValue
	}
	return truth(test(trues, all))
}

func chooseIf(s scope, arguments []*node) Value {
	require("IF", len(arguments) == 2 || len(arguments) == 3)
	branches := append(slices.Clone(arguments[1:]), &node{value: truth(false)})[:2]
	pick := func(condition Value, branch func(i int) Value) Value {
		if condition = asTruth(condition); condition.Kind == Error {
			return condition
		}
		return branch(1 - int(condition.Number))
	}
	condition := s.eval(arguments[0])
	if !s.spreads(condition) {
		return pick(s.single(condition), func(i int) Value { return s.eval(branches[i]) })
	}
	return s.each(append(s.evalAll(branches), condition), func(v []Value) Value {
		return pick(v[2], func(i int) Value { return v[i] })
	})
}

func chooseIfs(s scope, arguments []*node) Value {
	require("IFS", len(arguments)%2 == 0)
	for pair := range slices.Chunk(arguments, 2) {
		if condition := asTruth(s.single(s.eval(pair[0]))); condition.Kind == Error {
			return condition
		} else if condition.Number != 0 {
			return s.eval(pair[1])
		}
	}
	return errMissing
}

func chooseByNumber(s scope, arguments []*node) Value {
	require("CHOOSE", len(arguments) >= 2)
	index := s.convert(s.single(s.eval(arguments[0])), 'i')
	if index.Kind == Error {
		return index
	}
	if index.Number < 1 || int(index.Number) >= len(arguments) {
		return errValue
	}
	return s.eval(arguments[int(index.Number)])
}

func chooseByValue(s scope, arguments []*node) Value {
	require("SWITCH", len(arguments) >= 3)
	key := s.single(s.eval(arguments[0]))
	for pair := range slices.Chunk(arguments[1:], 2) {
		if len(pair) == 1 {
			return s.eval(pair[0])
		}
		if same := s.operate("=", key, s.single(s.eval(pair[0]))); same.Kind == Error {
			return same
		} else if same.Number != 0 {
			return s.eval(pair[1])
		}
	}
	return errMissing
}

// replacing makes a function that gives its second argument if the first is bad.
func replacing(name string, isBad func(Value) bool) func(scope, []*node) Value {
	return func(s scope, arguments []*node) Value {
		require(name, len(arguments) == 2)
		first := s.eval(arguments[0])
		if !s.spreads(first) {
			if first = s.single(first); !isBad(first) {
				return first
			}
			return s.eval(arguments[1])
		}
		return s.each([]Value{first, s.eval(arguments[1])}, func(v []Value) Value {
			if isBad(v[0]) {
				return v[1]
			}
			return v[0]
		})
	}
}
