package widesort

import (
	"selfimprove/core/internal/kernel"
	"selfimprove/core/internal/mem"
)

// An Adaptive sorts items that come in about the right order, with few comparisons: one each if
// they are in order, about log₂ d + 2 if they are d positions off, and about as many as Merge at worst.
// Values that tie become one class as soon as they meet, and are then compared as one.
//
// It inserts the items of a block one by one, searching from its end, and merges blocks by galloping.
// The zero value is ready to use.
type Adaptive struct {
	leader, spare []int32 // leader is a union-find forest of equal items, whose roots represent the classes
	values        []byte
	size          int
	compare       func(a, b []byte) int
	comparisons   int
	reach         int // the running median of how far back an item goes, in fixed point
}

const (
	// block bounds the entries that an insertion moves.
	block = 512
	// gallopThreshold is how often in a row one side of a merge must win before it gallops.
	gallopThreshold = 5
	// runThreshold is how many items in a row must land next to each other before insert looks for an ascending run.
	runThreshold = 4
	// unit is the value of reach that stands for a distance of 1.
	unit = 64
)

// Sort fills order with the stable order of some values of that size, and counts the comparisons.
// It starts from a guess, a permutation that it overwrites. Even if compare is inconsistent, order is a permutation.
func (s *Adaptive) Sort(order []int64, guess []int32, values []byte, size int, compare func(a, b []byte) int) (comparisons int) {
	s.leader, s.spare = mem.Sized(s.leader, len(guess)), mem.Sized(s.spare, len(guess))
	for item := range s.leader {
		s.leader[item] = int32(item)
	}
	s.values, s.size, s.compare, s.comparisons, s.reach = values, size, compare, 0, unit
	s.expand(order, guess[:s.sort(guess)])
	s.values, s.compare = nil, nil
	return s.comparisons
}

func (s *Adaptive) value(item int32) []byte { return s.values[int(item)*s.size:][:s.size] }

// sort leaves the leaders of the classes at the start of items, in order, and counts them.
func (s *Adaptive) sort(items []int32) (classes int) {
	if len(items) <= block {
		return s.insert(items)
	}
	half := len(items) / 2
	inLeft, inRight := s.sort(items[:half]), s.sort(items[half:])
	return s.merge(items, append(s.spare[:0], items[:inLeft]...), items[half:half+inRight])
}

func (s *Adaptive) insert(items []int32) (classes int) {
	last, adjacent := 0, 0 // the position of the last item, and how many in a row came right after the one before
	for next := 0; next < len(items); {
		item := items[next]
		position, tied := s.search(items[:classes], item)
		next++
		if tied {
			s.leader[item] = items[position]
			s.updateReach(classes - 1 - position)
			continue
		}
		s.updateReach(classes - position)
		adjacent++
		if position != last+1 || position == classes {
			adjacent = 0
		}
		if position < classes {
			copy(items[position+1:classes+1], items[position:classes])
		}
		items[position], classes, last = item, classes+1, position
		if adjacent == runThreshold { // a few items have jumped ahead of a run, so merge the whole run with them at once
			run, taken := s.ascending(items[next:], item)
			classes = position + 1 + s.merge(items[position+1:], append(s.spare[:0], items[position+1:classes]...), run)
			next, adjacent = next+taken, 0
		}
	}
	return classes
}

// search returns the position of an item among some classes, and whether it ties with the one there.
// It gallops from their end, but never beyond the middle of what is left.
func (s *Adaptive) search(classes []int32, item int32) (position int, tied bool) {
	value, low, high := s.value(item), 0, len(classes)
	for step := s.reach / unit; low < high; step = min(2*step, block) {
		probe := (low + high) / 2
		if low == 0 {
			probe = max(probe, high-step)
		}
		s.comparisons++
		switch order := s.compare(value, s.value(classes[probe])); {
		case order < 0:
			high = probe
		case order > 0:
			low = probe + 1
		default:
			return probe, true
		}
	}
	return low, false
}

// ascending takes items for as long as they ascend, starting from the item from. It returns the leaders of
// the new classes among them, and how many items it took.
func (s *Adaptive) ascending(items []int32, from int32) (classes []int32, taken int) {
	for classes = items[:0]; taken < len(items); taken++ {
		item := items[taken]
		s.comparisons++
		switch order := s.compare(s.value(item), s.value(from)); {
		case order < 0:
			return classes, taken
		case order > 0:
			classes, from = append(classes, item), item
		default:
			s.leader[item] = from
		}
	}
	return classes, taken
}

// updateReach moves the reach towards the distance that an item went back.
func (s *Adaptive) updateReach(distance int) {
	if distance >= s.reach/unit {
		s.reach += s.reach / 8
	} else {
		s.reach = max(s.reach-s.reach/8, unit)
	}
}

// merge writes the classes of both sides to dst, which may end with right, and counts them.
func (s *Adaptive) merge(dst, left, right []int32) (classes int) {
	for wins := gallopThreshold; len(left) > 0 && len(right) > 0; { // wins counts the wins in a row: positive for left, negative for right
		if wins >= gallopThreshold {
			n := copy(dst[classes:], left[:s.gallop(left, right[0])])
			left, classes, wins = left[n:], classes+n, 0
			continue
		}
		if wins <= -gallopThreshold {
			n := copy(dst[classes:], right[:s.gallop(right, left[0])])
			right, classes, wins = right[n:], classes+n, 0
			continue
		}
		s.comparisons++
		switch order := s.compare(s.value(left[0]), s.value(right[0])); {
		case order < 0:
			dst[classes], left, wins = left[0], left[1:], max(wins, 0)+1
		case order > 0:
			dst[classes], right, wins = right[0], right[1:], min(wins, 0)-1
		default:
			s.leader[right[0]] = left[0]
			dst[classes], left, right, wins = left[0], left[1:], right[1:], 0
		}
		classes++
	}
	classes += copy(dst[classes:], left)
	return classes + copy(dst[classes:], right)
}

// gallop returns how many of a run go before an item.
func (s *Adaptive) gallop(run []int32, item int32) int {
	value, low, high := s.value(item), 0, len(run)
	for step := 1; low < high; step = min(2*step, len(run)) {
		probe := low + min(step-1, (high-low)/2)
		s.comparisons++
		if s.compare(s.value(run[probe]), value) < 0 {
			low = probe + 1
		} else {
			high = probe
		}
	}
	return low
}

// expand lists the items of each class in turn, ascending.
func (s *Adaptive) expand(order []int64, leaders []int32) {
	if len(leaders) == len(order) {
		kernel.Widen(order, leaders, 0)
		return
	}
	positions := s.spare
	clear(positions)
	for item, leader := range s.leader {
		for s.leader[leader] != leader {
			leader = s.leader[leader]
		}
		s.leader[item] = leader
		positions[leader]++
	}
	var start int32
	for _, leader := range leaders {
		positions[leader], start = start, start+positions[leader]
	}
	for item, leader := range s.leader {
		order[positions[leader]] = int64(item)
		positions[leader]++
	}
}
