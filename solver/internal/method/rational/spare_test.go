package rational_test

import (
	"slices"
	"testing"

	"github.com/runbench/runbench/solver/internal/method/rational"
	"github.com/runbench/runbench/solver/model/minibex"
)

func TestSpareVariablesAreThoseBeyondTheRank(t *testing.T) {
	for text, want := range map[string][]int{
		"x; y; z; minimize (x + 2*y + 3*z - 1)^2 + (2*x + 4*y + 6*z)^2;": {0, 1},
		"x; y; z; minimize sin(x - y) + exp(y - z) + (z - x)^2;":         {2},
		"x; y; z; minimize (0.1*x + y/3)^2 + (3*x + 10*y)^2 + z^2;":      {0},
		"x; y; z; minimize (x + y)^2 + z; constraints y + x <= z^2;":     {1},
		"x; y; minimize (x + y)^2 + (x + 1.000000000000000001*y)^2;":     nil,
		"x; y; minimize (x - y)^2 + sin(cos(y));":                        nil,
		"x; y; minimize (x - y)^2 + sqrt(2)*y;":                          nil,
		"x; y; minimize (x - y)^2; constraints x + y >= 5;":              nil,
		"x in [5, oo]; y; minimize (x - y)^2;":                           nil,
	} {
		p, err := minibex.Parse("test", []byte("variables "+text+" end"))
		if err != nil {
			t.Fatal(err)
		}
		if got := rational.Spare(p, 1e6); !slices.Equal(got, want) {
			t.Errorf("%s: %v are spare, want %v", text, got, want)
		}
		if got := rational.Spare(p, 0); got != nil {
			t.Errorf("%s: without work, %v are spare", text, got)
		}
	}
}
