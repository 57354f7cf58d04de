"""Grading a class: repair each notebook, run it, judge its tests and record the marks."""
