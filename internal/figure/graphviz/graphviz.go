// Package graphviz runs the dot program of Graphviz.
package graphviz

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"thornx/internal/base/toolset"
)

// ErrMissing says that dot is not installed.
var ErrMissing = errors.New("the dot program of Graphviz is not on PATH")

// timeLimit is far above what any legible graph takes.
const timeLimit = 2 * time.Minute

var errSlow = fmt.Errorf("dot found no layout within %v; draw fewer states, or write a .dot file and try sfdp on it", timeLimit)

// Run lays out a graph in DOT. It returns dot's output in the given format,
// and its warnings.
func Run(ctx context.Context, source []byte, format string, args ...string) (output []byte, warnings string, err error) {
	path, err := toolset.Find("dot", "")
	if err != nil {
		return nil, "", ErrMissing
	}
	ctx, cancel := context.WithTimeoutCause(ctx, timeLimit, errSlow)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := toolset.Command(ctx, path, append([]string{"-T" + format}, args...)...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(source), &stdout, &stderr
	err = cmd.Run()
	warnings = strings.TrimSpace(stderr.String())
	switch {
	case ctx.Err() != nil && errors.Is(context.Cause(ctx), errSlow):
		return nil, "", errSlow
	case ctx.Err() != nil:
		return nil, "", ctx.Err()
	case err != nil:
		return nil, "", fmt.Errorf("%s failed (%w): %s", path, err, warnings)
	case stdout.Len() == 0:
		return nil, "", fmt.Errorf("%s wrote nothing: %s", path, warnings)
	}
	return stdout.Bytes(), warnings, nil
}
