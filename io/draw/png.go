package draw

import (
	"context"
	"image/png"
	"io"

	"github.com/physarum/physarum/graph"
)

// PNG writes the picture that SVG does, as pixels. Its font has Latin, Greek
// and Cyrillic letters, and shows a box for any other.
func (s *Scene) PNG(ctx context.Context, w io.Writer, answer graph.Answer) error {
	look, err := s.look(answer)
	if err != nil {
		return err
	}
	p := newPicture(s.model, stillSize)
	c := newRaster(p.width, p.height)
	p.paintGround(c)
	if err := p.paintLook(ctx, c, look, figures(answer)); err != nil {
		return err
	}
	return png.Encode(w, c.RGBA)
}
