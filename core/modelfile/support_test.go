package modelfile

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/internal/mem"
	"selfimprove/core/lifecycle"
	"selfimprove/core/sorter"
	"selfimprove/core/triangulator"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// scaled returns the first number, or the second in a short run.
func scaled(full, short int) int {
	if testing.Short() {
		return short
	}
	return full
}

// records are ordered by their first four bytes.
var records = sorter.Records{Size: 6, Compare: func(a, b []byte) int {
	return cmp.Compare(binary.LittleEndian.Uint32(a[:6]), binary.LittleEndian.Uint32(b[:6]))
}}

func saved(t testing.TB, model Model) []byte {
	t.Helper()
	var file bytes.Buffer
	must(t, model.Save(&file))
	return file.Bytes()
}

func loaded(t testing.TB, file []byte) Model {
	t.Helper()
	model, err := Load(bytes.NewReader(file), Options{Records: records})
	must(t, err)
	return model
}

// points stands beside the types of sorter for the other job.
const points sorter.Type = -1

// A feed simulates sources. Each has a home, at unit spacing, and strays from it in each round.
type feed struct {
	kind   sorter.Type // Float64, Bytes, Unicode, Record or points
	n      int
	noise  float64
	drift  bool    // the noise adds up
	absent float64 // the share of sources that a round lacks
	idStep int64   // ids are multiples of this; 0 for no ids
	calm   float64 // the share of sources that stay at home in a round
	flips  bool    // each source has a second home, and is in either
	churn  int     // sources that take a new id in each round
	torus  bool    // the points are in a periodic box
}

// An instance is one round. Values are the x of its points.
type instance struct {
	kind   sorter.Type
	points []geotest.Point
	ids    []int64
	box    []triangulator.Period
}

// start returns the rounds of a feed. The homes are the same for each seed, and the golden files
// were trained on them.
func (f feed) start(seed uint64) func() instance {
	homes, random, round := geotest.Uniform(geotest.Random(0), f.n), geotest.Random(seed+1), 0
	if f.kind != points {
		ranks := geotest.Random(0).Perm(f.n)
		homes = geotest.Generate(f.n, func(i int) (x, y float64) { return float64(ranks[i]), 0 })
	}
	return func() instance {
		now := geotest.Jittered(random, homes, f.noise)
		for source := range now {
			if f.calm > 0 && random.Float64() < f.calm {
				now[source] = homes[source]
			}
			if f.flips && random.IntN(2) == 0 {
				now[source].X = homes[(source+1)%f.n].X + 0.5
			}
		}
		round++
		if f.drift {
			homes = now
		}
		in := instance{kind: f.kind}
		if side := math.Sqrt(float64(f.n)); f.torus {
			in.box = []triangulator.Period{{LX: side, LY: side, Tilt: 2}}
		}
		for source, p := range now {
			switch absent := random.Float64() < f.absent; {
			case f.idStep == 0 && absent:
				in.points = append(in.points, geotest.Absent)
			case f.idStep == 0:
				in.points = append(in.points, p)
			case !absent:
				generation := (round*f.churn + source) / f.n
				in.points, in.ids = append(in.points, p), append(in.ids, int64(generation*f.n+source)*f.idStep)
			}
		}
		if in.ids != nil {
			random.Shuffle(len(in.ids), func(i, j int) {
				in.ids[i], in.ids[j], in.points[i], in.points[j] = in.ids[j], in.ids[i], in.points[j], in.points[i]
			})
		}
		return in
	}
}

func (f feed) newModel(t testing.TB, options lifecycle.Options) (model Model) {
	t.Helper()
	var err error
	switch f.kind {
	case points:
		model, err = triangulator.New(options)
	case sorter.Record:
		model, err = sorter.NewForRecords(options, records)
	default:
		model, err = sorter.New(options)
	}
	must(t, err)
	return model
}

// trained returns a model that was trained on that many rounds.
func (f feed) trained(t testing.TB, options lifecycle.Options, rounds int) Model {
	t.Helper()
	model, next := f.newModel(t, options), f.start(0)
	for range rounds {
		in := next()
		switch model := model.(type) {
		case *sorter.Sorter:
			stack, _ := in.values()
			must(t, model.TrainAdd(stack))
		case *triangulator.Triangulator:
			must(t, model.Train(in.frames()))
		}
	}
	return model
}

func (in instance) shape() lifecycle.Shape {
	return lifecycle.Shape{Rounds: 1, Items: len(in.points), Sources: in.ids}
}

func (in instance) frames() triangulator.Frames {
	return triangulator.Frames{Stack: triangulator.Stack{Shape: in.shape(), Points: in.points}, Periods: in.box}
}

// values returns a stack, and numbers that sort as its values do.
func (in instance) values() (sorter.Stack, []float64) {
	stack, numbers := sorter.Stack{Shape: in.shape(), Type: in.kind}, make([]float64, len(in.points))
	for i, p := range in.points {
		numbers[i] = p.X
		if in.kind != sorter.Float64 {
			numbers[i] = math.Floor(math.Abs(4*p.X + 1000))
		}
	}
	if in.kind == sorter.Float64 {
		stack.Data = mem.Bytes(numbers)
		return stack, numbers
	}
	var chars []uint32
	for i, number := range numbers {
		switch in.kind {
		case sorter.Bytes:
			stack.Data = binary.BigEndian.AppendUint32(stack.Data, uint32(number))
		case sorter.Unicode:
			for _, digit := range fmt.Sprintf("%06.0f", number) {
				chars = append(chars, 0x1f600+uint32(digit))
			}
			stack.Data = mem.Bytes(chars)
		case sorter.Record:
			stack.Data = append(binary.LittleEndian.AppendUint32(stack.Data, uint32(number)), byte(-i), 0xff)
		}
	}
	stack.Size = map[sorter.Type]int{sorter.Bytes: 4, sorter.Unicode: 24, sorter.Record: records.Size}[in.kind]
	return stack, numbers
}

// call returns a function that solves the instance, and returns its order or its triangles.
func (in instance) call(t testing.TB, model Model) func() ([]int64, [][3]int32) {
	if model, is := model.(*sorter.Sorter); is {
		stack, _ := in.values()
		order := make([]int64, len(in.points))
		return func() ([]int64, [][3]int32) {
			must(t, model.Argsort(stack, false, order))
			return order, nil
		}
	}
	triangles, count := make([][3]int32, in.frames().Stride()), []int64{0}
	return func() ([]int64, [][3]int32) {
		must(t, model.(*triangulator.Triangulator).Triangulate(in.frames(), triangulator.Meshes{Triangles: triangles, Counts: count}))
		return nil, triangles[:count[0]]
	}
}

// solve returns the report of a call, once an oracle has agreed with its answer.
func (in instance) solve(t testing.TB, model Model) lifecycle.Report {
	t.Helper()
	order, triangles := in.call(t, model)()
	if in.box != nil {
		_, want := in.call(t, feed{kind: points}.newModel(t, general))()
		if !slices.Equal(geotest.Canonical(triangles), geotest.Canonical(want)) {
			t.Fatalf("other triangles from %+v", model.Report())
		}
		return model.Report()
	}
	if in.kind == points {
		must(t, geotest.Validate(in.points, triangles))
		return model.Report()
	}
	_, numbers := in.values()
	want := make([]int64, len(numbers))
	for i := range want {
		want[i] = int64(i)
	}
	// Reversed negatives put NaN last.
	slices.SortStableFunc(want, func(i, j int64) int { return cmp.Compare(-numbers[j], -numbers[i]) })
	if !slices.Equal(order, want) {
		t.Fatalf("a wrong order from %+v", model.Report())
	}
	return model.Report()
}

func wantError(t testing.TB, err, kind error, text string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), text) {
		t.Errorf("got %v, want %q of the kind %q", err, text, kind)
	}
}
