package read

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"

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
	name = source.Respell(name, path.Pos.File)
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
