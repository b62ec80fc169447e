// Package chart draws a report's plots, as SVG, PNG and PDF.
package chart

import (
	"bytes"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Figure is a drawing of a fixed size.
type Figure struct {
	width, height vg.Length
	draw          func(draw.Canvas)
}

const margin = 6

func (f Figure) drawOn(c vg.CanvasSizer) {
	canvas := draw.New(c)
	// An opaque page keeps the plot legible on a dark background.
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	f.draw(draw.Crop(canvas, margin, -margin, margin, -margin))
}

// SVG returns the figure as an SVG file.
func (f Figure) SVG() ([]byte, error) {
	c := vgsvg.New(f.width, f.height)
	f.drawOn(c)
	var b bytes.Buffer
	_, err := c.WriteTo(&b)
	// Arial and Helvetica have the same widths, for viewers that lack the font.
	return bytes.ReplaceAll(b.Bytes(), []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;")), err
}

// PNG returns the figure as a PNG file.
func (f Figure) PNG() ([]byte, error) {
	c := vgimg.NewWith(vgimg.UseWH(f.width, f.height), vgimg.UseDPI(200))
	f.drawOn(c)
	var b bytes.Buffer
	_, err := vgimg.PngCanvas{Canvas: c}.WriteTo(&b)
	return b.Bytes(), err
}

// PDF returns the figure as a PDF file with its font embedded.
func (f Figure) PDF() ([]byte, error) {
	c := newPDFCanvas(f.width, f.height)
	f.drawOn(c)
	var b bytes.Buffer
	_, err := c.WriteTo(&b)
	return b.Bytes(), err
}

// withLegend sets a plot to the left of its legend, where that covers no curve.
func withLegend(p *plot.Plot, l legend, width, height vg.Length) Figure {
	legendWidth := l.width(height)
	return Figure{width + legendWidth, height, func(c draw.Canvas) {
		p.Draw(draw.Crop(c, 0, -legendWidth, 0, 0))
		l.draw(draw.Crop(c, c.Size().X-legendWidth, 0, 0, 0), height)
	}}
}

// tiled lays small plots out in rows, above a line of text.
func tiled(plots []*plot.Plot, footnote string) Figure {
	const side, footer = 2.2 * vg.Inch, 16
	columns := min(len(plots), 3)
	if len(plots) == 4 {
		columns = 2
	} else if len(plots) > 9 {
		columns = 5
	}
	rows := (len(plots) + columns - 1) / columns
	width := max(vg.Length(columns)*side, textStyle(smallSize).Width(footnote)+2*margin)
	if len(plots) == 1 {
		width = max(width, 1.6*side)
	}
	return Figure{width, vg.Length(rows)*width/vg.Length(columns) + footer, func(c draw.Canvas) {
		tiles := draw.Tiles{Rows: rows, Cols: columns, PadX: 10, PadY: 10, PadBottom: footer}
		for k, p := range plots {
			p.Draw(tiles.At(c, k%columns, k/columns))
		}
		style := textStyle(smallSize)
		style.XAlign = draw.XCenter
		c.FillText(style, vg.Point{X: c.Center().X, Y: c.Min.Y}, footnote)
	}}
}
