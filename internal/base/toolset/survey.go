package toolset

import (
	"context"
	"strings"
	"time"
)

// A Tool is what a search found out about a program.
type Tool struct {
	Name    string `json:"name"`
	Purpose string `json:"purpose"`
	// Path is empty if the program was not found.
	Path    string `json:"path,omitempty"`
	Version string `json:"version,omitempty"`
	Problem string `json:"problem,omitempty"`
}

// Survey looks for each program that thornx or its output can use.
func Survey(ctx context.Context, mcrl2Folder string) []Tool {
	var tools []Tool
	for _, name := range MCRL2Programs {
		tools = append(tools, probe(ctx, Tool{Name: name, Purpose: "check --engine mcrl2, and the exported script"}, mcrl2Folder, "--version"))
	}
	for _, name := range []string{"lts2pbes", "pbessolve"} {
		tools = append(tools, probe(ctx, Tool{Name: name, Purpose: "the same, for properties"}, mcrl2Folder, "--version"))
	}
	return append(tools,
		probe(ctx, Tool{Name: "dot", Purpose: "draw to SVG, PDF and PNG"}, "", "-V"),
		probe(ctx, Tool{Name: "pdflatex", Purpose: "compiling TikZ figures"}, "", "--version"),
		probe(ctx, Tool{Name: "isabelle", Purpose: "building exported theories"}, "", "version"))
}

func probe(ctx context.Context, t Tool, folder, flag string) Tool {
	path, err := Find(t.Name, folder)
	if err != nil {
		return t
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	stdout, stderr, err := Run(ctx, "", path, flag)
	if t.Path = path; err != nil {
		t.Problem = err.Error()
	} else {
		t.Version, _, _ = strings.Cut(strings.TrimSpace(stdout+"\n"+stderr), "\n")
	}
	return t
}
