package doc

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Significant writes x with three significant digits, or all of its whole ones.
func Significant(x float64) string {
	size := math.Abs(x)
	switch {
	case math.IsInf(x, 0):
		return "∞"
	case x == 0:
		return "0"
	case size < 0.00095 || size >= 1e10:
		return scientific(x)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(size, 'e', 2, 64), 64)
	decimals := 2 - int(math.Floor(math.Log10(rounded)+1e-9))
	return strconv.FormatFloat(x, 'f', min(max(decimals, 0), 4), 64)
}

func scientific(x float64) string {
	return strings.NewReplacer("e-0", "e-", "e+0", "e+").Replace(strconv.FormatFloat(x, 'e', 1, 64))
}

// Seconds writes a time, to a tenth of a millisecond at best.
func Seconds(x float64) string {
	if x < 0.01 {
		return strconv.FormatFloat(x, 'f', 4, 64)
	}
	return Significant(x)
}

// Whole writes a count.
func Whole(x float64) string {
	if math.Abs(x) >= 1e10 {
		return Significant(x)
	}
	return strconv.FormatFloat(x, 'f', 0, 64)
}

// Ratio writes a ratio with two decimals, as papers do, unless it is far from 1.
func Ratio(x float64) string {
	if x >= 0.095 && x < 9.995 {
		return strconv.FormatFloat(x, 'f', 2, 64)
	}
	if x >= 0.0095 && x < 1 {
		return strconv.FormatFloat(x, 'f', 3, 64)
	}
	if x >= 1e6 && !math.IsInf(x, 1) {
		return scientific(x)
	}
	return Significant(x)
}

// Plain writes a setting, such as a limit, with just the digits that it has.
func Plain(x float64) string {
	if x != 0 && math.Abs(x) < 1e-4 {
		return strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), "e-0", "e-", 1)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Number returns x as a figure, written by format. NaN gives a blank.
func Number(x float64, format func(float64) string) Figure {
	if math.IsNaN(x) {
		return Figure{}
	}
	return Figure{Text: format(x), Number: x, Numeric: !math.IsInf(x, 0)}
}

// Count writes "1 run" or "2 runs".
func Count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if stem, ok := strings.CutSuffix(noun, "y"); ok {
		noun = stem + "ie"
	}
	if strings.HasSuffix(noun, "x") {
		noun += "e"
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// List joins names with commas, giving only the number of those beyond the first few.
func List(names []string) string {
	const most = 8
	if len(names) > most+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// OneLine replaces the characters of a user's text that would break a line,
// steer a terminal or be illegal in XML.
func OneLine(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.In(r, unicode.Zl, unicode.Zp, unicode.Bidi_Control) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text)
}

// Capitalized returns text with its first letter in upper case.
func Capitalized(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}
