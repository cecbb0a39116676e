package design

import (
	"maps"
	"slices"
	"testing"
)

func TestSampledSharesAreUnbiased(t *testing.T) {
	weights := scattered(12, 1)
	demand := scattered(12, 1)
	for i, from := range weights.Places {
		weights.Places[i].Weight = float64(1 + i/2)
		for j, to := range weights.Places {
			demand.Demand = append(demand.Demand, Trip{From: from.Name, To: to.Name, Amount: float64(1 + i*j%5)})
		}
	}
	for name, p := range map[string]Problem{"weights": weights, "demand": demand} {
		meanShares := func(most, seeds int) map[[2]int32]float64 {
			shares := map[[2]int32]float64{}
			for seed := range seeds {
				pairs, sampled, err := p.traffic(most, uint64(seed))
				if err != nil || len(pairs) > most || sampled != (most < 66) {
					t.Fatalf("%s: %d pairs of at most %d, sampled: %v, %v", name, len(pairs), most, sampled, err)
				}
				for _, q := range pairs {
					shares[[2]int32{min(q.a, q.b), max(q.a, q.b)}] += q.share / float64(seeds)
				}
			}
			return shares
		}
		sample := meanShares(48, 3000)
		for ends, want := range meanShares(66, 1) {
			if !near(sample[ends], want, 0.15) {
				t.Errorf("%s: pair %v has a mean share of %v, want %v", name, ends, sample[ends], want)
			}
		}
	}
}

func TestBatchesGiveTheSameLoads(t *testing.T) {
	m, err := NewMold(t.Context(), scattered(15, 1), coarse())
	if err != nil {
		t.Fatal(err)
	}
	c := m.circuit
	loads := func(columns int) []load {
		c.batches = batchPairs(m.sub.pairs, columns, func(place int32) int32 { return place })
		for _, b := range c.batches {
			if len(b.sources) > columns {
				t.Fatalf("a batch has %d of at most %d columns", len(b.sources), columns)
			}
		}
		if err := c.drive(t.Context(), func(e int) float64 { return 1 / m.resistance[e] }, m.response); err != nil {
			t.Fatal(err)
		}
		return slices.Clone(c.loads)
	}
	whole := loads(15)
	if len(c.batches) != 1 {
		t.Errorf("places that fit in one batch took %d", len(c.batches))
	}
	for e, got := range loads(5) {
		if want := whole[e]; !near(got.target, want.target, 1e-9) || !near(got.traffic, want.traffic, 1e-9) || !near(got.peak, want.peak, 1e-9) {
			t.Fatalf("edge %d has the load %+v, want %+v", e, got, want)
		}
	}
}

func TestDemandShapesTheNetwork(t *testing.T) {
	p := Problem{Places: []Place{place("a", 0, 0), place("b", 100, 0), place("c", 50, 80)}}
	detours := map[string]float64{}
	for to, v := range map[string]int64{"b": 1, "c": 2} {
		p.Demand = []Trip{{From: "a", To: to, Amount: 1}}
		r := grown(t, p, coarse())
		got, _ := routesBetween(r.Network, r.Places).Weight(0, v)
		best, _ := routesBetween(r.Substrate, r.OnSubstrate.Food).Weight(0, v)
		detours[to] = got / best
	}
	if slices.Max(slices.Collect(maps.Values(detours))) > 1.07 { // by way of the triangle's centre it would be 1.15
		t.Errorf("the only trips make detours of %v", detours)
	}
}
