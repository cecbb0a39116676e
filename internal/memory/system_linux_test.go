package memory

import (
	"math"
	"runtime/debug"
	"testing"
	"testing/fstest"
)

func TestEachLimitIsHeeded(t *testing.T) {
	root := fstest.MapFS{}
	for _, step := range []struct {
		file, text string
		want       float64
	}{
		{"proc/self/status", "VmSize:\t 3 kB\nVmRSS:\t 1 kB\nVmData:\t 2 kB\n", math.Inf(1)},
		{"proc/meminfo", "MemTotal: 5000 kB\nMemAvailable: 900 kB\nSwapFree: 100 kB\n", 1024000},
		{"proc/self/limits", "Max data size  unlimited  unlimited\nMax address space  903072  unlimited\n", 900000},
		{"proc/self/limits", "Max data size  802048  unlimited\nMax address space  unlimited  unlimited\n", 800000},
		{"proc/self/cgroup", "4:memory:/old\n0::/outer/inner\n", 800000},
		{"sys/fs/cgroup/outer/inner/memory.max", "max\n", 800000},
		{"sys/fs/cgroup/outer/memory.max", "701024\n", 700000},
		{"sys/fs/cgroup/memory/memory.limit_in_bytes", "601024\n", 600000},
	} {
		root[step.file] = &fstest.MapFile{Data: []byte(step.text)}
		if got := fromFiles(root); got != step.want {
			t.Errorf("with %s: %g bytes, want %g", step.file, got, step.want)
		}
	}
}

func TestGoMemoryLimitIsHeeded(t *testing.T) {
	const limit = 50 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))
	if got := Available(2 * limit); got != limit {
		t.Errorf("%g bytes, want %d", got, limit)
	}
}
