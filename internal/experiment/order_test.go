package experiment

import (
	"fmt"
	"io"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/runbench/runbench/internal/catalog"
)

func TestTheRunsOfARowAreConsecutive(t *testing.T) {
	inFolder(t, map[string]string{
		"a.yaml": "instances: [coprin/eco-9, coprin/bellido]\nstrategies: [hc4, acid]\nseeds: [7, 3]",
		"b.yaml": "instances: [coprin/bellido, coprin/eco-9]\nstrategies: [hc4, default]\nseeds: [7]",
	})
	var configs []*Config
	for _, file := range []string{"a.yaml", "b.yaml"} {
		c, err := Load(file)
		if err != nil {
			t.Fatal(err)
		}
		configs = append(configs, c)
	}
	models, err := catalog.New("")
	if err != nil {
		t.Fatal(err)
	}
	p, err := NewPlan(t.Context(), configs, models, Choices{}, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, task := range p.Tasks {
		got = append(got, fmt.Sprint(task.Job.Seed, " ", task.Instance, " ", task.Strategy))
	}
	want := []string{
		"7 coprin/eco-9 hc4", "7 coprin/eco-9 acid", "7 coprin/eco-9 default",
		"7 coprin/bellido hc4", "7 coprin/bellido acid", "7 coprin/bellido default",
		"3 coprin/eco-9 hc4", "3 coprin/eco-9 acid",
		"3 coprin/bellido hc4", "3 coprin/bellido acid",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
