package outdir

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"thornx/model"
)

// maxStem leaves room for endings within the 255 bytes that file systems allow.
const maxStem = 200

// device matches the names that Windows keeps for devices, whatever their ending.
var device = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)$`)

// Stems maps names of a model to stems of file names that are distinct on every
// file system, even one that ignores case. A name is its own stem where it can be.
func Stems(names []string) map[string]string {
	stems, taken := map[string]string{}, map[string]bool{}
	claim := func(name, stem string) bool {
		key := cases.Fold().String(norm.NFD.String(stem))
		if taken[key] || device.MatchString(stem) {
			return false
		}
		taken[key], stems[name] = true, stem
		return true
	}
	for _, name := range names {
		if _, done := stems[name]; done {
			continue
		}
		stem := strings.ToValidUTF8(name[:min(len(name), maxStem)], "")
		// No name holds a hyphen, so a numbered stem never takes another's.
		for n := 2; !claim(name, stem); n++ {
			stem = strings.TrimSuffix(stem, "-"+strconv.Itoa(n-1)) + "-" + strconv.Itoa(n)
		}
	}
	return stems
}

// ClaimStems gives each claim of m the stem of its files, whatever is selected,
// and then stems to further names.
func ClaimStems(m *model.Model, further ...string) map[string]string {
	var names []string
	for _, c := range m.Claims {
		names = append(names, c.Name.Text)
	}
	return Stems(append(names, further...))
}
