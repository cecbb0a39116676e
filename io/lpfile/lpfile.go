// Package lpfile reads linear programs in LP format: that of CPLEX, as HiGHS,
// PuLP, GLPK and Gurobi write it, and that of lp_solve, whose statements end in
// semicolons.
//
// A variable is at least 0 unless a bound says otherwise. Values of 1e30 and
// more are infinite. What may surprise the file's author is listed in the model's Notes.
package lpfile

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/physarum/physarum/dynamics/lp"
	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/program"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// Read reads a linear program. It refuses one with integer or semi-continuous
// variables, and names them.
func Read(r io.Reader, options ...source.Option) (*lp.Model, error) {
	return read(r, text.Apply(options), false)
}

// ReadRelaxed is like [Read], but lets integer and semi-continuous variables
// take any value within their bounds.
func ReadRelaxed(r io.Reader, options ...source.Option) (*lp.Model, error) {
	return read(r, text.Apply(options), true)
}

func read(r io.Reader, o text.Options, relax bool) (*lp.Model, error) {
	content, err := text.Read(r, o)
	if err != nil {
		return nil, err
	}
	p := &parser{options: o, scanner: scanner{rest: content, line: 1}, index: map[string]int{}, rowIndex: map[string]int{}}
	p.scanner.spaced = isFromGurobi(content)
	p.advance()
	if p.semicolons = isLPSolve(p.token, p.scanner); p.semicolons {
		err = p.statements()
	} else {
		err = p.sections()
	}
	if err != nil {
		return nil, err
	}
	if len(p.model.Variables) == 0 {
		return nil, p.errorf("the file has no variables")
	}
	p.nameRows()
	p.noteSurprises()
	if err := program.Relax(o, &p.model, p.discrete, relax, "lpfile"); err != nil {
		return nil, err
	}
	return &p.model, nil
}

// isFromGurobi reports whether the file has Gurobi's comment, and has not been
// edited into a form such as "x+y<=3".
func isFromGurobi(content string) bool {
	return strings.Contains(content[:min(len(content), 1<<10)], `\ LP format - for model browsing`) && !unspaced().MatchString(content)
}

var unspaced = lazy.Regexp(`\S[<>]=|[<>]=\S`)

var inf = math.Inf(1)

type parser struct {
	options    text.Options
	scanner    scanner
	token      token
	semicolons bool // the dialect is lp_solve's
	section    section

	model           lp.Model
	index, rowIndex map[string]int
	columns         []column // beside model.Variables
	discrete        []program.Discrete
	entries         int
	renamedRows     bool
	slips           slips
}

type column struct {
	hasLower, hasUpper bool
	rebounded          bool // a later bound is looser than an earlier one
	endsRow            bool // it is the whole right side of a row, as in x <= 40 hours
	uses               int  // in the objective and the rows
}

func (p *parser) advance() { p.token = p.scanner.next() }

func (p *parser) peek() token {
	ahead := p.scanner
	return ahead.next()
}

func (p *parser) errorf(format string, args ...any) error {
	return text.Errorf(p.options, p.token.line, format, args...)
}

func (p *parser) unexpected(wanted string) error {
	switch t := p.token; {
	case t.kind == endOfFile:
		return p.errorf("expected %s, but the file ends; is it cut off?", wanted)
	case t.text == "[" || t.text == "^":
		return p.errorf("%q starts a quadratic term; only linear programs can be solved", t.text)
	case t.text == "->" || t.text == "<->":
		return p.errorf("%q makes an indicator constraint; only linear programs can be solved", t.text)
	case t.text == "(" || t.text == "/":
		return p.errorf("the LP format has no brackets or fractions: multiply %q out", t.text)
	case t.kind == comma:
		return p.errorf("expected %s, and found a comma; numbers take a decimal point and no thousands marks, and each variable a bound of its own", wanted)
	}
	return p.errorf("expected %s, and found %s", wanted, text.Quote(p.token.text))
}

// variable returns the variable with this name, and adds it if it is new.
func (p *parser) variable(name string) (int, error) {
	j, known := p.index[name]
	if known {
		return j, nil
	}
	if limit := text.MaxItems(p.options); len(p.columns) >= limit {
		return 0, text.TooMany(p.options, p.token.line, limit, "variables")
	}
	p.index[name], p.columns = len(p.columns), append(p.columns, column{})
	return p.model.AddVariable(name, 0, 0, inf), nil
}

// nameRows gives each row without a name one by its position that no other has.
func (p *parser) nameRows() {
	for i := range p.model.Rows {
		for name := fmt.Sprint("r", i+1); p.model.Rows[i].Name == ""; name += "_" {
			if _, taken := p.rowIndex[name]; !taken {
				p.model.Rows[i].Name = name
			}
		}
	}
}
