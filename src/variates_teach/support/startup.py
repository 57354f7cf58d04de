"""Making a process start sooner."""

import sys


def skip_slow_optional_import() -> None:
    """Block a slow import. jsonschema wants it for the "iri" format, which notebooks never use."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
