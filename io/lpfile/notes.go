package lpfile

import (
	"fmt"
	"strings"

	"github.com/physarum/physarum/internal/lazy"
	"github.com/physarum/physarum/io/internal/program"
	"github.com/physarum/physarum/io/internal/text"
)

// slips are what the format allows, and a person may have meant otherwise.
type slips struct {
	wrapped, numbered int               // the first line with such a row, or 0
	exponents         map[string]string // numbers such as 3e1, by the name that their end spells
}

// seeNumber remembers a number that could be a coefficient and a variable.
func (s *slips) seeNumber(t token) {
	if i := strings.IndexAny(t.text, "eE"); i > 0 && t.kind == number {
		name := t.text[i:]
		if name[1] == '+' || name[1] == '-' {
			name = name[:1]
		}
		if s.exponents == nil {
			s.exponents = map[string]string{}
		}
		s.exponents[name] = t.text
	}
}

// oddName matches what starts like a comment or a sum of money, or holds a power, a quotient or a sum.
var oddName = lazy.Regexp(`^(?:[#%!]|[$€£]\d)|[²³/+]`)

func (p *parser) noteSurprises() {
	var unused, crossed, rebounded, held, alike, stray, exponents, comments []string
	spelled := map[string]bool{}
	for j, c := range p.columns {
		v := p.model.Variables[j]
		if c.uses == 0 {
			unused = append(unused, v.Name)
		}
		if c.uses == 1 && !c.hasLower && !c.hasUpper && (c.endsRow || oddName().MatchString(v.Name)) {
			stray = append(stray, v.Name)
		}
		if v.Upper < 0 && !c.hasLower {
			crossed = append(crossed, v.Name)
		}
		if c.rebounded {
			rebounded = append(rebounded, v.Name)
		}
		if spelled[strings.ToLower(v.Name)] {
			alike = append(alike, v.Name)
		}
		spelled[strings.ToLower(v.Name)] = true
		if number, ok := p.slips.exponents[v.Name]; ok && (len(v.Name) > 1 || len(number) < len("1e+30")) {
			exponents = append(exponents, number)
		}
	}
	for _, row := range p.model.Rows {
		if len(row.Terms) == 1 && row.Terms[0].Coefficient == 1 && row.Lower < 0 && row.Lower > -inf && !p.columns[row.Terms[0].Variable].hasLower {
			held = append(held, p.model.Variables[row.Terms[0].Variable].Name)
		}
		if strings.IndexAny(row.Name, "#%!") == 0 {
			comments = append(comments, row.Name)
		}
	}
	holds := map[bool]string{false: "later", true: "tighter"}[p.semicolons]
	p.noteNames("variables that are declared, but are in no row and not in the objective", unused)
	p.noteNames("variables that occur only once, and may be meant as a unit, a comment or a formula", stray)
	p.noteNames("variables with a negative upper bound keep their lower bound of 0", crossed)
	p.noteNames("variables with two bounds on one side, of which the "+holds+" holds", rebounded)
	p.noteNames("variables that stay at least 0, since their negative limit is a row and not a bound", held)
	p.noteNames("variables that differ from another only in letter case, and are kept apart", alike)
	p.noteNames("numbers with an exponent, which need a space before the e to be a coefficient and a variable", exponents)
	p.noteNames(`rows that hold, since only \, // and /* start a comment`, comments)
	if line := p.slips.wrapped; line > 0 {
		p.notef("the row on line %d has no name and no comparison on that line, so it goes on in the next", line)
	}
	if line := p.slips.numbered; line > 0 {
		p.notef("line %d starts with a number and a point, which is a coefficient; a row's number needs a colon, as in %s", line, text.Quote("1:"))
	}
}

func (p *parser) notef(format string, args ...any) {
	p.model.Notes = append(p.model.Notes, fmt.Sprintf(format, args...))
}

func (p *parser) noteNames(what string, names []string) {
	if names != nil {
		p.notef("%s: %s", what, program.List(names))
	}
}
