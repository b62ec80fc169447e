package grid

import "github.com/runbench/runbench/internal/record"

// Relative differences between two CPU times that are put down to chance.
const (
	TimeNoise = 0.05
	// RoughNoise is for an overloaded machine, and for too few runs to average.
	RoughNoise = 0.20
)

// Starved reports whether a run spent most of its time waiting for a processor.
func Starved(run *record.Run) bool {
	const factor, seconds = 2, 0.5
	return run.WallSeconds > factor*run.CPUSeconds && run.WallSeconds > run.CPUSeconds+seconds
}

// Noise returns the noise of the study's times, which is greater when a tenth of its runs were starved.
func (s *Study) Noise() float64 {
	done, starved := 0, 0
	s.EachRun(func(_, _ int, run *record.Run) {
		if done++; Starved(run) {
			starved++
		}
	})
	if starved > 0 && 10*starved >= done {
		return RoughNoise
	}
	return TimeNoise
}

// MixesMachines reports whether the runs were timed on different kinds of
// machine. The number of cores does not count, since a run uses one.
func (s *Study) MixesMachines() bool {
	kinds := map[record.Machine]bool{}
	s.EachRun(func(_, _ int, run *record.Run) {
		kind := run.Machine
		kind.Cores = 0
		kinds[kind] = true
	})
	return len(kinds) > 1
}
