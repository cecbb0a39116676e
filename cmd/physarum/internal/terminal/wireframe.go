package terminal

import (
	"math"

	"github.com/physarum/physarum/internal/scene"
)

// A sketch is a network in Braille dots, two across and four down in a character cell.
type sketch struct {
	*screen
	viewport // to dots
	look     *scene.Look
	dots     []uint8   // by cell
	tones    []float64 // by cell, of the brightest line in it
	crossed  []bool    // by cell: some edge runs through it, drawn or not
	course   []scene.Point
}

// wireframe draws any network as lines, with the names and lengths that find room.
func wireframe(look *scene.Look, columns, rows int, rich bool) *screen {
	margin := scene.Point{X: 2, Y: 2}
	if look.Named {
		margin = scene.Point{X: float64(min(12, columns/4)), Y: float64(min(4, rows))}
	}
	room := scene.Point{X: max(1, float64(2*columns)-2*margin.X), Y: max(1, float64(4*rows)-2*margin.Y)}
	even := min(room.X/look.Width, room.Y/look.Height, 56)
	scale := scene.Point{X: even, Y: even}
	if look.Named { // names need room more than angles need truth
		scale = scene.Point{X: min(room.X/look.Width, 2.5*even), Y: min(room.Y/look.Height, 1.5*even, 56)}
	}
	rows = min(rows, int(math.Ceil((look.Height*scale.Y+2*margin.Y)/4)))
	k := &sketch{
		screen: newScreen(columns, rows), viewport: centred(look.Scene, scale, 2*columns, 4*rows), look: look,
		dots: make([]uint8, columns*rows), tones: make([]float64, columns*rows), crossed: make([]bool, columns*rows),
	}
	k.shadeBlocks()
	k.drawLines(rich)
	k.drawMarks()
	k.writeLabels()
	return k.screen
}

func (k *sketch) shadeBlocks() {
	if k.look.Maze == nil {
		return
	}
	toCells := viewport{scene.Point{X: k.scale.X / 2, Y: k.scale.Y / 4}, scene.Point{X: k.origin.X / 2, Y: k.origin.Y / 4}}
	for i, share := range toCells.solidity(k.look.Maze, k.columns, k.rows) {
		if share > 0.7 {
			k.cells[i].text, k.cells[i].ink = "░", scene.Wall
		}
	}
}

// dot sets one dot. A cell has only one colour, so a clearly brighter line has it to itself.
func (k *sketch) dot(x, y int, tone float64) {
	const clearly = 0.2
	if x < 0 || y < 0 || x >= 2*k.columns || y >= 4*k.rows {
		return
	}
	i := y/4*k.columns + x/2
	if tone > k.tones[i]+clearly {
		k.dots[i] = 0
	}
	if tone >= k.tones[i]-clearly {
		k.dots[i] |= [4][2]uint8{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}[y%4][x%2]
		k.tones[i] = max(k.tones[i], tone)
	}
}

func (k *sketch) drawLines(rich bool) {
	const faintest, heavy = 0.3, 0.75 // tones
	for e := range k.look.Edges {
		tone, gap := k.look.TubeOn(e).Tone(), 1
		if tone < faintest {
			if !rich && !k.look.Named {
				continue
			}
			if tone = 0; !rich {
				gap = 3 // with no colour to dim it, a bare edge is dotted
			}
		}
		k.course = k.look.Course(k.course, e)
		step := 0
		k.walk(k.course, func(x, y int) {
			if i := y/4*k.columns + x/2; i >= 0 && i < len(k.crossed) {
				k.crossed[i] = true
			}
			if step++; step%gap == 0 {
				k.dot(x, y, tone)
			}
			if tone >= heavy && k.scale.X >= 2 {
				k.dot(x+1, y, tone)
				k.dot(x, y+1, tone)
				k.dot(x+1, y+1, tone)
			}
		})
	}
	for i, dots := range k.dots {
		if dots != 0 {
			k.cells[i].text, k.cells[i].ink = string(rune(0x2800+int(dots))), scene.Line(k.tones[i])
			k.cells[i].bold = k.tones[i] >= heavy
		}
		if k.tones[i] >= heavy {
			k.cells[i].paper = scene.Ground.Mix(scene.Halo, 0.6*(k.tones[i]-heavy))
		}
	}
}

func (k *sketch) cellOf(p scene.Point) (x, y int) {
	x, y = k.spot(p)
	return x / 2, y / 4
}

func (k *sketch) drawMarks() {
	const crowd = 200 // so many marks would hide the mold
	marks := k.look.Marks
	for i := len(marks) - 1; i >= 0; i-- { // the later outrank the earlier
		if role := marks[i].Role; len(marks) <= crowd || role >= scene.Start || role == scene.Stranded {
			x, y := k.cellOf(k.look.Nodes[marks[i].Node])
			k.write(x, y, glyph(role), role.Color(), true)
		}
	}
	for _, e := range k.look.Severed {
		middle, _ := scene.Along(k.look.Course(k.course, e), 0.4)
		x, y := k.cellOf(middle)
		k.write(x, y, "╳", scene.Severe, true)
	}
}
