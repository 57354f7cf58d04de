"""Why an answer failed: the evidence, the known mistake that fits it, and a plot."""
