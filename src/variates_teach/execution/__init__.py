"""Running cells in an isolated kernel with resource limits. This package computes no marks."""
