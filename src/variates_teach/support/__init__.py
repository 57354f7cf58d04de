"""Helpers for errors, files, HTML, wording and statuses. They import no other subpackage."""
