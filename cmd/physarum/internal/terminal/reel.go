package terminal

import (
	"context"
	"slices"
	"sync"

	"github.com/physarum/physarum/cmd/physarum/internal/play"
	"github.com/physarum/physarum/io/draw"
)

// A reel is a run that goes on in the background, ahead of the viewer, so that
// the pace of the picture does not depend on the speed of the machine.
type reel struct {
	ended chan struct{} // closed when the show is free again
	err   error         // of the run, once it has ended

	mutex sync.Mutex
	film  *draw.Film
}

// newReel records the first frame, and starts on the rest.
func newReel(ctx context.Context, show play.Show, film *draw.Film) *reel {
	r := &reel{ended: make(chan struct{}), film: film}
	film.Add(show.Frame())
	go func() {
		defer close(r.ended)
		r.err = play.Advance(ctx, show, func(frame draw.Frame) {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			film.Add(frame)
		})
	}()
	return r
}

func (r *reel) over() bool {
	select {
	case <-r.ended:
		return true
	default:
		return false
	}
}

// frames returns those so far, and whether the run has ended.
func (r *reel) frames() (frames []draw.Frame, ended bool) {
	ended = r.over()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.film.Frames(), ended
}

// settled returns the first frame after which the picture no longer changes.
func settled(frames []draw.Frame) draw.Frame {
	return frames[max(0, slices.Index(draw.Pace(frames), 1))]
}
