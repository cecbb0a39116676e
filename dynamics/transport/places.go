package transport

import (
	"math"
	"slices"

	"github.com/physarum/physarum/internal/linalg/sparse"
)

// The two sides of a problem.
const (
	sources = iota
	sinks
)

// places are those of one side at one level, in k-d order.
type places struct {
	side int
	mass []float64
	// given numbers each place as the Problem does. For a group it is the heaviest member.
	given  []int32
	points []float64 // nil with a cost function
	tree   *tree     // made on first use
}

// costs gives the cost between places of any levels.
type costs struct {
	geometry
	dim      int
	function func(source, sink int) float64 // nil for points
	ceiling  float64                        // to which the function's larger costs have been cut down, or +Inf
}

func (c *costs) point(p *places, i int32) []float64 { return p.points[int(i)*c.dim:][:c.dim] }

// cost returns the cost between place i of p and place j of q, which is on the other side.
func (c *costs) cost(p *places, i int32, q *places, j int32) float64 {
	switch {
	case c.function == nil:
		return c.between(c.point(p, i), c.point(q, j))
	case p.side == sources:
		return c.function(int(p.given[i]), int(q.given[j]))
	}
	return c.function(int(q.given[j]), int(p.given[i]))
}

// pick returns some places of p, in the order listed.
func (c *costs) pick(p *places, order []int32) *places {
	picked := &places{side: p.side, mass: make([]float64, len(order)), given: make([]int32, len(order))}
	for k, i := range order {
		picked.mass[k], picked.given[k] = p.mass[i], p.given[i]
		if c.function == nil {
			picked.points = append(picked.points, c.point(p, i)...)
		}
	}
	return picked
}

// sorted returns p in k-d order. With a cost function, the costs to a few places
// of the other side stand in for coordinates.
func (c *costs) sorted(p, other *places) *places {
	order := sparse.Identity[int32](len(p.mass))
	if c.function == nil {
		sortKD(order, p.points, c.dim)
		return c.pick(p, order)
	}
	landmarks := min(12, len(other.mass))
	coordinates := make([]float64, 0, landmarks*len(order))
	for _, i := range order {
		for k := range landmarks {
			j := int32(k * len(other.mass) / landmarks)
			coordinates = append(coordinates, min(c.cost(p, i, other, j), math.MaxFloat64/2))
		}
	}
	sortKD(order, coordinates, landmarks)
	return c.pick(p, order)
}

// coarsened joins each run of four places into one, at their centre of mass.
func (c *costs) coarsened(p *places) *places {
	coarse := &places{side: p.side}
	for lo := 0; lo < len(p.mass); lo += group {
		members := p.mass[lo:min(lo+group, len(p.mass))]
		total := 0.0
		for _, mass := range members {
			total += mass
		}
		coarse.mass = append(coarse.mass, total)
		coarse.given = append(coarse.given, p.given[lo+slices.Index(members, slices.Max(members))])
		for d := range c.dim {
			centre := 0.0
			for k, mass := range members {
				centre += mass / total * p.points[(lo+k)*c.dim+d]
			}
			coarse.points = append(coarse.points, centre)
		}
	}
	return coarse
}
