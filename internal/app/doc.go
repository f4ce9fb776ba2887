// Package app is the layer that the command and the page share: load reads what a user
// names, bundle and outdir write an export, report and draw present results, engine runs
// mCRL2, and page and serve make the page. It holds no semantics.
package app
