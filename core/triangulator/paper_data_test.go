package triangulator

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/lifecycle"
)

func realFiles(t *testing.T, pattern string) []string {
	directory := os.Getenv("SELFIMPROVE_DATA")
	if directory == "" || testing.Short() {
		t.Skip("needs SELFIMPROVE_DATA, and a long run")
	}
	paths, _ := filepath.Glob(filepath.Join(directory, pattern))
	if len(paths) == 0 {
		t.Fatalf("%s has no %s", directory, pattern)
	}
	return paths
}

var npyHeader = regexp.MustCompile(`'descr': '<f([48])', 'fortran_order': False, 'shape': \((?:\d+, )?(\d+), 2\), \} *\n`)

// readFrames reads a NumPy array of points, or a stack of those.
func readFrames(t *testing.T, directory fs.FS, name string) [][]Point {
	file, err := fs.ReadFile(directory, name)
	must(t, err)
	header := npyHeader.FindSubmatch(file)
	if header == nil {
		t.Fatalf("%s is not an array of points", name)
	}
	_, data, _ := bytes.Cut(file, header[0])
	points := make([]Point, len(data)/16)
	if string(header[1]) == "8" {
		_, err = binary.Decode(data, binary.LittleEndian, points)
	} else {
		narrow := make([][2]float32, len(data)/8)
		_, err = binary.Decode(data, binary.LittleEndian, narrow)
		points = geotest.Generate(len(narrow), func(i int) (x, y float64) { return float64(narrow[i][0]), float64(narrow[i][1]) })
	}
	must(t, err)
	n, _ := strconv.Atoi(string(header[2]))
	return slices.Collect(slices.Chunk(points, n))
}

func TestEntropyOnRealStacks(t *testing.T) {
	for _, path := range realFiles(t, "pts-*.npz") {
		archive, err := zip.OpenReader(path)
		must(t, err)
		rounds := readFrames(t, archive, "x.npy")
		must(t, archive.Close())
		const stride = 4 // the rounds between are only learned from, to save time
		model, served := entropyModel(t, lifecycle.Options{}), 0
		for part := range slices.Chunk(rounds, stride) {
			if check(t, model, part[0], nil) == lifecycle.EntropyStrategy {
				served += len(part)
			}
			if model.Report().OverBudget > 0 {
				t.Errorf("%s: %+v", path, model.Report())
			}
			for _, points := range part[1:] {
				must(t, model.TrainAdd(stackOf(points)))
			}
		}
		if 2*served < len(rounds) {
			t.Errorf("%s: V served in %d of %d rounds", path, served, len(rounds))
		}
	}
}

func TestEntropyOnRealPointSets(t *testing.T) {
	for _, path := range realFiles(t, "points/*.npy") {
		points, random := readFrames(t, os.DirFS(filepath.Dir(path)), filepath.Base(path))[0], geotest.Random(1)
		model := entropyModel(t, lifecycle.Options{})
		must(t, model.TrainAdd(stackOf(frames(func() []Point { return withAbsent(random, points, 0.4) }, 4)...)))
		must(t, model.Freeze())
		wantEntropy(t, path, model, points, nil)
	}
}
