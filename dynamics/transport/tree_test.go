package transport

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/physarum/physarum/internal/linalg/sparse"
)

// The proof rests on these bounds, so they must hold in floating point, with ties and far from zero.
func TestBoxesBoundTheirPoints(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 7))
		c := costs{geometry: geometry{Metric(seed % 3), seed%15 < 2}, dim: 1 + r.IntN(4)}
		offset, size := math.Pow(1e3, float64(r.IntN(3)))-1, math.Pow(10, float64(r.IntN(7)-4))
		draw := func() (point []float64) {
			if c.globe {
				return onSphere(nil, 360*r.Float64()*min(size, 1), 180*r.Float64()*min(size, 1)-90)
			}
			for range c.dim {
				point = append(point, offset+size*float64(r.IntN(40))/7)
			}
			return point
		}
		if c.globe {
			c.dim = 3
		}
		n := 1 + r.IntN(100)
		p := &places{mass: make([]float64, n), given: sparse.Identity[int32](n)}
		for range n {
			p.points = append(p.points, draw()...)
		}
		p = c.sorted(p, nil)
		pole, potential := draw(), make([]float64, n)
		for j := range potential {
			potential[j] = offset + c.between(pole, c.point(p, int32(j))) + float64(seed%2)*size*r.Float64()
		}
		tree := c.treeOf(p, potential)
		for _, x := range [][]float64{pole, draw(), draw()} {
			values := make([]float64, n)
			for j := range values {
				values[j] = c.between(x, c.point(p, int32(j))) - potential[j]
			}
			for b, box := range tree.boxes {
				if bound, _ := tree.bound(int32(b), x); !(bound <= slices.Min(values[box.lo:box.hi])) {
					t.Fatalf("seed %d: the bound %v is above %v", seed, bound, slices.Min(values[box.lo:box.hi]))
				}
			}
			list := shortlist{offers: make([]offer, 0, 5), limit: math.Inf(1)}
			tree.search(0, x, &list)
			slices.Sort(values)
			if !slices.EqualFunc(list.offers, values[:min(n, 5)], func(o offer, value float64) bool { return o.value == value }) {
				t.Fatalf("seed %d: found %v among %v", seed, list.offers, values)
			}
		}
	}
}

func TestSelectNth(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for size := 2; size < 40; size++ {
		for n := 1; n < size; n++ {
			items := sparse.Identity[int32](size)
			r.Shuffle(size, func(a, b int) { items[a], items[b] = items[b], items[a] })
			if selectNth(items, n, func(a, b int32) bool { return a < b }); slices.Max(items[:n]) != int32(n-1) {
				t.Fatalf("the first %d of %v are not the least", n, items)
			}
		}
	}
}
