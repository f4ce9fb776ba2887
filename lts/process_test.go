package lts_test

import (
	"fmt"
	"os"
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

// A usage holds the seconds, processor seconds and mebibytes of some runs of a program.
type usage struct{ seconds, processor, mebibytes []float64 }

func (u *usage) measure(b *testing.B, command ...string) {
	path := filepath.Join(b.TempDir(), "usage")
	cmd := exec.CommandContext(b.Context(), gnuTime, append([]string{"--quiet", "--output=" + path, "--format=%M"}, command...)...)
	start := time.Now()
	// Status 1 is how thornx says that two systems differ, or that a formula fails.
	if err := cmd.Run(); err != nil && (cmd.ProcessState.ExitCode() != 1 || !slices.Contains(command, "compare") && !slices.Contains(command, "check")) {
		b.Fatalf("%v: %v", command, err)
	}
	u.seconds = append(u.seconds, time.Since(start).Seconds())
	u.processor = append(u.processor, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	out, err := os.ReadFile(path)
	check(b, err)
	kibibytes, err := strconv.ParseFloat(strings.TrimSpace(string(out)), 64)
	check(b, err)
	u.mebibytes = append(u.mebibytes, kibibytes/1024)
}

func (u *usage) report(b *testing.B, program string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(u.seconds), program+"-s")
	b.ReportMetric(median(u.mebibytes), program+"-MiB")
}

// reportBeside also gives the ratios of thornx's medians to those of a peer.
func (u *usage) reportBeside(b *testing.B, theirs usage, peer string) {
	u.report(b, "thornx")
	theirs.report(b, peer)
	b.ReportMetric(median(u.seconds)/median(theirs.seconds), "time-ratio")
	b.ReportMetric(median(u.processor)/median(theirs.processor), "cpu-ratio")
	b.ReportMetric(median(u.mebibytes)/median(theirs.mebibytes), "memory-ratio")
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkBesideLtsconvert runs both programs in turn on one unzipped file.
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
				ours.reportBeside(b, theirs, "ltsconvert")
			})
		}
	}
}

// BenchmarkTenMillion reduces a random system of a million states and ten
// million transitions, which hardly shrinks, from file to file.
func BenchmarkTenMillion(b *testing.B) {
	benchmarkReduce(b, buildThornx(b), save(b, lts.Tangle(1_000_000)))
}

// BenchmarkMesh does the same with the ten million transitions of a mesh of
// distributors, in which each state silently reaches thousands of others.
func BenchmarkMesh(b *testing.B) {
	const mesh = "new t u. (a -> t | b -> u | t => [u, c] | t -> d | u -> t | u => [c, e] | lose u)"
	thornx, dir := buildThornx(b), filepath.Join(b.TempDir(), "out")
	run(b, thornx, "export", "-e", mesh, "--to", "aut", "--depth", "35", "-o", dir)
	benchmarkReduce(b, thornx, filepath.Join(dir, "aut", "term.aut"))
}

func benchmarkReduce(b *testing.B, thornx, in string) {
	out := filepath.Join(b.TempDir(), "out.aut")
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
