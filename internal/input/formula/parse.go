package formula

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/efp"
	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/notice"
)

// longestFormula is a spreadsheet's own limit.
const longestFormula = 8192

type form uint8

const (
	constant form = iota
	reference
	definedName
	operation
	call
)

// A node is an expression.
type node struct {
	form      form
	name      string // of the operator, the function or the defined name; or of a reference's sheet
	value     Value
	corners   [2]corner
	arguments []*node
}

type corner struct{ row, column coordinate }

type coordinate struct {
	at    int
	fixed bool // by a $
}

// precedence leaves out the signs, which bind tighter still: -2^2 is 4.
var precedence = map[string]int{"=": 1, "<>": 1, "<": 1, "<=": 1, ">": 1, ">=": 1, "&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5}

type parser struct{ tokens []efp.Token }

func unreadable() { refuse("is of a form that ksum does not read") }

func parse(formula string) *node {
	if formula == "" || len(formula) > longestFormula {
		unreadable()
	}
	p := parser{tokenize(formula)}
	tree := p.expression(1)
	if len(p.tokens) > 0 {
		unreadable()
	}
	return tree
}

func tokenize(formula string) []efp.Token {
	defer func() {
		if recover() != nil {
			unreadable()
		}
	}()
	// Programs break long formulas into lines, which the tokenizer would keep in names.
	quoted := false
	tokenizer := efp.ExcelParser()
	return tokenizer.Parse(strings.Map(func(r rune) rune {
		if quoted = quoted != (r == '"'); !quoted && (r == '\n' || r == '\r') {
			return ' '
		}
		return r
	}, formula))
}

func (p *parser) peek() efp.Token {
	if len(p.tokens) == 0 {
		return efp.Token{}
	}
	return p.tokens[0]
}

func (p *parser) next() efp.Token {
	token := p.peek()
	p.tokens = p.tokens[min(1, len(p.tokens)):]
	return token
}

func (p *parser) expression(least int) *node {
	left := p.operand()
	for p.peek().TType == efp.TokenTypeOperatorInfix && precedence[p.peek().TValue] >= least {
		operator := p.next().TValue
		left = &node{form: operation, name: operator, arguments: []*node{left, p.expression(precedence[operator] + 1)}}
	}
	return left
}

func scaled(n *node, operator string, by float64) *node {
	return &node{form: operation, name: operator, arguments: []*node{n, {value: number(by)}}}
}

func (p *parser) operand() (n *node) {
	switch token := p.next(); {
	case token.TValue == "-" && token.TType != efp.TokenTypeOperand:
		return scaled(p.operand(), "*", -1)
	case token.TValue == "+" && token.TType != efp.TokenTypeOperand: // at the start, the tokenizer takes it for infix
		return p.operand()
	case token.TType == efp.TokenTypeOperand:
		n = leaf(token)
	case token.TType == efp.TokenTypeSubexpression && token.TSubType == efp.TokenSubTypeStart:
		if n = p.expression(1); p.next().TSubType != efp.TokenSubTypeStop {
			unreadable()
		}
	case token.TType == efp.TokenTypeFunction && token.TSubType == efp.TokenSubTypeStart:
		name := strings.TrimPrefix(strings.TrimPrefix(strings.ToUpper(token.TValue), "_XLFN."), "_XLWS.")
		n = &node{form: call, name: name, arguments: p.arguments()}
	default:
		unreadable()
	}
	for p.peek().TType == efp.TokenTypeOperatorPostfix {
		p.next()
		n = scaled(n, "/", 100)
	}
	return n
}

// arguments reads up to the closing bracket. One that is left out is blank.
func (p *parser) arguments() (list []*node) {
	if p.peek().TSubType == efp.TokenSubTypeStop {
		p.next()
		return nil
	}
	for {
		argument := new(node)
		if p.peek().TType != efp.TokenTypeArgument && p.peek().TSubType != efp.TokenSubTypeStop {
			argument = p.expression(1)
		}
		list = append(list, argument)
		if token := p.next(); token.TSubType == efp.TokenSubTypeStop {
			return list
		} else if token.TType != efp.TokenTypeArgument {
			unreadable()
		}
	}
}

func leaf(token efp.Token) *node {
	switch {
	case token.TSubType == efp.TokenSubTypeText:
		return &node{value: text(token.TValue)}
	case token.TSubType == efp.TokenSubTypeError:
		return &node{value: Value{Kind: Error, Text: token.TValue}}
	case plainNumber.MatchString(token.TValue):
		x, _ := strconv.ParseFloat(token.TValue, 64)
		return &node{value: number(x)}
	case asTruth(text(token.TValue)).Kind == Truth:
		return &node{value: asTruth(text(token.TValue))}
	}
	if n, ok := parseReference(token.TValue); ok {
		return n
	}
	return &node{form: definedName, name: token.TValue}
}

var cornerPattern = regexp.MustCompile(`^(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)(\d{1,7}))?$`)

// parseReference reads A1, $A$1:B2, A:B or 1:2, with or without a sheet.
func parseReference(written string) (n *node, ok bool) {
	n = &node{form: reference}
	if at := strings.LastIndexByte(written, '!'); at >= 0 {
		n.name, written = written[:at], written[at+1:]
		// The sheet may be named again, as in Jobs!A1:Jobs!A9.
		if sheet, from, twice := strings.Cut(strings.TrimSuffix(n.name, ":"+strings.Split(n.name, "!")[0]), "!"); twice && strings.Contains(n.name, ":") {
			n.name, written = sheet, from+":"+written
		}
		if strings.ContainsAny(n.name, "[:") {
			refuse("refers to %s, which is not one sheet of this workbook", notice.Quote(n.name))
		}
	}
	from, to, isRange := strings.Cut(written, ":")
	if !isRange {
		to = from
	}
	for i, end := range [2]string{from, to} {
		parts := cornerPattern.FindStringSubmatch(end)
		if parts == nil || end == "" || !isRange && (parts[2] == "" || parts[4] == "") {
			return nil, false
		}
		c := corner{coordinate{i * (excelize.TotalRows - 1), true}, coordinate{i * (excelize.MaxColumns - 1), true}}
		if parts[2] != "" {
			column, err := excelize.ColumnNameToNumber(parts[2])
			if c.column = (coordinate{column - 1, parts[1] != ""}); err != nil {
				return nil, false
			}
		}
		if parts[4] != "" {
			row, _ := strconv.Atoi(parts[4])
			if c.row = (coordinate{row - 1, parts[3] != ""}); row < 1 || row > excelize.TotalRows {
				return nil, false
			}
		}
		n.corners[i] = c
	}
	return n, true
}
