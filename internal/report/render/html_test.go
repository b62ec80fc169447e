package render

import (
	"strings"
	"testing"
)

func TestOnlyALongWarningIsFolded(t *testing.T) {
	cases := strings.Repeat("a model (why: so), ", 20)
	for text, want := range map[string]warning{
		"2 runs failed: a, b.":            {Gist: "2 runs failed: a, b."},
		"20 runs failed: " + cases:        {"20 runs failed.", cases},
		"Doubt: A rules out 20: " + cases: {"Doubt: A rules out 20.", cases},
		strings.Repeat("é", 200):          {Gist: strings.Repeat("é", 200)},
	} {
		if got := foldWarning(text); got != want {
			t.Errorf("%q is folded as %q, want %q", text, got, want)
		}
	}
}
