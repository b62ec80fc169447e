package library

import (
	"path"
	"strings"
	"sync"
)

// studied lists the models that were looked at one by one while the default strategy was built.
const studied = "chemrctb cliff hanging hatfldf hilbertb hs047 hs105 mosarqp2 mwright obstclbl " +
	"palmer6c powell20 qpcboei2 qpnstair sawpath steenbrb"

// HeldOut reports whether the default strategy was built without m. It is tuned on the first,
// third, fifth... lines of COCONUT's index and on all of Ibex's benchs, so a namesake of one
// of those is not held out either.
func (m *Model) HeldOut() bool { return heldOut()[m] }

var heldOut = sync.OnceValue(func() map[*Model]bool {
	plain := func(m *Model) string { return strings.ToLower(path.Base(m.stem())) }
	seen := map[string]bool{}
	for name := range strings.FieldsSeq(studied) {
		seen[name] = true
	}
	for _, m := range Coprin.Models() {
		seen[plain(m)] = true
	}
	held := map[*Model]bool{}
	for i, m := range Coconut.Models() {
		held[m] = i%2 == 1 && !seen[plain(m)]
	}
	return held
})
