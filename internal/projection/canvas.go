package projection

import (
	"fmt"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/runbench/runbench/internal/report/chart"
)

// dotsPerInch is the resolution of a PNG file, and of a layer drawn as an image.
const dotsPerInch = 200

func newCanvas(width, height vg.Length, format string) (vg.CanvasWriterTo, error) {
	switch format {
	case "svg":
		return vgsvg.New(width, height), nil
	case "pdf":
		return chart.NewPDF(width, height), nil
	case "png":
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}, nil
	}
	return nil, fmt.Errorf("cannot draw in the format %q", format)
}
