package learn_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"selfimprove/core/internal/mem"
	. "selfimprove/core/internal/sorting/sorttest"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
)

var stackHeader = regexp.MustCompile(`'descr': '<([fi])4', 'fortran_order': False, 'shape': \(\d+, (\d+)\), \} *\n`)

// realStacks returns the path of each real stack by its name, or skips the test.
func realStacks(t *testing.T) map[string]string {
	directory := os.Getenv("SELFIMPROVE_DATA")
	if directory == "" || testing.Short() {
		t.Skip("needs SELFIMPROVE_DATA, and a long run")
	}
	paths := map[string]string{}
	for _, name := range []string{"covid-counties", "era5-uk", "glosea4", "ostia-sst", "us-rain"} {
		paths[name] = filepath.Join(directory, "sort-"+name+".npz")
	}
	return paths
}

func readStack(t *testing.T, path string) sorter.Stack {
	archive, err := zip.OpenReader(path)
	Must(t, err)
	defer archive.Close()
	file, err := fs.ReadFile(archive, "x.npy")
	Must(t, err)
	header := stackHeader.FindSubmatch(file)
	if header == nil {
		t.Fatalf("%s is not a stack of 32-bit values", path)
	}
	_, data, _ := bytes.Cut(file, header[0])
	n, _ := strconv.Atoi(string(header[2]))
	kind := map[string]sorter.Type{"f": sorter.Float32, "i": sorter.Int32}[string(header[1])]
	return sorter.Stack{Shape: lifecycle.Shape{Rounds: len(data) / (4 * n), Items: n}, Type: kind, Data: bytes.Clone(data)}
}

func TestAutoDoesTheWorkOfGeneralOnRealStacks(t *testing.T) {
	for name, path := range realStacks(t) {
		in := readStack(t, path)
		for _, c := range Calls[:4] {
			auto := c.Check(t, SorterWith(t, OneThread), in).Work
			general := c.Check(t, SorterWith(t, lifecycle.Options{Method: lifecycle.General, Threads: 1}), in).Work
			if ratio := float64(auto) / float64(general); ratio < 0.97 || ratio > 1.03 {
				t.Errorf("%s, %+v: auto does %.3f times the work of general", name, c, ratio)
			}
		}
	}
}

// readRounds returns the values that are present in each round of a real stack, by id.
func readRounds(t *testing.T, path string) (rounds []sorter.Stack) {
	in := readStack(t, path)
	for data, n := in.Data, in.Items; len(data) > 0; data = data[4*n:] {
		var values []float64
		var ids []int64
		for id := range n {
			value := float64(mem.View[float32](data)[id])
			if in.Type == sorter.Int32 {
				value = float64(mem.View[int32](data)[id])
			}
			if value == value {
				values, ids = append(values, value), append(ids, int64(id))
			}
		}
		rounds = append(rounds, AsRecords(sorter.Stack{Shape: lifecycle.Shape{Rounds: 1, Items: len(ids), Sources: ids}, Data: mem.Bytes(values)}))
	}
	return rounds
}

// The bounds are the comparisons for each item that CPython 3.11's list.sort makes, when it sorts the
// sources of each round by their values, from the order that the round before left them in.
func TestRealRecordsTakeNoMoreComparisonsThanTimsort(t *testing.T) {
	paths := realStacks(t)
	for name, timsort := range map[string]float64{
		"covid-counties": 4.91, "era5-uk": 7.34, "glosea4": 10.46, "ostia-sst": 9.8, "us-rain": 6.9,
	} {
		c, items := NewCounter(t, OneThread), 0
		for _, in := range readRounds(t, paths[name]) {
			Must(t, c.Argsort(in, false, make([]int64, in.Items)))
			items += in.Items
		}
		made := float64(c.Comparisons) / float64(items)
		t.Logf("%s: %.2f comparisons, and Timsort %.2f", name, made, timsort)
		if made > timsort {
			t.Fail()
		}
	}
}
