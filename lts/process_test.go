package lts_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"thornx/internal/testkit/processtest"
	"thornx/lts"
)

// gnuTime measures peak memory. A child of the test itself would be charged
// with the test's own peak.
const gnuTime = "/usr/bin/time"

func buildThornx(b *testing.B) string {
	if exec.CommandContext(b.Context(), gnuTime, "--version").Run() != nil {
		b.Skipf("%s is not GNU time", gnuTime)
	}
	path := filepath.Join(b.TempDir(), "thornx")
	run(b, "go", "build", "-o", path, "thornx/cmd/thornx")
	return path
}

// A usage holds the seconds and mebibytes of some runs of a program.
type usage struct{ seconds, mebibytes []float64 }

func (u *usage) measure(b *testing.B, command ...string) {
	start := time.Now()
	out := run(b, gnuTime, append([]string{"--output=/dev/stdout", "--format=%M"}, command...)...)
	u.seconds = append(u.seconds, time.Since(start).Seconds())
	kibibytes, err := strconv.ParseFloat(strings.TrimSpace(out), 64)
	check(b, err)
	u.mebibytes = append(u.mebibytes, kibibytes/1024)
}

func (u *usage) report(b *testing.B, program string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(u.seconds), program+"-s")
	b.ReportMetric(median(u.mebibytes), program+"-MiB")
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkBesideLtsconvert runs both programs in turn on one unzipped file.
// Each ratio is thornx's median over that of ltsconvert.
func BenchmarkBesideLtsconvert(b *testing.B) {
	processtest.NeedMCRL2(b, "ltsconvert")
	dir, thornx, out := needExamples(b), buildThornx(b), filepath.Join(b.TempDir(), "out.aut")
	for _, name := range []string{"onebit", "1394-fin"} {
		in := save(b, load(b, filepath.Join(dir, name+".aut.gz")))
		for _, e := range lts.Equivalences {
			b.Run(fmt.Sprint(name, "/", e), func(b *testing.B) {
				var ours, theirs usage
				for b.Loop() {
					ours.measure(b, thornx, "lts", "reduce", in, "--equivalence", e.String(), "-o", out)
					theirs.measure(b, "ltsconvert", mcrl2Flag[e], in, out)
				}
				ours.report(b, "thornx")
				theirs.report(b, "ltsconvert")
				b.ReportMetric(median(ours.seconds)/median(theirs.seconds), "time-ratio")
				b.ReportMetric(median(ours.mebibytes)/median(theirs.mebibytes), "memory-ratio")
			})
		}
	}
}

// BenchmarkTenMillion reduces a random system of a million states and ten
// million transitions, which hardly shrinks, from file to file.
func BenchmarkTenMillion(b *testing.B) {
	thornx, in, out := buildThornx(b), save(b, lts.Tangle(1_000_000)), filepath.Join(b.TempDir(), "out.aut")
	for _, e := range lts.Equivalences {
		b.Run(e.String(), func(b *testing.B) {
			var ours usage
			for b.Loop() {
				ours.measure(b, thornx, "lts", "reduce", in, "--equivalence", e.String(), "-o", out)
			}
			ours.report(b, "thornx")
		})
	}
}
