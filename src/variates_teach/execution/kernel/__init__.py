"""The code that runs inside a grading kernel, beside the student's."""
