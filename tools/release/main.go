// Command release builds an archive of thornx for one system: the binary, the
// manual, the examples and the licences. Run it in the root of the repository.
package main

import (
	"archive/tar"
	"archive/zip"
	"compress/gzip"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"thornx/internal/base/atomicfile"
)

func main() {
	system := flag.String("os", runtime.GOOS, "the operating system, as GOOS")
	arch := flag.String("arch", runtime.GOARCH, "the processor, as GOARCH")
	out := flag.String("o", "dist", "the directory for the archive")
	flag.Parse()
	log.SetFlags(0)
	path, err := release(*system, *arch, *out)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(path)
}

func release(system, arch, out string) (path string, err error) {
	stage, err := os.MkdirTemp("", "thornx-release-")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	name := "thornx-" + system + "-" + arch
	if err := assemble(filepath.Join(stage, name), system, arch); err != nil {
		return "", err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return "", err
	}
	path = filepath.Join(out, name+".tar.gz")
	if system == "windows" {
		path = filepath.Join(out, name+".zip")
	}
	return path, atomicfile.Write(path, func(w io.Writer) error { return pack(w, os.DirFS(stage), system == "windows") })
}

func assemble(dir, system, arch string) error {
	run := func(args ...string) (string, error) {
		cmd := exec.Command("go", args...)
		cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
		out, err := cmd.Output()
		return string(out), err
	}
	if _, err := run("build", "-trimpath", "-ldflags=-s -w", "-o", dir+string(filepath.Separator), "./cmd/thornx"); err != nil {
		return err
	}
	modules, err := run("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/thornx")
	if err != nil {
		return err
	}
	files := map[string]string{"README.md": "README.md", "LICENSE": "LICENSE"}
	for line := range strings.Lines(modules) {
		module, source, _ := strings.Cut(strings.TrimSpace(line), " ")
		for _, notice := range []string{"LICENSE", "LICENSE.txt", "NOTICE"} {
			if _, err := os.Stat(filepath.Join(source, notice)); err == nil && source != "" {
				files[filepath.Join("licenses", module, notice)] = filepath.Join(source, notice)
			}
		}
	}
	for to, from := range files {
		data, err := os.ReadFile(from)
		to = filepath.Join(dir, to)
		if err = errors.Join(err, os.MkdirAll(filepath.Dir(to), 0o755), os.WriteFile(to, data, 0o644)); err != nil {
			return err
		}
	}
	return errors.Join(os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("docs")), os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("examples")))
}

func pack(w io.Writer, files fs.FS, asZip bool) error {
	if asZip {
		archive := zip.NewWriter(w)
		return errors.Join(archive.AddFS(files), archive.Close())
	}
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(files), archive.Close(), compressed.Close())
}
