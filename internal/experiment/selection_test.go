package experiment

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/runbench/runbench/internal/library"
	"github.com/runbench/runbench/internal/record"
	"github.com/runbench/runbench/internal/sharedtest"
)

// TestMain keeps the user's own libraries out of the tests.
func TestMain(m *testing.M) {
	os.Setenv(library.CacheVariable, os.DevNull)
	os.Exit(m.Run())
}

func TestSelectionsNeedOnlyTheIndex(t *testing.T) {
	inFolder(t, map[string]string{"m.bch": circle})
	for entry, want := range map[string]string{
		"{library: coprin}":                               "780 rows",
		"{library: [lib1, COCONUT/lib3]}":                 "599 rows",
		"coconut/lib2, coconut/lib2/hs085":                "738 rows",
		"coconut/*":                                       "40 rows",
		"coconut/lib2/hs085":                              "coconut/lib2/hs085: needs `runbench get coconut` by hc4 in 0 runs",
		"{collection: optim/others/dualc1.bch}":           "dualc1: needs --collection, or `runbench get coprin`",
		"{name: coconut/lib1/ex2_1_*, max_variables: 6}":  "3 rows", // 1, 2 and 4, as Floudas and Pardalos give them
		"{name: coconut/lib1/ex2_1_*, min_variables: 21}": "coconut/lib1/ex2_1_8:",
		"{name: coconut/lib1/a*, held_out: true}":         "no model of that library", // abel is the first line, and Ibex has alkyl
		"{name: coconut/lib1/camc*, held_out: true}":      "coconut/lib1/camcge:",     // the fourth line, but not the fifth
		"{name: coconut/lib2/cliff, held_out: true}":      "and is held out",
		"{library: coconut/lib4}":                         `unknown library "coconut/lib4"; did you mean`,
		"{library: coconut, name: x}":                     "a library goes without a name",
		"{library: coconut, class: quadric}":              `did you mean "quadratic"`,
		"{library: coconut, min_variables: 9999999}":      "no model of that library",
		"{name: m.bch, max_variables: 9}":                 "only a library's models are selected",
		"coconut/lib3/powell":                             "it may be coconut/lib3/powell-polynomial or coconut/lib3/powell-quadratic",
		"coconut/lib2/hs85":                               `did you mean "coconut/lib2/hs085"`,
		"coconut/hs085":                                   "In a library, it may be coconut/lib2/hs085",
	} {
		p, err := planText(t, "strategies: hc4\ninstances: ["+entry+"]", "", Choices{})
		got := layout(p, err)
		if err == nil {
			got = fmt.Sprintf(" %d rows: %s", len(p.Experiments[0].Rows), got)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s gives %.200s, want %s", entry, got, want)
		}
	}
}

func TestTheLibraryStandsForTheCollection(t *testing.T) {
	collection := sharedtest.Path(t, "collection")
	cache := t.TempDir()
	t.Setenv(library.CacheVariable, cache)
	if _, err := library.Cache(cache).Get(t.Context(), library.Coprin, collection, func(library.Unit, int64, int64) {}); err != nil {
		t.Fatal(err)
	}
	var keys [2]string
	for i, dir := range []string{collection, ""} {
		p, err := planFile(t, "adaptive-table1", dir, Choices{Scale: "paper"})
		if err != nil || slices.ContainsFunc(p.Experiments[0].Rows, func(r record.Row) bool { return r.Library == "" && r.Missing != "" }) {
			t.Fatalf("with the collection %q: %s", dir, layout(p, err))
		}
		keys[i] = strings.Join(p.Experiments[0].Keys(), " ")
	}
	if keys[0] != keys[1] {
		t.Error("the library gives other runs than the collection")
	}
}
