"""Errors, files, wording and statuses. This package imports no other of the command's."""
