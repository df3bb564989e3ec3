package tessellate

import (
	"cmp"

	"selfimprove/core"
	"selfimprove/core/internal/geometry/mesh"
	"selfimprove/core/internal/guard"
	"selfimprove/core/internal/mem"
	"selfimprove/core/internal/queries/voronoi"
)

// maxSymmetry is the largest k. It is far beyond any real symmetry, and keeps the error of a power below 2⁻³⁰.
const maxSymmetry = 1_000_000

// BondOrder checks the ridges of each round, and writes ψₖ of each point.
func BondOrder(in Input, ridgesOf func(round int) voronoi.Ridges, k int, order []Point) error {
	var j job
	if err := cmp.Or(j.accept(in, 1), guard.Capacity("the order", len(order), len(in.Points))); err != nil {
		return err
	}
	if k < 0 || k > maxSymmetry {
		return core.Errorf(core.ErrInvalid, "k must be from 0 to %d, not %d", maxSymmetry, k)
	}
	return guard.Call(func() error { return j.bondOrder(ridgesOf, k, order) })
}

func (j *job) bondOrder(ridgesOf func(round int) voronoi.Ridges, k int, order []Point) error {
	var wrapped []Point
	var members []member
	var pairs [][2]int32
	if j.in.isTable() {
		members = j.members()
	}
	grouped := groupedBuffer(j, order)
	for round := range j.layout.Rounds {
		ridges := ridgesOf(round)
		err := j.checkRidges(ridges)
		if err == nil && j.in.isTable() {
			pairs, err = positionsInGroup(pairs, ridges.Pairs, members, round)
			ridges.Pairs = pairs
		}
		if err != nil {
			return err
		}
		points, period := j.domain.wrap(round, j.Points(round), &wrapped)
		voronoi.BondOrder(points, period, ridges, k, partOf(grouped, j, round))
	}
	toRows(j, order, grouped, mesh.Nowhere)
	return nil
}

func (j *job) checkRidges(ridges voronoi.Ridges) error {
	if len(ridges.Pairs) > 0 && (ridges.Images != nil) != j.domain.isPeriodic() {
		return core.Errorf(core.ErrInvalid, "ridges have images if the stack is periodic, and only then")
	}
	for _, pair := range ridges.Pairs {
		if min(pair[0], pair[1]) < 0 || int(max(pair[0], pair[1])) >= j.in.Items {
			return core.Errorf(core.ErrInvalid, "a ridge is between %v, but there are %d points", pair, j.in.Items)
		}
	}
	return cmp.Or(checkOptional("lengths", ridges.Lengths, len(ridges.Pairs)), checkOptional("images", ridges.Images, len(ridges.Pairs)))
}

// positionsInGroup turns pairs of rows into pairs of positions in a group, in the space of the buffer.
func positionsInGroup(buffer, pairs [][2]int32, members []member, group int) ([][2]int32, error) {
	buffer = mem.Sized(buffer, len(pairs))
	for i, pair := range pairs {
		a, b := members[pair[0]], members[pair[1]]
		if int(a.group) != group || int(b.group) != group {
			return nil, core.Errorf(core.ErrInvalid, "a ridge of group %d is between the rows %v, which are not both in it", group, pair)
		}
		buffer[i] = [2]int32{a.position, b.position}
	}
	return buffer, nil
}
