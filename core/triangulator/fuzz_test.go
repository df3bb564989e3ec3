package triangulator

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"selfimprove/core/internal/file/container"
	"selfimprove/core/internal/geometry/geotest"
	"selfimprove/core/lifecycle"
)

// edited returns the points after the change that three bytes stand for. Coordinates are mostly
// small whole numbers, so that points keep becoming equal, collinear and cocircular.
func edited(points []Point, kind, a, b byte) []Point {
	position := Point{X: float64(b % 16), Y: float64(b / 16)}
	if len(points) == 0 || kind%10 < 3 {
		return append(points, position)
	}
	switch p := &points[int(a)%len(points)]; kind % 10 {
	case 3:
		*p = position
	case 4:
		p.X, p.Y = p.X+(position.X-8)/16, p.Y+(position.Y-8)/16
	case 5:
		p.X, p.Y = math.Nextafter(p.X, position.X), math.Nextafter(p.Y, position.Y)
	case 6:
		p.X, p.Y = math.Ldexp(position.X-8, 8*int(int8(a))-8), math.Ldexp(position.Y-8, 8*int(int8(kind))-8)
	case 7:
		*p = geotest.Absent
	case 8:
		return slices.Delete(points, int(a)%len(points), int(a)%len(points)+1)
	case 9:
		return geotest.Jittered(geotest.Random(uint64(a)), points, float64(b)/256)
	}
	return points
}

func savedAndLoaded(t *testing.T, model *Triangulator) *Triangulator {
	var file bytes.Buffer
	must(t, model.Save(&file))
	must(t, container.Read(&file, math.MaxInt64, func(r *container.Reader) (err error) {
		model, err = Restore(r)
		return err
	}))
	return model
}

// playScript has one model solve a hard input as a script changes it, and counts the strategies.
func playScript(t *testing.T, script []byte, seed uint64, solved map[lifecycle.Strategy]int) {
	random := geotest.Random(seed)
	cases := geotest.HardCases(random, random.IntN(40))
	points := cases[random.IntN(len(cases))].Points
	method := []lifecycle.Method{lifecycle.Auto, lifecycle.Auto, lifecycle.Entropy}[random.IntN(3)]
	model := newModel(t, lifecycle.Options{Method: method, Seed: seed, Epsilon: 0.01})
	for step := range slices.Chunk(script[:min(len(script)/4, 64)*4], 4) {
		points = edited(points, step[0], step[1], step[2])
		if step[3] == 0xff {
			must(t, model.Freeze())
		}
		if step[3]%8 == 1 {
			model = savedAndLoaded(t, model)
		}
		if step[3]%2 == 1 {
			continue
		}
		in := stackOf(points)
		if step[3]%16 == 2 {
			for _, id := range random.Perm(len(points)) {
				in.Sources = append(in.Sources, int64(id)<<(step[3]/16*2))
			}
		}
		if err := geotest.Validate(points, solveStack(t, model, in)[0]); err != nil {
			t.Fatalf("%+v on %v: %v", model.Report(), points, err)
		}
		solved[model.Report().Strategy]++
	}
}

func FuzzTriangulator(f *testing.F) {
	f.Add([]byte("each four bytes move a point, and half of the moves end a round"), uint64(1))
	f.Fuzz(func(t *testing.T, script []byte, seed uint64) {
		playScript(t, script, seed, map[lifecycle.Strategy]int{})
	})
}

func TestScriptedChangesGiveValidTriangles(t *testing.T) {
	scripts, solved := 60, map[lifecycle.Strategy]int{}
	if testing.Short() {
		scripts = 10
	}
	for seed := range uint64(scripts) {
		random, script := geotest.Random(seed), make([]byte, 200)
		for i := range script {
			script[i] = byte(random.Uint32())
		}
		playScript(t, script, seed, solved)
	}
	if min(solved[lifecycle.GeneralStrategy], solved[lifecycle.Repair]) < scripts {
		t.Errorf("some strategy was hardly tried: %v", solved)
	}
}
