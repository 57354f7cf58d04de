"""P-values of plain arrays, and the false-alarm budget. Nothing here runs an answer."""
