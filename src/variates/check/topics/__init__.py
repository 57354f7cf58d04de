"""The targets and known mistakes of the course's own homework, with a module for each topic.

They are not in the notebooks, where they would make the cells long and show students the mistakes.

Examples
--------
>>> from variates import check
>>> def successes(rng, n, p):
...     return sum(rng.random() < p for _ in range(n - 1))
>>> topic = check.topics.composition
>>> check.law(successes, topic.binomial, mistakes=topic.SUCCESS_MISTAKES, n=5, p=0.4)
... # doctest: +ELLIPSIS
Traceback (most recent call last):
variates.check.failure.CheckFailed: One trial is missing. ...
"""

from variates.check.topics import composition, fits, generators, integrals, normals, queues

__all__ = ["composition", "fits", "generators", "integrals", "normals", "queues"]
