package batch

import (
	"slices"
	"testing"
)

func TestScatterUndoesGather(t *testing.T) {
	column, rows := []byte("abcd"), []int64{2, 0, 3, 1}
	gathered, restored, pairs := make([]byte, 4), make([]byte, 4), make([]byte, 8)
	Gather(gathered, column, rows)
	Scatter(restored, gathered, rows)
	GatherWide(pairs, []byte("aAbBcCdD"), 2, rows)
	if string(gathered) != "cadb" || string(restored) != "abcd" || string(pairs) != "cCaAdDbB" {
		t.Errorf("gathered %q and %q, and restored %q", gathered, pairs, restored)
	}
}

func TestOnlyUngroupedRowsAreFilled(t *testing.T) {
	for want, rows := range map[string][]int64{"abc-": nil, "a-cd": {2, 0, 3, 1}} {
		l, err := Arrange(Shape{Rounds: 1, Items: 4}, Groups{Offsets: []int64{0, 1, 3}, Rows: rows})
		if err != nil {
			t.Fatal(err)
		}
		column := []byte("abcd")
		FillUngrouped(&l, column, '-')
		if !slices.Equal(column, []byte(want)) {
			t.Errorf("got %q, want %q", column, want)
		}
	}
}
