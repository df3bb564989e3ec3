package main

import (
	"fmt"

	"selfimprove/core/internal/geometry/mesh"
)

// A panel shows the square from −1 to 5, under a title. These are in pixels.
const (
	scale   = 64
	side    = 6 * scale
	heading = 32
	gap     = 16
)

func beginFigure() {
	const width, height = 2*side + 3*gap, 2*(side+heading) + gap
	fmt.Printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif">
<style>
.net { fill: none; stroke: #1f5fa8 }
.faint { fill: none; stroke: #b0b0b0; stroke-width: 0.7 }
.answer { fill: none; stroke: #d1541a; stroke-width: 1.5 }
.disc { fill: #d1541a; fill-opacity: 0.15; stroke: #d1541a }
.sample { fill: #b0b0b0 } .v { fill: #1f5fa8 } .i { fill: #d1541a }
</style>
<rect width="100%%" height="100%%" fill="white"/>
`, width, height)
}

func panel(number int, title string, draw func()) {
	x, y := gap+number%2*(side+gap), heading+number/2*(side+heading)
	fmt.Printf(`<text x="%d" y="%d" font-size="15">%s</text>`+"\n", x, y-8, title)
	fmt.Printf(`<svg x="%d" y="%d" width="%d" height="%[3]d">`+"\n", x, y, side)
	draw()
	fmt.Printf(`<rect class="faint" width="%d" height="%[1]d"/></svg>`+"\n", side)
}

func pixel(p mesh.Point) (x, y float64) { return (p.X + 1) * scale, side - (p.Y+1)*scale }

func polygon(class string, points ...mesh.Point) {
	fmt.Printf(`<polygon class="%s" points="`, class)
	for _, p := range points {
		x, y := pixel(p)
		fmt.Printf("%.1f,%.1f ", x, y)
	}
	fmt.Println(`"/>`)
}

func circle(class string, p mesh.Point, radius float64) {
	x, y := pixel(p)
	fmt.Printf(`<circle class="%s" cx="%.1f" cy="%.1f" r="%.1f"/>`+"\n", class, x, y, radius)
}

func dots(class string, points []mesh.Point) {
	for _, p := range points {
		circle(class, p, 3)
	}
}

func label(p mesh.Point, number int) {
	x, y := pixel(p)
	fmt.Printf(`<text x="%.1f" y="%.1f" font-size="11" text-anchor="middle">%d</text>`+"\n", x, y+4, number)
}
