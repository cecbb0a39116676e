package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"weak"
)

// Helpers pass from one caller's jobs to another's, and to those nested in them.
func TestHelpersKeepToEachJobsWorkers(t *testing.T) {
	var callers sync.WaitGroup
	for threads := 2; threads <= 5; threads++ {
		callers.Go(func() {
			for range 300 {
				busy, ran := make([]atomic.Bool, threads), make([]int, 7)
				Each(threads, len(ran), func(worker, i int) {
					if busy[worker].Swap(true) {
						t.Errorf("worker %d has two tasks at once", worker)
					}
					var inner [3]int
					Each(2, len(inner), func(_, k int) { inner[k]++ })
					ran[i] += inner[0] * inner[1] * inner[2]
					busy[worker].Store(false)
				})
				for i, count := range ran {
					if count != 1 {
						t.Errorf("task %d and those within it ran %d times", i, count)
					}
				}
			}
		})
	}
	callers.Wait()
}

func TestAWaitingHelperKeepsNoData(t *testing.T) {
	for range 20 {
		data := new([1 << 10]int)
		gone := weak.Make(data)
		var both sync.WaitGroup // so that a helper takes part
		both.Add(2)
		Each(2, 2, func(_, i int) {
			data[i]++
			both.Done()
			both.Wait()
		})
		if runtime.GC(); gone.Value() != nil {
			t.Fatal("the task's data is still alive")
		}
	}
}
