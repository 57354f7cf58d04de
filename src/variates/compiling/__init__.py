"""How `sample` runs a plain sampler through Numba and gets the plain loop's values.

Numba never sees the sampler itself, since it gives much of Python another meaning. It gets a
translation, which is made only of what is known to mean the same. Where that depends on a value,
a guard raises an exception, and the plain loop makes those draws again.

These modules need no Numba: `source` finds a function's syntax tree, and `kinds` has the types.
`statements`, `expressions` and `operations` are the allow-list. `program` gathers all that a
sampler refers to, and `cost` says whether compiling it pays.

These import Numba: `arithmetic` has the guards, `native` and `ufuncs` emit machine instructions,
and `loop` fills the array.
"""
