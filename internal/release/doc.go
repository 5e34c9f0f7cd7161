// Package release has only tests. They hold the project to what a release
// promises: its API, its stored formats, its layering and its installation.
package release
