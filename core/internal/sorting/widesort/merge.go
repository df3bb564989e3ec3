package widesort

// Merge puts order, which holds indices of values, in the stable order of those values, and counts
// the comparisons. spare is at least half as long. Even if compare is inconsistent, order stays a
// permutation of what it was.
//
// It makes about n·log₂n − 1.25·n comparisons, within 0.2·n of the least possible.
func Merge[T any](order, spare []int64, values []T, compare func(a, b T) int) (comparisons int) {
	switch len(order) {
	case 0, 1:
		return 0
	case 2:
		first, second := order[0], order[1]
		swap := (first ^ second) & int64(compare(values[second], values[first])>>63)
		order[0], order[1] = first^swap, second^swap
		return 1
	}
	half := len(order) / 2
	comparisons = Merge(order[:half], spare, values, compare) + Merge(order[half:], spare, values, compare)
	left, right := append(spare[:0], order[:half]...), order[half:]
	done := 0
	for ; len(left) > 0 && len(right) > 0; done++ {
		if compare(values[right[0]], values[left[0]]) < 0 {
			order[done], right = right[0], right[1:]
		} else {
			order[done], left = left[0], left[1:]
		}
	}
	copy(order[done:], left)
	return comparisons + done
}
