package main

import (
	"cmp"
	"context"
	"io"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/physarum/physarum/dynamics/transport"
	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/io/masses"
	"github.com/physarum/physarum/io/source"
	"github.com/physarum/physarum/io/table"
)

// A shipping is a transport problem with the files' own view of it.
type shipping struct {
	transport.Problem
	sides [2]*masses.Masses
	cost  func(source, sink int) float64
	nodes *graph.Network // made on first use
}

func (f *transportFlags) load(ctx context.Context, a *app, names [2]string) (*shipping, error) {
	var files [2]*masses.File
	var err error
	for i, name := range names {
		if files[i], err = read(ctx, a, name, masses.Read); err != nil {
			return nil, err
		}
	}
	kind, err := f.arrayKind(a, files, names)
	if err != nil {
		return nil, err
	}
	s := new(shipping)
	for i, file := range files {
		if s.sides[i], err = file.Masses(kind); err != nil {
			return nil, err
		}
		for _, note := range s.sides[i].Notes {
			a.note(displayName(names[i]) + ": " + note)
		}
		if err := f.complete(a, s.sides[i], names[i]); err != nil {
			return nil, err
		}
	}
	from, to := s.sides[0], s.sides[1]
	s.Problem = transport.Problem{
		Supply: from.Amounts, Demand: to.Amounts, SourceNames: from.Names, SinkNames: to.Names, Surplus: f.surplus, Normalize: f.normalize,
	}
	if f.costs != "" {
		err = s.readCosts(ctx, a, f.costs, f.length)
	} else {
		s.Sources, s.Sinks, s.Geographic, s.Metric = from.Points, to.Points, from.Geographic, transport.Metric(slices.Index(metrics, f.metric))
		err = checkAlike(a, from, to, names)
	}
	if err == nil {
		s.cost, err = s.Costs()
	}
	return s, err
}

// arrayKind decides whether arrays are images or points. One that is unclear follows the other file.
func (f *transportFlags) arrayKind(a *app, files [2]*masses.File, names [2]string) (masses.Kind, error) {
	first := slices.IndexFunc(files[:], (*masses.File).IsArray)
	if first < 0 && f.as != "" {
		return 0, usagef("--as is for .npy arrays and tables without a header, and neither file is one")
	} else if first < 0 || f.as != "" {
		return arrayKinds[f.as], nil
	}
	own, other := files[first].Kind(), files[1-first].Kind()
	rows, columns := files[first].Shape()
	if other == masses.Places && own != masses.Unclear {
		other = own
	}
	kind := cmp.Or(own, other)
	if kind != masses.Image && kind != masses.Points || other != masses.Unclear && other != kind {
		return 0, faultIn(names[first], "these %d×%d numbers may be an image, or %s of %s; --as image or --as points decides, and a header such as \"x,y,amount\" makes a table one of places",
			rows, columns, counted(rows, "point"), counted(columns, "coordinate"))
	}
	if kind == masses.Points {
		a.note("each row of an array is read as a point with a mass of 1; --as image reads masses of pixels")
	} else if files[1-first].IsArray() {
		a.note("each number is read as the mass of a pixel; --as points reads each row as a point")
	}
	return kind, nil
}

// complete refuses places that lack what the flags do not make up for.
func (f *transportFlags) complete(a *app, m *masses.Masses, name string) error {
	switch {
	case m.Points == nil && f.costs == "":
		return faultIn(name, "the places need positions: columns x and y, or longitude and latitude; or give the costs with --costs")
	case m.Amounts == nil && !f.normalize:
		return faultIn(name, "the places need a column of amounts, such as amount, supply or demand; with --normalize they get equal shares")
	case m.Amounts == nil:
		m.Amounts = slices.Repeat([]float64{1}, len(m.Names))
		a.note(displayName(name) + ": no column gives amounts, so the places get equal shares")
	}
	return nil
}

// checkAlike refuses two sides whose positions cannot be compared.
func checkAlike(a *app, from, to *masses.Masses, names [2]string) error {
	_, dimensions := from.Points.Dims()
	switch _, others := to.Points.Dims(); {
	case (from.Kind == masses.Image) != (to.Kind == masses.Image):
		return faultIn(names[1], "one file is an image, and the other lists places; both need to be of one kind")
	case from.Geographic != to.Geographic:
		return faultIn(names[1], "one table has longitude and latitude, and the other x and y; both need the same kind")
	case dimensions != others && from.Kind == masses.Places && to.Kind == masses.Places:
		return faultIn(names[1], "one table has a column z, and the other none; give both one, or neither")
	case dimensions != others:
		return faultIn(names[1], "the points have %s each, and those of %s have %d", counted(others, "coordinate"), displayName(names[0]), dimensions)
	case from.Width != to.Width || from.Height != to.Height:
		a.note("the images differ in size, and are laid over each other at their top left corners")
	}
	return nil
}

func (s *shipping) readCosts(ctx context.Context, a *app, name, column string) error {
	type noted struct {
		costs *mat.Dense
		notes []string
	}
	file, err := read(ctx, a, name, func(r io.Reader, options ...source.Option) (n noted, err error) {
		n.costs, n.notes, err = table.ReadCosts(r, s.SourceNames, s.SinkNames, append(options, source.Length(column))...)
		return n, err
	})
	if err != nil {
		return err
	}
	for _, note := range file.notes {
		a.note(displayName(name) + ": " + note)
	}
	costs := file.costs.RawMatrix()
	s.Cost = func(source, sink int) float64 { return costs.Data[source*costs.Stride+sink] }
	return nil
}
