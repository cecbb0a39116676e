package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// A job is one call of Each.
type job struct {
	n, threads int
	task       func(worker, i int)

	next, workers, finished atomic.Int64
	running                 sync.Mutex // held until the last task has finished
}

func (j *job) work(worker int) {
	for i := int(j.next.Add(1)) - 1; i < j.n; i = int(j.next.Add(1)) - 1 {
		j.task(worker, i)
		if int(j.finished.Add(1)) == j.n {
			j.running.Unlock()
		}
	}
}

// A step of the mold runs dozens of short loops, and waking a thread for each can
// take as long as the loop. So a helper waits awake for a moment, in case there is
// another. No result depends on these two: a job that finds no helper does its own work.
var (
	offer   atomic.Pointer[job]
	waiting atomic.Int64
)

func (j *job) run() {
	j.running.Lock()
	helpers := j.threads - 1
	if awake := int(waiting.Load()); awake > 0 && offer.CompareAndSwap(nil, j) {
		helpers -= awake
	}
	for range helpers {
		go help(j)
	}
	j.work(0)
	offer.CompareAndSwap(j, nil)
	poll(func() bool { return int(j.finished.Load()) == j.n })
	j.running.Lock()
	j.task = nil // a waiting helper still has the job, and must not keep the caller's data alive
}

func help(j *job) {
	for again := true; again; waiting.Add(-1) {
		if worker := int(j.workers.Add(1)); worker < j.threads {
			j.work(worker)
		}
		last := j
		waiting.Add(1)
		again = poll(func() bool {
			j = offer.Load()
			return j != nil && j != last
		})
	}
}

// poll reports whether ready comes true within linger. Others run meanwhile.
func poll(ready func() bool) bool {
	const mostTurns = 50_000 // for a test's clock, which stands still
	for start, turns := time.Now(), 0; !ready(); turns++ {
		if time.Since(start) > linger || turns == mostTurns {
			return false
		}
		runtime.Gosched()
		yieldCore()
	}
	return true
}
