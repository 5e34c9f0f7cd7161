package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// writeFile writes a file whole or not at all: to a temporary name, then renamed.
func writeFile(path string, write func(io.Writer) error) (err error) {
	defer func() {
		if fault, ok := errors.AsType[*fs.PathError](err); ok {
			err = fmt.Errorf("cannot write %s: %w", path, fault.Err)
		}
	}()
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return writeTo(write, func() (*os.File, error) { return os.OpenFile(path, os.O_WRONLY, 0) }) // a device or a pipe
	} else if err == nil {
		mode = info.Mode()
	}
	target, _ := filepath.EvalSymlinks(path) // "" if there is no file yet
	target = cmp.Or(target, path)
	temporary, err := os.CreateTemp(filepath.Dir(target), "."+filepath.Base(target)+".*")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(temporary.Name()) }() // gone already if all went well
	if err := writeTo(write, func() (*os.File, error) { return temporary, nil }); err != nil {
		return err
	}
	if err := os.Chmod(temporary.Name(), mode); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), target)
}

func writeTo(write func(io.Writer) error, open func() (*os.File, error)) error {
	f, err := open()
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(f, 64<<10)
	return cmp.Or(write(buffered), buffered.Flush(), f.Close())
}
