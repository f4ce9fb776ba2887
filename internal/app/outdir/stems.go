package outdir

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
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
		stem := strings.ToValidUTF8(name[:min(len(name), maxStem)], "")
		// No name holds a hyphen, so a numbered stem never takes another's.
		for n := 2; !claim(name, stem); n++ {
			stem = strings.TrimSuffix(stem, "-"+strconv.Itoa(n-1)) + "-" + strconv.Itoa(n)
		}
	}
	return stems
}
