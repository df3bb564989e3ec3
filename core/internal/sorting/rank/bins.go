package rank

import "math"

// Bins writes the quantile bin of each item to out[item], given an ascending order in the form that Rank takes.
// Missing items get NaN. If the largest value is +∞, all its items go in the last bin, even if an edge is +∞ too.
//
// It needs no arithmetic on the values. Edge k lies at the position k(n − 1)/bins of the order, on a value or
// between two. So the edge is below a value exactly if it lies before the first position that has that value.
func Bins(out []float64, present, missing []int64, tied TieSet, bins int, endsInInfinity bool) {
	assignBins(out, present, tied, bins)
	if endsInInfinity {
		first := len(present) - 1
		for first > 0 && tied.tiesWithNext(first-1) {
			first--
		}
		assign(out, present[first:], float64(bins-1))
	}
	assign(out, missing, math.NaN())
}

func assignBins(out []float64, order []int64, tied TieSet, bins int) {
	last, count := int64(len(order)-1), int64(bins)
	bin, edge := int64(0), last // edge is the position of the bin's upper edge, multiplied by bins
	for i, item := range order {
		out[item] = float64(bin)
		if next := int64(i+1) * count; next > edge && !tied.tiesWithNext(i) && last > 0 {
			bin = (next - 1) / last
			edge = (bin + 1) * last
		}
	}
}
