// Package outdir writes a set of generated files into a directory, all or none,
// and never over a file that somebody else wrote or edited.
package outdir

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"thornx/internal/base/atomicfile"
)

// manifestName is the file that has the hash of each file as thornx wrote it,
// in the format of sha256sum. Its comments hold the remarks on files.
const manifestName = ".thornx.sha256"

// ErrConflict says that a file is in the way.
var ErrConflict = errors.New("nothing was written, because work would be lost")

// A Dir collects files under temporary names until they are committed.
type Dir struct {
	root      string
	force     bool
	manifest  map[string]string
	remarks   map[string]string
	pending   []*atomicfile.Pending
	conflicts []string
	// made lists the directories that this run created, outermost first.
	made []string
}

// Write has fill add files to the directory at root, and puts them in place if
// it succeeds. Without force it changes nothing if one would replace a file that
// is not as thornx left it.
func Write(ctx context.Context, root string, force bool, fill func(*Dir) error) error {
	d, err := open(root)
	d.force = force
	if err == nil {
		err = fill(d)
	}
	if err = errors.Join(err, d.conflict()); err == nil {
		err = context.Cause(ctx)
	}
	if err == nil {
		err = d.commit()
	}
	if err != nil {
		d.discard()
	}
	return err
}

func open(root string) (*Dir, error) {
	d := &Dir{root: root, manifest: map[string]string{}, remarks: map[string]string{}}
	return d, d.readManifest()
}

// Remark keeps one line about a file that was added, for a format that has no room for comments.
func (d *Dir) Remark(name, text string) { d.remarks[name] = text }

// RemarkOn returns the remark on a file in a folder of an output directory, if the file is still as it was written.
func RemarkOn(path string) string {
	path, err := filepath.Abs(path)
	if err != nil {
		return ""
	}
	folder := filepath.Dir(path)
	d, err := open(filepath.Dir(folder))
	name := filepath.Base(folder) + "/" + filepath.Base(path)
	if err != nil || d.remarks[name] == "" {
		return ""
	}
	if sum, _ := fileHash(path); sum != d.manifest[name] {
		return ""
	}
	return d.remarks[name]
}

func (d *Dir) readManifest() error {
	if info, err := os.Stat(d.root); err == nil && !info.IsDir() {
		return fmt.Errorf("cannot write into %s: it is a file, not a directory", d.root)
	}
	// A manifest that cannot be read vouches for nothing, which is the safe side.
	path := filepath.Join(d.root, manifestName)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil //nolint:nilerr // See above.
	}
	data, err := os.ReadFile(path)
	for line := range strings.Lines(string(data)) {
		line = strings.TrimRight(line, "\r\n")
		if remark, ok := strings.CutPrefix(line, "# "); ok {
			name, text, _ := strings.Cut(remark, ": ")
			d.remarks[name] = text
		} else if hash, name, ok := strings.Cut(line, "  "); ok {
			d.manifest[name] = hash
		}
	}
	return err
}

// Add prepares the file with the given slash-separated name.
func (d *Dir) Add(name string, mode fs.FileMode, write func(io.Writer) error) error {
	if !filepath.IsLocal(name) {
		return fmt.Errorf("the name %q leads outside the output directory", name)
	}
	path := filepath.Join(d.root, filepath.FromSlash(name))
	if err := d.mkdirAll(filepath.Dir(path)); err != nil {
		return err
	}
	hash, finish := hashAside()
	pending, err := atomicfile.Prepare(path, mode, func(w io.Writer) error { return write(io.MultiWriter(hash, w)) })
	sum := finish()
	if err != nil {
		return err
	}
	d.pending = append(d.pending, pending)
	if old, exists := fileHash(path); exists && old != sum && !d.force {
		if recorded, ours := d.manifest[name]; !ours {
			d.conflicts = append(d.conflicts, path+" was not written by thornx")
		} else if old != recorded {
			d.conflicts = append(d.conflicts, path+" was edited since thornx wrote it")
		}
	}
	d.manifest[name] = sum
	delete(d.remarks, name)
	return nil
}

// hashAside hashes what is written on another goroutine, since for a large LTS that
// is a fifth of the work. The caller must call finish, which returns the hash.
func hashAside() (w io.Writer, finish func() string) {
	reader, writer := io.Pipe()
	sum := make(chan string)
	go func() {
		hash := sha256.New()
		// Neither a hash nor a pipe that is closed plainly can fail.
		_, _ = bufio.NewReaderSize(reader, 1<<16).WriteTo(hash)
		sum <- hex.EncodeToString(hash.Sum(nil))
	}()
	return writer, func() string {
		_ = writer.Close()
		return <-sum
	}
}

// fileHash returns the hash of the file at path, or "" for one that is not plain or not readable.
func fileHash(path string) (sum string, exists bool) {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return "", !errors.Is(err, fs.ErrNotExist)
	}
	file, err := os.Open(path)
	if err != nil {
		return "", true
	}
	hash := sha256.New()
	if _, err := io.Copy(hash, file); errors.Join(err, file.Close()) != nil {
		return "", true
	}
	return hex.EncodeToString(hash.Sum(nil)), true
}

func (d *Dir) mkdirAll(path string) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil
	}
	if parent := filepath.Dir(path); parent != path {
		if err := d.mkdirAll(parent); err != nil {
			return err
		}
	}
	if err := os.Mkdir(path, 0o755); err != nil {
		return fmt.Errorf("cannot make the directory %s: %w", path, errors.Unwrap(err))
	}
	d.made = append(d.made, path)
	return nil
}

func (d *Dir) conflict() error {
	if len(d.conflicts) == 0 {
		return nil
	}
	return fmt.Errorf("%w:\n  %s", ErrConflict, strings.Join(d.conflicts, "\n  "))
}

func (d *Dir) commit() error {
	if len(d.pending) == 0 {
		return nil
	}
	manifest, err := atomicfile.Prepare(filepath.Join(d.root, manifestName), 0o644, func(w io.Writer) error {
		for _, name := range slices.Sorted(maps.Keys(d.manifest)) {
			fmt.Fprintf(w, "%s  %s\n", d.manifest[name], name)
			if remark := d.remarks[name]; remark != "" {
				fmt.Fprintf(w, "# %s: %s\n", name, remark)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	d.pending = append(d.pending, manifest)
	for _, p := range d.pending {
		if err := p.Commit(); err != nil {
			return err
		}
	}
	return nil
}

func (d *Dir) discard() {
	for _, p := range d.pending {
		p.Discard()
	}
	for _, path := range slices.Backward(d.made) {
		// This fails, as it should, if anything is in the directory.
		_ = os.Remove(path)
	}
}
