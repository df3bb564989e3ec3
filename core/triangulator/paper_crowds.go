package triangulator

import (
	"math/bits"

	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/paper/trapezoids"
)

const (
	// crowd is more points than a triangle gets, but for chance, from the sources that V was made of.
	crowd = 4
	// crowdCost is about the predicates that each doubling of a crowd adds for each of its points.
	crowdCost = 8
)

// crowds judge how well V suits a round, from the homes of its points alone. Location cannot tell:
// it is quickest for points that have all left V behind. This is scratch space, by triangle.
type crowds []int32

// cost estimates the predicates that crowded triangles add after location. It also counts the points.
func (c *crowds) cost(net *mesh.Mesh, homes []int32) (cost, points int) {
	*c = mem.Zeroed(*c, int(net.Places()))
	for _, home := range homes {
		(*c)[home]++
	}
	for _, size := range (*c)[trapezoids.None+1:] {
		cost, points = cost+crowdCost*int(size)*bits.Len32(uint32(size/crowd)), points+int(size)
	}
	return cost, points
}

// mean returns the cost for each point of some rounds.
func (c *crowds) mean(net *mesh.Mesh, rounds [][]int32) float64 {
	var costs, points int
	for _, homes := range rounds {
		cost, more := c.cost(net, homes)
		costs, points = costs+cost, points+more
	}
	return float64(costs) / float64(max(points, 1))
}
