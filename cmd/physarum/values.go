package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
)

// A duration is a flag such as 1m30s. A bare number counts seconds.
type duration time.Duration

func (d *duration) Type() string   { return "TIME" }
func (d *duration) String() string { return zeroAsEmpty(*d, time.Duration(*d).String()) }

func (d *duration) Set(text string) error {
	value, err := time.ParseDuration(text)
	if err != nil {
		value, err = time.ParseDuration(text + "s")
	}
	if err != nil || value < 0 {
		return errors.New("want a time such as 500ms, 30s or 5m")
	}
	*d = duration(value)
	return nil
}

// A byteSize is a flag such as 2GB, in which each unit is 1024 of the one before.
type byteSize int64

func (b *byteSize) Type() string   { return "SIZE" }
func (b *byteSize) String() string { return zeroAsEmpty(*b, strconv.FormatInt(int64(*b), 10)) }

func (b *byteSize) Set(text string) error {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
	unit := 1.0
	for i, prefix := range []string{"K", "M", "G", "T"} {
		if number, ok := strings.CutSuffix(text, prefix); ok {
			text, unit = number, math.Ldexp(1, 10*(i+1))
			break
		}
	}
	count, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if size := count * unit; err != nil || !(size >= 1 && size <= 1<<50) {
		return errors.New("want a size such as 800MB or 2GB")
	}
	*b = byteSize(count * unit)
	return nil
}

// A positive is a flag for a number above 0, since the library takes 0 for its default.
type positive float64

func (p *positive) Type() string { return "X" }
func (p *positive) String() string {
	return zeroAsEmpty(*p, strconv.FormatFloat(float64(*p), 'g', -1, 64))
}

func (p *positive) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value > 0) || math.IsInf(value, 1) {
		return errors.New("want a positive number")
	}
	*p = positive(value)
	return nil
}

// A count is a flag for a whole number above 0.
type count int

func (c *count) Type() string   { return "N" }
func (c *count) String() string { return zeroAsEmpty(*c, strconv.Itoa(int(*c))) }

func (c *count) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64) // so that 1e6 will do
	if err != nil || !(value >= 1 && value <= 1<<53) || value != math.Trunc(value) {
		return errors.New("want a whole number of at least 1")
	}
	*c = count(value)
	return nil
}

// zeroAsEmpty keeps the help from showing a default for a flag that has none.
func zeroAsEmpty[T comparable](value T, text string) string {
	if value == *new(T) {
		return ""
	}
	return text
}
