package bundle_test

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"thornx/internal/app/bundle"
	"thornx/internal/app/load"
	"thornx/internal/app/outdir"
	"thornx/internal/testkit/processtest"
)

// export reads a model and writes it into a new directory, and reports the size of the output.
func export(b *testing.B, request func() load.Request, targets []string) {
	size := 0
	for b.Loop() {
		in, err := load.Load(request())
		if err != nil {
			b.Fatal(err)
		}
		size = 0
		files := bundle.Bundle{Model: in.Model, Name: in.Name, Claims: in.Claims, Processes: in.Processes, Targets: targets}
		err = outdir.Write(b.Context(), b.TempDir(), false, func(d *outdir.Dir) error {
			return files.Write(b.Context(), func(name string, mode fs.FileMode, write func(io.Writer) error) error {
				var content bytes.Buffer
				defer func() { size += content.Len() }()
				return d.Add(name, mode, func(w io.Writer) error { return write(io.MultiWriter(w, &content)) })
			})
		})
		if err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(float64(size), "bytes")
}

func BenchmarkExport(b *testing.B) {
	for _, name := range []string{"paper", "schemas", "networks", "diamond", "mobility", "wrong"} {
		b.Run(name, func(b *testing.B) {
			path := filepath.Join("..", "..", "..", "testdata", "cases", name+".thorn")
			export(b, func() load.Request { return load.Request{Path: path} }, bundle.Targets[:3])
		})
	}
	for _, nodes := range []int{1000, 10_000} {
		b.Run(fmt.Sprint("relaying/", nodes), func(b *testing.B) {
			text := processtest.Relaying(nodes, -1)
			export(b, func() load.Request { return load.Request{Path: "-", Stdin: strings.NewReader(text)} }, bundle.Targets[:2])
		})
	}
}
