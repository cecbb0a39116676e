package terminal

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	tea "charm.land/bubbletea/v2"
	"charm.land/lipgloss/v2"
	"github.com/charmbracelet/colorprofile"

	"github.com/physarum/physarum/cmd/physarum/internal/play"
	"github.com/physarum/physarum/dynamics"
	"github.com/physarum/physarum/dynamics/flow"
	"github.com/physarum/physarum/io/draw"
)

// A viewing drives a player by a clock of its own.
type viewing struct {
	*player
	now time.Time
}

func newViewing(t *testing.T) *viewing {
	show, s := staged(t, parse(t, ring))
	r := newReel(t.Context(), show, new(draw.Film))
	<-r.ended
	return &viewing{newPlayer(window{80, 24, colorprofile.ASCII}, s, r), time.Unix(1, 0)}
}

// beats lets time pass, and reports whether the player is still playing.
func (s *viewing) beats(n int) bool {
	for range n {
		if s.now = s.now.Add(beat); !s.paused && s.hold <= 0 && s.clock >= s.end {
			_, command := s.Update(s.now)
			_, quit := command().(tea.QuitMsg)
			return !quit
		}
		s.Update(s.now)
	}
	return true
}

func (s *viewing) key(code rune) { s.Update(tea.KeyPressMsg{Code: code}) }

func TestPlaysForAboutFiveSeconds(t *testing.T) {
	for keys, want := range map[string]time.Duration{"": 5 * time.Second, "+": 2500 * time.Millisecond, "+--": 10 * time.Second} {
		s := newViewing(t)
		for _, key := range keys {
			s.key(key)
		}
		start, seen := s.now, map[int]bool{}
		for s.beats(1) && s.now.Sub(start) < time.Minute {
			seen[s.shown.Steps] = true
		}
		if took := s.now.Sub(start); took < want*9/10 || took > want*11/10 || len(seen) < 15 {
			t.Errorf("after %q it showed %d frames in %v, want about %v", keys, len(seen), took, want)
		}
	}
}

func TestPauseAndStep(t *testing.T) {
	s := newViewing(t)
	s.beats(60)
	s.key(tea.KeySpace)
	at := s.shown.Steps
	if !s.beats(1000) || at == 0 || s.shown.Steps != at || !strings.Contains(s.View().Content, "space play") {
		t.Fatalf("paused at step %d, it shows step %d:\n%s", at, s.shown.Steps, s.View().Content)
	}
	for _, c := range []struct {
		key  rune
		want int
	}{{tea.KeyRight, at + 1}, {tea.KeyRight, at + 2}, {tea.KeyLeft, at + 1}} {
		if s.key(c.key); s.shown.Steps != c.want {
			t.Errorf("step %d, want %d", s.shown.Steps, c.want)
		}
	}
	if s.key(tea.KeySpace); s.beats(1000) {
		t.Error("it does not play on to the end")
	}
}

func TestFollowsAResize(t *testing.T) {
	s := newViewing(t)
	s.View()
	s.Update(tea.WindowSizeMsg{Width: 50, Height: 11})
	if width, height := lipgloss.Size(s.View().Content); width > 50 || height != 11 {
		t.Errorf("the view is %d×%d", width, height)
	}
}

// A stalled show takes no step until its context ends.
type stalled struct{ play.Show }

func (stalled) Step(ctx context.Context) error { <-ctx.Done(); return ctx.Err() }

func TestQuitKeepsTheStateSoFarAndRestoresTheScreen(t *testing.T) {
	for _, keys := range []string{"q", "\x03"} {
		show, s := staged(t, parse(t, ring))
		var out strings.Builder
		answer, err := animate(t.Context(), &window{80, 24, colorprofile.ASCII}, stalled{show}, s, new(draw.Film),
			tea.WithInput(strings.NewReader(keys)), tea.WithOutput(&out), tea.WithWindowSize(80, 24))
		if !errors.Is(err, context.Canceled) || answer.(*flow.Result).Status != dynamics.Stopped {
			t.Errorf("%q: %+v, %v", keys, answer, err)
		}
		const enter, leave = "\x1b[?1049h", "\x1b[?1049l"
		if text := out.String(); strings.LastIndex(text, leave) <= strings.LastIndex(text, enter) {
			t.Errorf("%q: the alternate screen stays: %q", keys, text)
		}
	}
}
