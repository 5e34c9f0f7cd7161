package cli

import (
	"context"
	"errors"
)

func (r *run) saturateEach(_ context.Context, _ string, _ saturateFlags) error {
	return errors.ErrUnsupported
}
