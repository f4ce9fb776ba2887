// Package atomicfile replaces a file wholly or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// A Pending file is written out beside its destination but not yet in place.
type Pending struct{ temporary, path string }

// Write replaces the file at path with what write produces.
func Write(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return writeDevice(path, write)
	}
	// The user named this path, so a link there is meant to be followed.
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	pending, err := Prepare(path, 0o644, write)
	if err != nil {
		return err
	}
	return pending.Commit()
}

// writeDevice writes to a pipe or device, which a rename would destroy.
func writeDevice(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// Prepare writes the new content of path to a temporary file. A file that is
// already there keeps its permissions, and a new one gets mode less the umask.
func Prepare(path string, mode fs.FileMode, write func(io.Writer) error) (*Pending, error) {
	old, err := os.Stat(path)
	exists := err == nil
	if exists {
		if old.IsDir() {
			return nil, fmt.Errorf("cannot write %s: it is a directory", path)
		}
		mode = old.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(path), ".thornx-"+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, failure(path, err)
	}
	pending := &Pending{temporary: temporary, path: path}
	if err = fill(file, write); err == nil && exists {
		err = file.Chmod(mode)
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		pending.Discard()
		return nil, failure(path, err)
	}
	return pending, nil
}

func fill(file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// Commit puts the file in place.
func (p *Pending) Commit() error {
	if err := os.Rename(p.temporary, p.path); err != nil {
		p.Discard()
		return failure(p.path, err)
	}
	return nil
}

// Discard removes the temporary file, if it is still there.
func (p *Pending) Discard() { _ = os.Remove(p.temporary) }

// failure names the destination, since the temporary name means nothing to a user.
func failure(path string, err error) error {
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		return fmt.Errorf("cannot write %s: %w", path, cause.Err)
	}
	if cause := (*os.LinkError)(nil); errors.As(err, &cause) {
		return fmt.Errorf("cannot write %s: %w", path, cause.Err)
	}
	return err
}
