package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlyLongWorkShowsAndLeavesNothingBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen strings.Builder
		line := Start(&screen)
		line.Set("solving \x1b[2J")
		time.Sleep(patience / 2)
		line.Above(func() { screen.WriteString("early\n") })
		time.Sleep(patience/2 + interval/2)
		line.Above(func() { screen.WriteString("note\n") })
		line.Stop()
		time.Sleep(time.Second)
		if want := "early\n" + erase + "solving \ufffd[2J (0 s)" + erase + "note\n"; screen.String() != want {
			t.Errorf("got %q, want %q", screen.String(), want)
		}
	})
}
