// Package page holds all that the page of thornx serve shows and does, apart
// from HTTP.
//
// A [Workspace] follows a model's files. Each time that they load, it starts a
// revision, whose claims it checks in the background; an [Overview] tells how far
// that has come. A session steps through a process or a claim's sides, or plays
// the game on them. It is a line of positions, each of which offers some moves,
// and the page gets a [View] of the current one: text and pictures, with nothing
// left to work out.
package page
