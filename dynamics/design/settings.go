package design

import (
	"cmp"
	"fmt"

	"github.com/physarum/physarum/dynamics"
)

// Settings tune the growth. A nil pointer and zero values mean the defaults.
type Settings struct {
	// Gamma is the exponent γ of the response, from 0.1 to 10. The higher it is,
	// the more strong tubes win over weak ones; up to 1, little withers. The default is 1.15.
	Gamma float64
	// Current is the current I₀ between a pair of places, from 0.001 to 1000. The
	// higher it is, the more cycles survive. The default is 0.2.
	Current float64
	// Seed picks the mesh and the sample of pairs.
	Seed uint64
	// Spacing is the size of the mesh's cells, in kilometres on the globe and else
	// in the places' units. The default suits their number and their distances.
	Spacing float64
	// Steps ends a run that has not settled. The default is 1000.
	Steps int
	// Pairs is the most pairs of places whose currents are computed; of more, a
	// sample is drawn, but at least two a place. The default is 8192, all pairs of 128 places.
	Pairs int
	// Threads is the most cores to use, and never changes the result. The default is all.
	Threads int
	// Observer, if set, sees the mold after each step of Grow and Sweep. An error from it ends the run.
	Observer func(*Mold) error
}

func outOfRange(field string, value float64, want string) error {
	return &dynamics.SettingsError{Field: field, Cause: fmt.Sprintf("it must be %s, not %v", want, value)}
}

// complete returns the settings with their defaults filled in.
func (given *Settings) complete() (Settings, error) {
	s := *cmp.Or(given, &Settings{})
	s.Gamma, s.Current = cmp.Or(s.Gamma, 1.15), cmp.Or(s.Current, 0.2)
	s.Steps, s.Pairs = cmp.Or(s.Steps, 1000), cmp.Or(s.Pairs, 8192)
	return s, s.check()
}

func (s *Settings) check() error {
	switch {
	case !(s.Gamma >= 0.1 && s.Gamma <= 10):
		return outOfRange("Gamma", s.Gamma, "from 0.1 to 10")
	case !(s.Current >= 1e-3 && s.Current <= 1e3):
		return outOfRange("Current", s.Current, "from 0.001 to 1000")
	case !(s.Spacing >= 0 && s.Spacing <= farthest):
		return outOfRange("Spacing", s.Spacing, fmt.Sprint("above 0 and at most ", farthest))
	case s.Steps < 0:
		return outOfRange("Steps", float64(s.Steps), "above 0")
	case s.Pairs < 0:
		return outOfRange("Pairs", float64(s.Pairs), "above 0")
	}
	return nil
}
