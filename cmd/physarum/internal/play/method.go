package play

import (
	"errors"
	"math"

	"github.com/physarum/physarum/dynamics"
)

// startOrFallBack calls start with the settings, in which nil means ODE. If ODE
// does not apply, it calls start again with Fast, and returns the reason too.
func startOrFallBack(settings *dynamics.Settings, start func(dynamics.Settings) error) (reason, err error) {
	s := dynamics.Settings{Method: dynamics.ODE}
	if settings != nil {
		s = *settings
	}
	err = start(s)
	if s.Method == dynamics.ODE && s.Reactivity == nil && s.Response == nil && errors.As(err, new(*dynamics.ConditionError)) {
		s.Method = dynamics.Fast
		return err, start(s)
	}
	return nil, err
}

// ownTime is NaN for Fast, whose time leaps by decades and is not the mold's own.
func ownTime(method dynamics.Method, time float64) float64 {
	if method == dynamics.Fast {
		return math.NaN()
	}
	return time
}
