"""The only code that calls or inspects a student's function.

Other folders run it through an `Answer`. Its methods `numbers`, `sequences`, `on_each` and `costs`
return plain numbers, and so does `profiler.observe`, with the names of the functions called. The
other methods return the student's own objects, for the checks that must compare or quote them.
"""
