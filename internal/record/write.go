package record

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile creates or replaces a file, and its directory, atomically: a crash
// or a full disk leaves what was there before.
func WriteFile(path string, data []byte, perm fs.FileMode) error {
	return writeVia(filepath.Dir(path), path, data, perm)
}

// writeVia is WriteFile with the temporary file in the staging directory.
func writeVia(staging, path string, data []byte, perm fs.FileMode) error {
	err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o777), os.MkdirAll(staging, 0o777))
	if err == nil {
		err = writeAtomically(staging, path, data, perm)
	}
	if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
		err = cause.Err // its path is that of a temporary file
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}
