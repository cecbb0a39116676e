package design

import "math"

// A response gives the thickness that a share q of a pair's current sustains:
// f(I₀q)/f(I₀), with f(Q) = Q^γ/(1 + Q^γ).
//
// It is evaluated for every pair on every edge, so it is a table of chords,
// which the leading bits of q index.
type response [octaves << chordBits]struct{ intercept, slope float64 }

const (
	octaves    = 64 // of q, up to 2; below them the response is a line through 0
	chordBits  = 5  // 32 chords an octave are within γ²/8000 of the curve
	chordShift = 52 - chordBits
	firstChord = (1024 - octaves) << chordBits
)

func newResponse(gamma, current float64) *response {
	f := func(q float64) float64 { return 1 / (1 + math.Pow(current*q, -gamma)) }
	r := new(response)
	from, low := 0.0, 0.0
	for k := range r {
		to := math.Float64frombits(uint64(firstChord+k+1) << chordShift)
		high := f(to) / f(1)
		r[k].slope = (high - low) / (to - from)
		r[k].intercept = low - r[k].slope*from
		from, low = to, high
	}
	return r
}

// at returns the response to q ≥ 0.
func (r *response) at(q float64) float64 {
	chord := &r[min(max(int(math.Float64bits(q)>>chordShift)-firstChord, 0), len(r)-1)]
	return chord.intercept + chord.slope*q
}
