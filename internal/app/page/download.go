package page

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"time"

	"thornx/internal/app/bundle"
	"thornx/internal/app/outdir"
	"thornx/internal/base/budget"
	"thornx/internal/figure"
	"thornx/internal/figure/svggen"
	"thornx/internal/figure/tikzgen"
	"thornx/model"
	"thornx/verify"
)

// longestDownload is the most steps in a chart that is saved.
const longestDownload = 200

// A Download is for the browser to save.
type Download struct {
	Name    string `json:"name"`
	Content []byte `json:"content"`
}

// A PictureRequest asks for the current position of a session or, with Run, for the run so far, as svg or tex.
type PictureRequest struct {
	Session int    `json:"session"`
	Format  string `json:"format"`
	Run     bool   `json:"run"`
}

// Picture returns what is on screen as one figure, with its caption.
func (w *Workspace) Picture(ctx context.Context, r PictureRequest) (*Download, error) {
	s, release, err := w.enter(ctx, r.Session)
	if err != nil {
		return nil, err
	}
	defer release()
	name := stem(s.name)
	var f *figure.Figure
	if r.Run {
		var charts []figure.Chart
		for i := range s.terms {
			charts = append(charts, s.chart(i))
			charts[i].Heading = s.heading(i)
		}
		f, name = figure.Charts(charts, figure.Notation{}, longestDownload), name+"-run"
	} else {
		f = s.networks()
	}
	var content bytes.Buffer
	switch r.Format {
	case "svg":
		err = svggen.Write(&content, f, s.layouts.place)
	case "tex":
		_, err = tikzgen.Write(&content, f, tikzgen.Options{})
	default:
		err = fmt.Errorf("there is no format %q", r.Format)
	}
	return &Download{name + "." + r.Format, content.Bytes()}, err
}

// An ExportRequest asks for the files of a subject, for mcrl2 or isabelle.
type ExportRequest struct {
	Subject
	Target string `json:"target"`
}

// Export returns a zip archive of the files that an export of the subject has.
func (w *Workspace) Export(ctx context.Context, request ExportRequest) (*Download, error) {
	if request.Target != "mcrl2" && request.Target != "isabelle" {
		return nil, fmt.Errorf("there is no target %q", request.Target)
	}
	w.mu.Lock()
	r, c, err := w.find(request.Subject)
	w.mu.Unlock()
	if err != nil {
		return nil, err
	}
	b := bundle.Bundle{Model: r.Model, Name: r.Name, Targets: []string{request.Target}}
	if b.Options.Bounds = w.options.Bounds; c != nil {
		b.Claims = []*model.Claim{c.Claim}
	} else {
		b.Processes = []*model.Process{r.Model.Process(request.Process)}
	}
	ctx, cancel := budget.Limit(ctx, 0, cmp.Or(w.options.Memory, verify.DefaultMemory))
	defer cancel()
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	err = b.Write(ctx, func(name string, mode fs.FileMode, write func(io.Writer) error) error {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()}
		header.SetMode(mode)
		file, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		return write(file)
	})
	if err == nil {
		err = archive.Close()
	}
	return &Download{stem(request.Claim+request.Process) + "-" + request.Target + ".zip", content.Bytes()}, err
}

func stem(name string) string { return outdir.Stems([]string{name})[name] }
