package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"strings"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A pdfCanvas is a one-page vg.Canvas. It replaces gonum's, which garbles text
// outside ASCII, embeds whole fonts and stamps the date. It draws only what
// runbench does: lines, arcs, images, and text in one typeface.
type pdfCanvas struct {
	page          *fpdf.Fpdf
	width, height vg.Length
	hasFont       bool
	images        int
}

// NewPDF returns a canvas that writes itself as a one-page PDF file.
func NewPDF(width, height vg.Length) vg.CanvasWriterTo { return newPDFCanvas(width, height) }

func newPDFCanvas(width, height vg.Length) *pdfCanvas {
	page := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width.Points(), Ht: height.Points()}})
	page.SetCatalogSort(true)
	page.SetCreationDate(time.Unix(0, 0).UTC())
	page.SetModificationDate(time.Unix(0, 0).UTC())
	page.AddPage()
	c := &pdfCanvas{page: page, width: width, height: height}
	c.emit("0 J") // square caps would close the gaps of dotted lines
	return c
}

func (c *pdfCanvas) WriteTo(w io.Writer) (int64, error) {
	var b bytes.Buffer
	if err := c.page.Output(&b); err != nil {
		return 0, err
	}
	return b.WriteTo(w)
}

// emit writes PDF operators, whose coordinates are those of vg.
func (c *pdfCanvas) emit(format string, args ...any) {
	c.page.RawWriteStr(fmt.Sprintf(format, args...))
}

func (c *pdfCanvas) Size() (x, y vg.Length)   { return c.width, c.height }
func (c *pdfCanvas) SetLineWidth(w vg.Length) { c.emit("%.2f w", w) }
func (c *pdfCanvas) Translate(p vg.Point)     { c.emit("1 0 0 1 %.2f %.2f cm", p.X, p.Y) }
func (c *pdfCanvas) Scale(x, y float64)       { c.emit("%.4f 0 0 %.4f 0 0 cm", x, y) }
func (c *pdfCanvas) Push()                    { c.emit("q") }
func (c *pdfCanvas) Pop()                     { c.emit("Q") }
func (c *pdfCanvas) Stroke(p vg.Path)         { c.trace(p, "S") }
func (c *pdfCanvas) Fill(p vg.Path)           { c.trace(p, "f") }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.emit("%.2f %.2f d", pattern, offset)
}

func (c *pdfCanvas) SetColor(shade color.Color) {
	if shade == nil { // as vg.Canvas has it
		shade = color.Black
	}
	r, g, b, _ := shade.RGBA()
	rgb := fmt.Sprintf("%.3f %.3f %.3f", float64(r)/0xffff, float64(g)/0xffff, float64(b)/0xffff)
	c.emit("%s RG %[1]s rg", rgb)
}

func (c *pdfCanvas) Rotate(radians float64) {
	sin, cos := math.Sincos(radians)
	c.emit("%.4f %.4f %.4f %.4f 0 0 cm", cos, sin, -sin, cos)
}

func (c *pdfCanvas) trace(path vg.Path, paint string) {
	var b strings.Builder
	for _, part := range path {
		switch part.Type {
		case vg.MoveComp:
			fmt.Fprintf(&b, "%.2f %.2f m ", part.Pos.X, part.Pos.Y)
		case vg.LineComp:
			fmt.Fprintf(&b, "%.2f %.2f l ", part.Pos.X, part.Pos.Y)
		case vg.ArcComp:
			const steps = 32
			for i := range steps + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(i)/steps)
				fmt.Fprintf(&b, "%.2f %.2f l ", part.Pos.X+part.Radius*vg.Length(cos), part.Pos.Y+part.Radius*vg.Length(sin))
			}
		case vg.CloseComp:
			b.WriteString("h ")
		default:
			c.page.SetErrorf("chart: cannot draw a curved path")
		}
	}
	c.emit("%s%s", b.String(), paint)
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	const family = "sans"
	if !c.hasFont {
		var file bytes.Buffer
		_, err := face.Face.WriteSourceTo(nil, &file)
		c.page.SetError(err)
		c.page.AddUTF8FontFromBytes(family, "", file.Bytes())
		c.hasFont = true
	}
	// Choosing the size anew each time survives a Pop, which restores the font too.
	c.page.SetFont(family, "", face.Font.Size.Points())
	c.page.SetFontSize(face.Font.Size.Points())
	c.page.Text(at.X.Points(), (c.height - at.Y).Points(), strings.Map(func(r rune) rune {
		if r > 0xffff { // beyond what fpdf encodes
			return '?'
		}
		return r
	}, text))
}

func (c *pdfCanvas) DrawImage(r vg.Rectangle, picture image.Image) {
	var file bytes.Buffer
	c.page.SetError(png.Encode(&file, picture))
	c.images++
	name, options := fmt.Sprint(c.images), fpdf.ImageOptions{ImageType: "png"}
	c.page.RegisterImageOptionsReader(name, options, &file)
	c.page.ImageOptions(name, r.Min.X.Points(), (c.height - r.Max.Y).Points(), r.Size().X.Points(), r.Size().Y.Points(), false, options, 0, "")
}
