"""The only code that calls or inspects a student's function.

Other folders use an `Answer` to run the function, `results` to turn what it returned into arrays,
and `profiler.observe` to learn what it called.
"""
