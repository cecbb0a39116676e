package maze_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"math"
	"strings"
	"testing"

	xdraw "golang.org/x/image/draw"

	"github.com/physarum/physarum/graph"
	"github.com/physarum/physarum/graph/gen"
	"github.com/physarum/physarum/io/maze"
)

var (
	green = color.RGBA{0, 170, 60, 255}
	red   = color.RGBA{220, 30, 30, 255}
)

// A style says how to paint a maze.
type style struct {
	wall, corridor, margin int
	scale                  float64 // resample by this, which softens every edge
	ink, paper             color.Color
	marks, caption, solved bool
}

func fill(img draw.Image, r image.Rectangle, c color.Color) {
	draw.Draw(img, r, image.NewUniform(c), image.Point{}, draw.Src)
}

// paint draws a generated maze, with marks in its first and last cell or else
// openings above the first and below the last.
func paint(net *graph.Network, columns, rows int, s style) image.Image {
	if s.ink == nil {
		s.ink, s.paper = color.Black, color.White
	}
	pitch := s.wall + s.corridor
	inner := image.Rect(0, 0, columns*pitch+s.wall, rows*pitch+s.wall).Add(image.Pt(s.margin, s.margin))
	img := image.NewRGBA(inner.Inset(-s.margin))
	fill(img, img.Rect, s.paper)
	fill(img, inner, s.ink)
	room := func(v int) image.Rectangle {
		corner := inner.Min.Add(image.Pt(v%columns*pitch+s.wall, v/columns*pitch+s.wall))
		return image.Rectangle{corner, corner.Add(image.Pt(s.corridor, s.corridor))}
	}
	for e := range net.NumEdges() {
		a, b := net.Ends(e)
		fill(img, room(a).Union(room(b)), s.paper)
	}
	first, last := room(0), room(columns*rows-1)
	if s.marks {
		fill(img, first.Inset(s.corridor/5), green)
		fill(img, last.Inset(s.corridor/5), red)
	} else {
		fill(img, first.Union(first.Sub(image.Pt(0, s.wall))), s.paper)
		fill(img, last.Union(last.Add(image.Pt(0, s.wall))), s.paper)
	}
	if s.caption {
		for x := s.margin; x < inner.Max.X; x += 9 {
			fill(img, image.Rect(x, 2, x+5, s.margin-4), s.ink)
		}
	}
	if s.solved {
		for e := range net.NumEdges() {
			a, b := net.Ends(e)
			fill(img, room(a).Inset(s.corridor/2-1).Union(room(b).Inset(s.corridor/2-1)), red)
		}
	}
	if s.scale == 0 {
		return img
	}
	scaled := image.NewRGBA(image.Rect(0, 0, int(s.scale*float64(img.Rect.Dx())), int(s.scale*float64(img.Rect.Dy()))))
	xdraw.BiLinear.Scale(scaled, scaled.Rect, img, img.Rect, draw.Src, nil)
	return scaled
}

func encode(img image.Image) []byte {
	var b bytes.Buffer
	(&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&b, img)
	return b.Bytes()
}

func TestLatticePicturesGiveTheirMaze(t *testing.T) {
	for _, s := range []style{
		{wall: 1, corridor: 1},
		{wall: 1, corridor: 1, marks: true},
		{wall: 2, corridor: 2, margin: 3},
		{wall: 8, corridor: 8, marks: true},
		{wall: 8, corridor: 8, margin: 20, scale: 0.83},
		{wall: 1, corridor: 9},
		{wall: 2, corridor: 14, margin: 1},
		{wall: 2, corridor: 14, margin: 16, caption: true},
		{wall: 2, corridor: 14, margin: 5, solved: true},
		{wall: 4, corridor: 16, margin: 13, scale: 0.71, marks: true},
		{wall: 3, corridor: 12, margin: 7, scale: 1.37},
		{wall: 10, corridor: 5, margin: 4},
		{wall: 3, corridor: 10, margin: 9, ink: color.RGBA{20, 40, 160, 255}, paper: color.RGBA{250, 240, 210, 255}, marks: true},
		{wall: 3, corridor: 10, margin: 9, ink: color.Black, paper: color.Transparent},
	} {
		for seed, size := range [][2]int{{12, 9}, {5, 6}, {20, 20}} {
			t.Run(fmt.Sprint(s, size), func(t *testing.T) {
				original, err := gen.Maze(size[0], size[1], 4, uint64(seed))
				if err != nil {
					t.Fatal(err)
				}
				net := read(t, encode(paint(original, size[0], size[1], s)))
				cost, nodes := shortest(t, original), original.NumNodes()
				if s.wall == s.corridor { // passages and openings are cells too
					cost, nodes = 2*cost, nodes+original.NumEdges()
					if !s.marks {
						cost, nodes = cost+2, nodes+2
					}
				}
				if got := shortest(t, net); got != cost || net.NumNodes() != nodes {
					t.Errorf("cost %v on %d cells, want %v on %d; notes: %q", got, net.NumNodes(), cost, nodes, net.Origin.Notes)
				}
				if net.Question.From[0] > net.Question.To[0] {
					t.Errorf("the ends are swapped: %s", ends(net))
				}
			})
		}
	}
}

func TestAnyPixelFindsItsCell(t *testing.T) {
	original, _ := gen.Maze(6, 6, 0, 1)
	net := read(t, encode(paint(original, 6, 6, style{wall: 2, corridor: 14, margin: 10})))
	for pixel, want := range map[string]string{"12,12": "18,18", "25,25": "18,18", "29, 13": "34,18", "105,105": "98,98"} {
		if v, err := maze.Find(net, pixel); err != nil || net.Name(v) != want {
			t.Errorf("pixel %s is in cell %s (%v), want %s", pixel, net.Name(v), err, want)
		}
	}
	if _, err := maze.Find(net, "500,18"); err == nil {
		t.Error("a pixel outside the picture has a cell")
	}
}

// rings paints three round walls, with soft edges, whose gaps face up, down and up.
func rings(innerGap float64) image.Image {
	img := image.NewRGBA(image.Rect(0, 0, 240, 240))
	for i := range 240 * 240 {
		x, y := float64(i%240-120), float64(i/240-120)
		r, ink := math.Hypot(x, y), 0.0
		for k, radius := range []float64{100, 70, 40} {
			if gap := []float64{12, 12, innerGap}[k]; math.Abs(x) >= gap || (y < 0) == (k == 1) {
				ink = max(ink, min(1, 2-math.Abs(r-radius)))
			}
		}
		img.Set(i%240, i/240, color.Gray{uint8(255 * (1 - ink))})
		if r < 8 {
			img.Set(i%240, i/240, red)
		}
	}
	return img
}

func TestRoundMaze(t *testing.T) {
	for _, gap := range []float64{12, 2} {
		net := read(t, encode(rings(gap)))
		pitch := 1.0
		if value, ok := net.GraphAttrs().Get(0, "cell_pixels"); ok {
			fmt.Sscan(value, &pitch)
		}
		// In from the top, then half around each of two walls, and in to the middle.
		if got := pitch * shortest(t, net); got < 380 || got > 470 {
			t.Errorf("gap %v: the way to the middle is %v pixels; notes: %q", gap, got, net.Origin.Notes)
		}
	}
	if got := shortest(t, read(t, encode(rings(0)))); !math.IsInf(got, 1) {
		t.Errorf("a path of %v crosses a closed wall", got)
	}
}

func TestFieldOfObstaclesKeepsItsMargin(t *testing.T) {
	img := image.NewRGBA(image.Rect(0, 0, 40, 30))
	fill(img, img.Rect, color.White)
	fill(img, image.Rect(19, 5, 22, 26), color.Black)
	img.Set(2, 15, green)
	img.Set(37, 15, red)
	net := read(t, encode(img))
	if got, cost := ends(net), shortest(t, net); got != "2,15 > 37,15" || math.Abs(cost-(13+22*math.Sqrt2)) > 1e-9 {
		t.Errorf("got %s at cost %v", got, cost)
	}
}

// claiming returns a small PNG whose header gives another size.
func claiming(width, height uint32) []byte {
	data := encode(image.NewGray(image.Rect(0, 0, 4, 4)))
	binary.BigEndian.PutUint32(data[16:], width)
	binary.BigEndian.PutUint32(data[20:], height)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return data
}

func TestBadPictures(t *testing.T) {
	whole := encode(rings(12))
	for want, data := range map[string][]byte{
		"pixels":           claiming(100_000, 100_000),
		"that it claims":   claiming(5000, 5000),
		"damaged":          claiming(4, 2),
		"PNG is cut off":   whole[:20],
		"maze is all wall": claiming(4, 4),
	} {
		if _, err := maze.Read(bytes.NewReader(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func FuzzPicture(f *testing.F) {
	original, _ := gen.Maze(3, 3, 0, 1)
	f.Add(encode(paint(original, 3, 3, style{wall: 1, corridor: 3, marks: true})))
	f.Add(claiming(9, 9))
	var packed bytes.Buffer
	jpeg.Encode(&packed, paint(original, 3, 3, style{wall: 1, corridor: 3}), nil)
	f.Add(packed.Bytes())
	fuzzRead(f)
}

// FuzzPixels reaches the code behind the PNG's checksums.
func FuzzPixels(f *testing.F) {
	f.Add(uint8(4), uint8(1), []byte{0, 0, 1, 0, 0, 0, 2, 1, 3, 0, 0, 0, 0, 0, 0})
	f.Add(uint8(2), uint8(40), []byte{0, 1, 0, 1, 1, 2, 0, 3, 0})
	f.Fuzz(func(t *testing.T, width, zoom uint8, pixels []byte) {
		w, k := int(width%16)+1, int(zoom%48)+1
		h := min(len(pixels)/w, 16)
		img := image.NewPaletted(image.Rect(0, 0, w*k, h*k), color.Palette{color.Black, color.White, green, red})
		for i := range img.Pix {
			x, y := i%(w*k), i/(w*k)
			img.Pix[i] = pixels[y/k*w+(x+y*int(zoom/128))/k%w] % 4
		}
		net, err := maze.Read(bytes.NewReader(encode(img)))
		if err == nil && net.NumNodes() == 0 {
			t.Fatal("no cell and no error")
		}
	})
}

func TestJPEGGivesTheSameMaze(t *testing.T) {
	original, _ := gen.Maze(6, 5, 0, 1)
	img := paint(original, 6, 5, style{wall: 3, corridor: 20, marks: true})
	var packed bytes.Buffer
	if err := jpeg.Encode(&packed, img, nil); err != nil {
		t.Fatal(err)
	}
	if got, want := shortest(t, read(t, packed.Bytes())), shortest(t, read(t, encode(img))); got != want {
		t.Errorf("the path is %v long, and %v in the PNG", got, want)
	}
	if _, err := maze.Read(bytes.NewReader(packed.Bytes()[:packed.Len()/2])); err == nil || !strings.Contains(err.Error(), "cut off") {
		t.Errorf("half of it gives %v", err)
	}
}
