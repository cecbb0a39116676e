package suggest

import "testing"

func TestHint(t *testing.T) {
	known := []string{"start", "goal", "Zürich", "Toei.Shinjuku.Ojima", "stark", "start", "Y"}
	for typed, want := range map[string]string{
		"strat":    `; did you mean "start" or "stark"?`,
		" GOAL":    `; did you mean "goal"?`,
		"Zurich":   `; did you mean "Zürich"?`,
		"shinjuku": `; did you mean "Toei.Shinjuku.Ojima"?`,
		"x":        "",
		"y":        `; did you mean "Y"?`,
	} {
		if got := Hint(typed, known); got != want {
			t.Errorf("Hint(%q) = %q, want %q", typed, got, want)
		}
	}
}
