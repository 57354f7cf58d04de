"""The instructor's homework as grading sees it."""
