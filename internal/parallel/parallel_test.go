package parallel

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"
)

func TestForCoversEachIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 2*minChunk - 1, 5*minChunk + 3, (maxChunks + 1) * minChunk} {
		visits := make([]int8, n)
		For(3, n, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				visits[i]++
			}
		})
		if i := slices.IndexFunc(visits, func(count int8) bool { return count != 1 }); i >= 0 {
			t.Errorf("index %d of %d was visited %d times", i, n, visits[i])
		}
	}
}

func TestSumDoesNotDependOnThreads(t *testing.T) {
	const n = 300_000
	sum := func(threads int) float64 {
		return Sum(threads, n, func(lo, hi int) (sum float64) {
			for i := lo; i < hi; i++ {
				sum += 1 / (float64(i+1) * float64(i+2))
			}
			return sum
		})
	}
	for _, threads := range []int{0, 2, 7, 1000} {
		if got := sum(threads); got != sum(1) || math.Abs(got-n/(n+1.0)) > 1e-13 {
			t.Errorf("%d threads give %v, and one gives %v", threads, got, sum(1))
		}
	}
}

func TestEachNeverSharesAWorker(t *testing.T) {
	var busy [4]atomic.Bool
	Each(len(busy), 10_000, func(worker, _ int) {
		if busy[worker].Swap(true) {
			t.Errorf("worker %d has two tasks", worker)
		}
		busy[worker].Store(false)
	})
}
