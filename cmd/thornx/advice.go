package main

import (
	"errors"

	"thornx/internal/app/engine"
	"thornx/internal/app/outdir"
	"thornx/internal/base/budget"
	"thornx/verify"
)

// advice names the flags that help with an error. The packages know of none.
func advice(err error) string {
	switch {
	case errors.Is(err, verify.ErrTooLarge):
		return "; lower --depth or --values, or raise --max-states"
	case errors.Is(err, budget.ErrTime):
		return "; raise --timeout"
	case errors.Is(err, budget.ErrMemory):
		return "; raise --max-memory"
	case errors.Is(err, outdir.ErrConflict):
		return "\nMove such files away, write to another directory, or overwrite them with --force"
	case errors.Is(err, engine.ErrNotInstalled):
		return ", name the folder of its tools with --mcrl2-dir, or use --engine builtin"
	case errors.Is(err, engine.ErrToolFailed):
		return ": run again with --keep to look at its files, see thornx doctor for its version, or use --engine builtin"
	}
	return ""
}
