package entropymesh

import (
	"math/bits"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/trapezoids"
)

const (
	// A triangle of T(V) is overfull if it gets this many points. From the sources that V was made of,
	// that happens only by chance.
	overfull = 4
	// doublingCost is about how many predicates each point of an overfull triangle costs each time
	// that their number doubles.
	doublingCost = 8
)

// crowding judges how well V suits a round, by how many points fall in each triangle. The cost of location
// cannot tell, because it is lowest for points that are all far outside V. This is scratch space, by triangle.
type crowding []int32

// cost estimates the predicates that overfull triangles add after location. It also counts the points.
func (c *crowding) cost(net *mesh.Mesh, triangles []int32) (cost, points int) {
	*c = mem.Zeroed(*c, int(net.TriangleSlots()))
	for _, triangle := range triangles {
		(*c)[triangle]++
	}
	for _, size := range (*c)[trapezoids.None+1:] {
		cost, points = cost+doublingCost*int(size)*bits.Len32(uint32(size/overfull)), points+int(size)
	}
	return cost, points
}

// mean returns the cost for each point of some rounds.
func (c *crowding) mean(net *mesh.Mesh, rounds [][]int32) float64 {
	var costs, points int
	for _, triangles := range rounds {
		cost, more := c.cost(net, triangles)
		costs, points = costs+cost, points+more
	}
	return float64(costs) / float64(max(points, 1))
}
