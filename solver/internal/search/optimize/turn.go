package optimize

import (
	"math"
	"sync"
)

// run searches until the end or a request to stop. Each thread takes its turns by itself:
// one node can cost as much as a whole turn, so threads in step would often be idle.
func (r *portfolio) run() {
	var group sync.WaitGroup
	for _, w := range r.workers[1:] {
		group.Go(func() { r.serve(w, math.MaxInt64) })
	}
	r.serve(r.workers[0], math.MaxInt64)
	group.Wait()
}

// serve has w take turns, and begin none once its work has reached limit.
func (r *portfolio) serve(w *worker, limit int64) {
	r.changed.L.Lock()
	defer r.changed.L.Unlock()
	for !r.ended && !w.env.Stopped() && w.env.Work() < limit {
		index, ok := r.next()
		switch {
		case !ok:
			r.end()
		case index == len(r.trees):
			r.plant(w)
		case r.trees[index].offers():
			r.turn(w, r.trees[index], r.turnLength(r.trees[index]))
		case len(r.trees) == 2 && r.trees[1-index].offers():
			r.turn(w, r.trees[1-index], shortestTurn)
		default:
			// The tree is alive and offers nothing, so a thread is at work, and will tell.
			r.changed.Wait()
		}
	}
	r.changed.Broadcast()
}

// end stops the threads that are still at work on what no longer matters.
func (r *portfolio) end() {
	r.ended = true
	for _, w := range r.workers {
		if w.outer == nil {
			w.env.Stop.Store(true)
		}
	}
}

func (r *portfolio) turnLength(t *tree) int64 {
	if len(r.entrants) == 1 {
		return math.MaxInt64
	}
	return max(shortestTurn, t.work/8/int64(len(r.workers)))
}

// plant starts the next tree. Like turn, it lets go of the lock while it works.
func (r *portfolio) plant(w *worker) {
	t := newTree(len(r.workers), r.changed, r.diving, w, r.entrants[len(r.trees)])
	r.trees = append(r.trees, t)
	r.lend(w, t, (*walker).plant)
}

// turn has w search t for about the given work, or until t offers no box.
func (r *portfolio) turn(w *worker, t *tree, work int64) {
	r.lend(w, t, func(w *walker) { w.run(work) })
}

// lend has w do a job in t. Meanwhile the job counts as much as the last one, lest all
// threads find that t is due at once.
func (r *portfolio) lend(w *worker, t *tree, job func(*walker)) {
	estimate := t.lastJob
	t.underWay += estimate
	r.changed.L.Unlock()
	start := w.env.Work()
	finished := w.env.Halt.Guard(func() {
		walker := t.walker(w)
		start = w.env.Work()
		job(walker)
	})
	r.changed.L.Lock()
	t.lastJob = w.env.Work() - start
	t.work, t.underWay = t.work+t.lastJob, t.underWay-estimate
	if finished { // or else the box that w held stays open
		t.held[w.index] = math.Inf(1)
	}
	r.changed.Broadcast()
}
