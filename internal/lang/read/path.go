package read

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"thornx/internal/lang/source"
	"thornx/internal/lang/syntax"
)

const separator = string(filepath.Separator)

// Resolve returns the path of a file that a declaration names.
func Resolve(path syntax.Path) string {
	name := filepath.FromSlash(path.Text)
	if !filepath.IsAbs(name) {
		name = folderOf(path.Pos.File) + name
	}
	// Cleaning drops .. by its spelling, which is wrong after a link to a folder.
	name = respelt(name, path.Pos.File)
	cleaned := filepath.Clean(name)
	if exact, err := filepath.EvalSymlinks(name); err == nil && realPath(exact) != realPath(cleaned) {
		return exact
	}
	return cleaned
}

// Rebase returns a path that names the same file when it stands in the file output.
func Rebase(path syntax.Path, output string) syntax.Path {
	from, target := folderOf(output), Resolve(path)
	if filepath.IsAbs(path.Text) || realPath(from) == realPath(folderOf(path.Pos.File)) {
		return path
	}
	// The way by the names keeps the user's links, but its .. may lead elsewhere.
	folder, file := filepath.Split(target)
	way := route(from, folder)
	if realPath(from+way) != realPath(folder) {
		way = route(realPath(from), realPath(folder))
	}
	return syntax.Path{Text: filepath.ToSlash(filepath.Join(way, file))}
}

// route returns the way between two folders by their names, or else the second.
func route(from, to string) string {
	to = filepath.Clean(absolute(to))
	way, _ := filepath.Rel(absolute(from), to) // there is none to another drive
	return cmp.Or(way, to)
}

// folderOf returns the folder from which the paths in a file lead. It is "", or ends in a separator.
func folderOf(file string) string {
	if info, err := os.Lstat(file); err == nil && info.Mode()&fs.ModeSymlink != 0 && isRegular(file) {
		file = realPath(file)
	}
	folder, _ := filepath.Split(file)
	return folder
}

// respelt returns a path with its accents composed or not as the folders have them,
// since the text of a model is read with all of them composed. If a folder has
// both spellings, the bytes of the model decide.
func respelt(path, model string) string {
	done := ""
	for part := range strings.SplitAfterSeq(path, separator) {
		name := strings.TrimSuffix(part, separator)
		if strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) {
			part = spelling(done, name, model) + part[len(name):]
		}
		done += part
	}
	return done
}

func spelling(folder, name, model string) string {
	entries, _ := os.ReadDir(folder + ".") // a missing file is reported when it is opened
	var alike []string
	for _, entry := range entries {
		if norm.NFC.String(entry.Name()) == norm.NFC.String(name) {
			alike = append(alike, entry.Name())
		}
	}
	if len(alike) > 1 && norm.NFC.IsNormalString(name) && isRegular(model) {
		data, _ := source.ReadFile(model) // it was read a moment ago
		alike = slices.DeleteFunc(alike, func(other string) bool { return !strings.Contains(string(data), other) })
	}
	if len(alike) != 1 {
		return name
	}
	return alike[0]
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// absolute keeps each .., unlike [filepath.Abs].
func absolute(path string) string {
	if working, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		return working + separator + path
	}
	return path
}

func realPath(path string) string {
	resolved, _ := filepath.EvalSymlinks(absolute(path)) // a file that is missing keeps its path
	return cmp.Or(resolved, filepath.Clean(absolute(path)))
}
