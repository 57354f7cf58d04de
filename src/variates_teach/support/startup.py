"""Making a process start sooner."""

import sys


def skip_slow_optional_import() -> None:
    """Spare seconds: jsonschema imports this for the "iri" format, which no notebook uses."""
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
