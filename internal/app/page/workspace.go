package page

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"time"

	"thornx/internal/app/load"
	"thornx/verify"
)

// pollInterval is the time between looks at the files. Looking, unlike waiting
// for events, also works where an editor replaces a file, and on network drives.
const pollInterval = 200 * time.Millisecond

// A Workspace is a model as its files stand. Its methods may be called at once.
type Workspace struct {
	// Log, unless it is nil, is told the notes of each load.
	Log io.Writer

	request load.Request
	options verify.Options

	// mu guards all that follows, and the progress of each claim. It is never
	// held during long work.
	mu sync.Mutex
	// current is the last revision that loaded, or nil.
	current *revision
	// problems is what the last load reported.
	problems string
	sessions []*session
	serial   int
	// changed is closed and replaced whenever the overview changes.
	changed chan struct{}
}

// New returns a workspace that is empty until it is told to [Workspace.Follow].
func New(request load.Request, options verify.Options) *Workspace {
	return &Workspace{request: request, options: options, changed: make(chan struct{})}
}

// update makes a change under the lock, and announces it.
func (w *Workspace) update(change func()) {
	w.mu.Lock()
	defer w.mu.Unlock()
	change()
	close(w.changed)
	w.changed = make(chan struct{})
}

// Follow loads the model whenever one of its files changes, and checks its
// claims, until ctx ends.
func (w *Workspace) Follow(ctx context.Context) {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		files := w.load(ctx)
		for files.unchanged() {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
			}
		}
	}
}

// load returns the files that it read or tried to read.
func (w *Workspace) load(ctx context.Context) stamps {
	files := stamps{}
	request := w.request
	// A file is stamped before it is read, so that no change is missed.
	request.Opened = func(path string) {
		if _, ok := files[path]; !ok {
			files[path] = stamp(path)
		}
	}
	request.Opened(request.Path)
	in, err := load.Load(request)
	var problems strings.Builder
	if failure := (*load.Failure)(nil); errors.As(err, &failure) {
		failure.Show(&problems)
	} else if err != nil {
		problems.WriteString(err.Error())
	} else if w.Log != nil {
		in.ShowNotes(w.Log)
	}
	w.update(func() {
		if w.problems = problems.String(); err != nil {
			return
		}
		if w.current != nil {
			w.current.end()
		}
		w.serial++
		w.current, w.sessions = newRevision(w.serial, in), nil
		ctx, w.current.end = context.WithCancel(ctx)
		go w.checkAll(ctx, w.current)
	})
	return files
}

// stamps holds what was known of each file, which is nil for a missing one.
type stamps map[string]fs.FileInfo

func stamp(path string) fs.FileInfo {
	info, err := os.Stat(path)
	if err != nil {
		return nil
	}
	return info
}

func (s stamps) unchanged() bool {
	for path, old := range s {
		now := stamp(path)
		if old == nil || now == nil {
			if old != now {
				return false
			}
		} else if !os.SameFile(old, now) || !old.ModTime().Equal(now.ModTime()) || old.Size() != now.Size() || old.Mode() != now.Mode() {
			return false
		}
	}
	return true
}
