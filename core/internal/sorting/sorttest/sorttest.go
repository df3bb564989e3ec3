// Package sorttest has the simulated sources and the reference sort that the tests of the sorter share.
// Those tests go through the public package sorter, so they are external test packages.
package sorttest

import (
	"bytes"
	"slices"
	"testing"

	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

// SorterWith returns a new sorter.
func SorterWith(t testing.TB, options lifecycle.Options) *sorter.Sorter {
	t.Helper()
	s, err := sorter.New(options)
	Must(t, err)
	return s
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A Call is one of the ways to ask for an answer.
type Call struct{ Values, InPlace, Descending bool }

// Calls are the ways that the tests try. The first four leave the input alone.
var Calls = []Call{{}, {Descending: true}, {Values: true}, {Values: true, Descending: true}, {Values: true, InPlace: true}}

// Check makes the call, compares each round with the oracle, and returns the report.
func (c Call) Check(t testing.TB, s *sorter.Sorter, in sorter.Stack) lifecycle.Report {
	t.Helper()
	width, before := in.Width(), bytes.Clone(in.Data)
	order := make([]int64, in.Rounds*in.Items)
	sorted := mem.Bytes(make([]int64, len(in.Data)/8+1))[:len(in.Data)]
	switch {
	case c.InPlace:
		copy(sorted, in.Data)
		Must(t, s.Sort(sorter.Stack{Shape: in.Shape, Type: in.Type, Data: sorted, Size: in.Size}, c.Descending, sorted))
	case c.Values:
		Must(t, s.Sort(in, c.Descending, sorted))
	default:
		Must(t, s.Argsort(in, c.Descending, order))
	}
	if !bytes.Equal(before, in.Data) {
		t.Fatal("the input was changed")
	}
	for round := range in.Rounds {
		first := round * in.Items
		data := in.Data[first*width:][:in.Items*width]
		for rank, item := range Oracle(in, data, c.Descending) {
			if c.Values && !bytes.Equal(sorted[(first+rank)*width:][:width], data[int(item)*width:][:width]) ||
				!c.Values && order[first+rank] != item {
				t.Fatalf("%+v of %d values of type %d by %v: round %d is wrong at rank %d",
					c, in.Items, in.Type, s.Report().Strategy, round, rank)
			}
		}
	}
	return s.Report()
}

// ExpectStrategy ends the test unless the report has that strategy.
func ExpectStrategy(t *testing.T, r lifecycle.Report, want lifecycle.Strategy) {
	t.Helper()
	if r.Strategy != want {
		t.Fatalf("after %d rounds the strategy is %v, want %v", r.Rounds, r.Strategy, want)
	}
}

// OneThread is the method auto on one thread.
var OneThread = lifecycle.Options{Threads: 1}

// ByEntropy is the method entropy on one thread.
var ByEntropy = lifecycle.Options{Method: lifecycle.Entropy, Threads: 1}

// FrozenOn returns a sorter that was trained on a stack that many times, and then frozen.
func FrozenOn(t testing.TB, method lifecycle.Method, in sorter.Stack, times int) *sorter.Sorter {
	s := SorterWith(t, lifecycle.Options{Method: method})
	for range times {
		Must(t, s.TrainAdd(in))
	}
	Must(t, s.Freeze())
	return s
}

// RanksOf returns the ranks of a stack.
func RanksOf(t *testing.T, s *sorter.Sorter, in sorter.Stack, descending bool, ties sorter.Ties) []float64 {
	t.Helper()
	ranks := make([]float64, in.Rounds*in.Items)
	Must(t, s.Rank(in, descending, ties, ranks))
	return ranks
}

// CheckAll checks one of the Calls, chosen by turn. On every third turn it also compares the ranks with those of general.
func CheckAll(t *testing.T, s *sorter.Sorter, in sorter.Stack, turn int) lifecycle.Report {
	t.Helper()
	c := Calls[turn%len(Calls)]
	want := RanksOf(t, SorterWith(t, lifecycle.Options{Method: lifecycle.General}), in, c.Descending, sorter.Average)
	if turn%3 == 0 && !slices.Equal(mem.View[int64](RanksOf(t, s, in, c.Descending, sorter.Average)), mem.View[int64](want)) {
		t.Fatalf("turn %d: the ranks by %v are wrong", turn, s.Report().Strategy)
	}
	return c.Check(t, s, in)
}

// Grouped returns the groups of a table with these keys.
func Grouped(t *testing.T, threads int, keys ...[]float64) lifecycle.Groups {
	t.Helper()
	var columns []sorter.Stack
	for _, key := range keys {
		columns = append(columns, Column(key))
	}
	n := len(keys[0])
	groups, err := sorter.Group(columns, threads, lifecycle.Groups{Offsets: make([]int64, n+1), Rows: make([]int64, n)})
	Must(t, err)
	return groups
}
