package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"thornx/import/thorn"
	"thornx/internal/base/budget"
	"thornx/verify"
)

func TestAnInterruptLeavesNoOutput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cmd, dir := &cobra.Command{}, t.TempDir()
	cmd.SetContext(ctx)
	err := writeOutput(cmd, filepath.Join(dir, "out"), func(w io.Writer) error {
		_, first := io.WriteString(w, "one half")
		cancel()
		_, second := io.WriteString(w, "and the other")
		return errors.Join(first, second)
	})
	if left, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("got %v, and the files %v", err, left)
	}
}

func TestClaimsAreUnknownOnceTheMemoryIsGone(t *testing.T) {
	m, err := thorn.Read("m", []byte("claim c: 0 ~ 0 ~ 0"))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(budget.ErrMemory)
	r, err := checkInTime(ctx, time.Now(), m, m.Claims[0], verify.Options{Timeout: time.Hour})
	if err != nil || r.Verdict != verify.Unknown || len(r.Steps) != 2 || r.Steps[1].Limits[0] != verify.MemoryLimit {
		t.Errorf("got %+v, %v", r, err)
	}
}
