package tntp

import (
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/physarum/physarum/dynamics/design"
	"github.com/physarum/physarum/io/internal/text"
	"github.com/physarum/physarum/io/source"
)

// ReadTrips reads a trips file, without the amounts that are 0. The notes say
// if the amounts do not add up to <TOTAL OD FLOW>.
func ReadTrips(r io.Reader, options ...source.Option) (trips []design.Trip, notes []string, err error) {
	f, err := open(r, options)
	if err != nil {
		return nil, nil, err
	}
	if _, ok := f.metadata["NUMBER OF LINKS"]; ok {
		return nil, nil, text.Errorf(f.Options, 0, "this is a network file, not a trips file")
	}
	t := tripsFile{file: f}
	if t.zones, err = f.count("NUMBER OF ZONES"); err != nil {
		return nil, nil, err
	}
	if err := f.eachLine(t.line); err != nil {
		return nil, nil, err
	}
	if err := t.checkTotal(); err != nil {
		return nil, nil, err
	}
	return t.trips, f.Net.Origin.Notes, nil
}

type tripsFile struct {
	*file
	zones, origins int
	ownIDs         map[int]bool // if zones do not count from 1, those that were named
	origin         string
	trips          []design.Trip
	total          float64
}

func (t *tripsFile) line(line string) (err error) {
	if isComment(line) {
		return nil
	}
	if word, rest := text.Field(line); strings.EqualFold(word, "Origin") {
		word, line = text.Field(rest)
		t.origins++
		if t.origin, err = t.zone(word); err != nil {
			return err
		}
	}
	for item := range strings.SplitSeq(line, ";") {
		if item = strings.TrimSpace(item); item != "" {
			if err := t.add(item); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *tripsFile) zone(field string) (string, error) {
	if t.origin == "" && isPast(field, t.zones) {
		t.ownIDs = map[int]bool{}
	}
	id, ok := text.Count(field)
	if t.ownIDs != nil {
		t.ownIDs[id] = true
	}
	if !ok || id < 1 || id > t.zones && t.ownIDs == nil || len(t.ownIDs) > min(t.zones, text.MaxItems(t.Options)) {
		return "", t.Errorf("the zone %s is out of range: the metadata numbers zones from 1 to %d", text.Quote(field), t.zones)
	}
	return strconv.Itoa(id), nil
}

func (t *tripsFile) add(item string) error {
	zone, value, ok := strings.Cut(item, ":")
	if !ok || t.origin == "" {
		return t.Errorf(`expected "Origin ZONE" and then "ZONE : AMOUNT;", and found %s`, text.Quote(item))
	}
	to, err := t.zone(strings.TrimSpace(zone))
	if err != nil {
		return err
	}
	amount, err := t.Number(strings.TrimSpace(value), "amount")
	switch {
	case err != nil || amount == 0:
		return err
	case amount < 0:
		return t.Errorf("the amount %g is negative", amount)
	}
	t.total += amount
	t.trips = append(t.trips, design.Trip{From: t.origin, To: to, Amount: amount, Line: t.Line})
	return t.Admit(len(t.trips), "trips")
}

// checkTotal catches a cut-off file. Some published totals are a little off,
// so a shortfall is an error only if the last zones are missing too.
func (t *tripsFile) checkTotal() error {
	const rounding = 1e-3
	announced, ok := text.Number(t.metadata["TOTAL OD FLOW"].value)
	switch {
	case !ok || math.Abs(t.total-announced) <= rounding*announced:
	case t.total < announced && t.origin != strconv.Itoa(t.zones) && t.origins < t.zones:
		return t.Errorf("the file ends with %.10g of the %.10g trips that <TOTAL OD FLOW> announces; is it cut off?", t.total, announced)
	default:
		t.Notef("the trips add up to %.10g, and <TOTAL OD FLOW> announces %.10g", t.total, announced)
	}
	return nil
}
