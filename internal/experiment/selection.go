package experiment

import (
	"errors"
	"fmt"
	"slices"

	"github.com/runbench/runbench/internal/catalog"
	"github.com/runbench/runbench/internal/library"
	"github.com/runbench/runbench/internal/textfile"
)

// A Selection chooses among the models of a library, by their index.
type Selection struct {
	MinVariables int             `key:"min_variables" min:"0" help:"only a library's models with at least this many variables"`
	MaxVariables int             `key:"max_variables" min:"0" help:"only a library's models with at most this many variables"`
	Class        []library.Class `key:"class" enum:"linear,quadratic,polynomial,general" help:"only a library's models of these classes, by their least simple function"`
	Kind         []library.Kind  `key:"kind" enum:"system,unconstrained,constrained" help:"only a library's models of these kinds"`
	HeldOut      bool            `key:"held_out" help:"only a library's models on which the default strategy was not tuned"`
}

func (s Selection) chooses() bool {
	return s.MinVariables > 0 || s.MaxVariables > 0 || len(s.Class)+len(s.Kind) > 0 || s.HeldOut
}

func (s Selection) admits(m *library.Model) bool {
	return m.Variables >= s.MinVariables &&
		(s.MaxVariables == 0 || m.Variables > 0 && m.Variables <= s.MaxVariables) &&
		(len(s.Class) == 0 || slices.Contains(s.Class, m.Class)) &&
		(len(s.Kind) == 0 || slices.Contains(s.Kind, m.Kind)) &&
		(!s.HeldOut || m.HeldOut())
}

// apply returns those of the models that the selection admits.
func (s Selection) apply(refs []catalog.Ref) ([]catalog.Ref, error) {
	if !s.chooses() {
		return refs, nil
	}
	if i := slices.IndexFunc(refs, func(r catalog.Ref) bool { return r.Indexed == nil }); i >= 0 {
		return nil, fmt.Errorf("only a library's models are selected by size, class or kind, and %s is none", refs[i].Name)
	}
	if refs = slices.DeleteFunc(refs, func(r catalog.Ref) bool { return !s.admits(r.Indexed) }); len(refs) == 0 {
		if s.HeldOut {
			return nil, errors.New("no model of that library has this size, class and kind, and is held out")
		}
		return nil, errors.New("no model of that library has this size, class and kind")
	}
	return refs, nil
}

// fromLibraries returns the models of the libraries, or of their parts.
func fromLibraries(names []string, models *catalog.Catalog) ([]catalog.Ref, error) {
	var refs []catalog.Ref
	for _, name := range names {
		found := models.Library(name)
		if found == nil { // a part may go without its library's name
			found = slices.Concat(models.Library("coconut/"+name), models.Library("coprin/"+name))
		}
		if found == nil {
			return nil, fmt.Errorf("unknown library %q%s", name, textfile.DidYouMean(name, library.Folders()))
		}
		refs = append(refs, found...)
	}
	return refs, nil
}
