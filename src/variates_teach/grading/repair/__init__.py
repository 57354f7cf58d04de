"""Rebuilding a submitted notebook, so that untidy work still gets its marks."""
