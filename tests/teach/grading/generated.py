"""Seeded nbgrader assignments, and honest submissions of them. All are made by this code.

Variables come from one short list, so the instructor and the students keep using each other's
names. A submission need not be right: stock nbgrader says what it earns.
"""

import random
from dataclasses import dataclass, field

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.teach.fixtures.graded_class import Work
from tests.teach.fixtures.small_course import KERNEL, graded, save

NAMES = ["nums", "data", "result", "total", "x", "values"]
SETUP = "import math\nimport toolbox\n\n\ndef same(a, b):\n    assert a == b"
TOOLBOX = """\
calls = 0.0


def scale(x, k):
    global calls
    calls += 1
    return x * k


class Box:
    def __init__(self, x):
        self.x = x
"""


@dataclass
class Question:
    """The answer cell is `start` and then one of the `right` texts. The first is the model.

    `files` are those that a student hands in with an answer that names them.
    """

    right: list[str]
    wrong: str
    tests: list[str]
    start: str = ""
    locked: str = ""
    given: str = ""
    files: dict[str, str] = field(default_factory=dict)


def numbers(rng):
    return rng.sample(range(1, 50), rng.randint(3, 5))


def a_function(rng, tag):
    k, (a, b) = rng.randint(2, 9), rng.sample(NAMES, 2)
    head = f"def f{tag}(n):\n    return"
    return Question(
        right=[
            f"{head} {k} * n",
            f"{a} = {k}\n{head} {a} * n",
            f"def times(n):\n    return {k} * n\n\n\n{head} times(n)",
            f"from mine{tag} import K\n{head} K * n",
            f"from lib{tag}.tools import K\n{head} K * n",
            f"{head} int(open('input{tag}/k.txt').read()) * n",
            f"f{tag} = lambda n: toolbox.scale(n, {k})",
            f"{head} {k} * n\nprint(f{tag}(undefined))\n{head} 0",
            f"math.times{tag} = lambda n: {k} * n\n{head} math.times{tag}(n)",
            f"def f{tag}(n):\n    global {b}\n    {b} = {k} * n\n    return {b}",
        ],
        wrong=f"{head} {k} + n",
        tests=[f"same(f{tag}(1), {k})", f"{b} = f{tag}(3)\nassert {b} == {3 * k}"],
        files={f"mine{tag}.py": f"K = {k}", f"lib{tag}/tools.py": f"K = {k}"}
        | {f"input{tag}/k.txt": str(k)},
    )


def a_value(rng, tag):
    values, (a, b) = numbers(rng), rng.sample(NAMES, 2)
    return Question(
        start=rng.choice(["", f"{a} = None"]),
        right=[
            f"{a} = max({values})",
            f"{b} = {values}\n{a} = max({b})",
            f"{a} = 0\nfor {b} in {values}:\n    {a} = max({a}, {b})",
            f"{a} = {values}\n{a} = max({a})",
        ],
        wrong=f"{a} = min({values})",
        tests=[f"assert {a} == {max(values)}"],
    )


def a_change_in_place(rng, tag):
    values, (a, b) = numbers(rng), rng.sample(NAMES, 2)
    question = Question(
        right=[
            f"{a}.sort()",
            f"{a} = sorted({a})",
            f"{a}[:] = sorted({a})",
            f"{b} = {a}\n{b}.sort()",
            f"def order(items):\n    items.sort()\n\n\norder({a})",
        ],
        wrong=f"{a}.append(0)",
        tests=[f"assert {a} == {sorted(values)}", f"same({a}.pop(), {max(values)})"],
    )
    setattr(question, rng.choice(["start", "locked", "given"]), f"{a} = {values}")
    return question


def a_use_of_given_data(rng, tag):
    values, (a, b, c) = numbers(rng), rng.sample(NAMES, 3)
    question = Question(
        right=[
            rng.choice([f"{b} = sum({a})", f"{b} = {sum(values)}"]),
            f"{b} = 0\nfor {c} in {a}:\n    {b} += {c}",
            f"{a} = [2 * each for each in {a}]\n{b} = sum({a})",
            f"{a}.append(7)\n{b} = sum({a})",
        ],
        wrong=f"{b} = len({a})",
        tests=[f"assert {b} == sum({a})"],
    )
    setattr(question, rng.choice(["locked", "given"]), f"{a} = {values}")
    return question


def a_file(rng, tag):
    k, a = rng.randint(10, 99), rng.choice(NAMES)
    return Question(
        right=[
            f"with open('out{tag}.txt', 'w') as stream:\n    stream.write('{k}')",
            f"from pathlib import Path\n{a} = Path('out{tag}.txt')\n{a}.write_text('{k}')",
        ],
        wrong=f"open('out{tag}.txt', 'w').write('0')",
        tests=[f"assert open('out{tag}.txt').read() == '{k}'"],
    )


def a_method(rng, tag):
    k, a = rng.randint(2, 9), rng.choice(NAMES)
    return Question(
        right=[
            f"toolbox.Box.get = lambda self: self.x + {k}",
            f"def get(self):\n    return {k} + self.x\n\n\ntoolbox.Box.get = get",
            f"import importlib\nimportlib.reload(toolbox)\ntoolbox.Box.get = lambda b: b.x + {k}",
        ],
        wrong="toolbox.Box.get = lambda self: 0",
        tests=[
            f"{a} = toolbox.Box(1)\nsame({a}.get(), {k + 1})",
            "before = toolbox.calls\ntoolbox.scale(1, 1)\nassert toolbox.calls == before + 1",
        ],
    )


def a_class(rng, tag):
    k = rng.randint(2, 9)
    body = f'class C{tag}:\n    """\n    >>> C{tag}().k\n    {k}\n    """\n\n'
    return Question(
        right=[
            f"{body}    k = {k}",
            f"import dataclasses\n\n\n@dataclasses.dataclass\n{body}    k: int = {k}",
        ],
        wrong=f"{body}    k = 0",
        tests=[
            f"import pickle\nsame(pickle.loads(pickle.dumps(C{tag}())).k, {k})",
            "import doctest\nassert doctest.testmod().failed == 0",
        ],
    )


def a_module_to_edit(rng, tag):
    k = rng.randint(2, 9)
    return Question(
        right=[f"import edit{tag}"],
        wrong="pass",
        tests=[f"from edit{tag} import K\nsame(K, {k})"],
        files={f"edit{tag}.py": f"K = {k}"},
    )


KINDS = [a_function, a_value, a_change_in_place, a_use_of_given_data] * 2
KINDS += [a_file, a_method, a_class, a_module_to_edit]


def scratch(rng):
    a, b = rng.sample(NAMES, 2)
    return rng.choice(
        [
            f"{a} = {numbers(rng)}",
            f"{a} = {numbers(rng)}\n{b} = max({a})\nprint({b})",
            f"for {a} in range(3):\n    print({a})",
            f"print({a})\n{b} = {numbers(rng)}",
            f"{a}.reverse()",
            f"def {a}(n):\n    return n",
            f"del {a}",
            "def times(n):\n    return -n",
            "from math import *",
            "%time 1 + 1",
        ]
    )


class Assignment:
    def __init__(self, course, seed):
        self.course, self.rng = course, random.Random(seed)
        self.notebooks, self.editable = {}, []
        folder = course.solutions / "lab"
        for name in ["a", "b"][: 1 + seed % 2]:
            kinds = self.rng.choices(KINDS, k=self.rng.randint(3, 5))
            # A second notebook builds on a function and a file of the first.
            kinds += [a_function, a_file] if seed % 2 and name == "a" else []
            tags = [f"{name}{number}" for number in range(len(kinds))]
            questions = {t: kind(self.rng, t) for t, kind in zip(tags, kinds, strict=True)}
            save(self._source(name, questions), folder / f"{name}.ipynb")
            self.notebooks[name] = questions
            self.editable += [n for q in questions.values() for n in q.files if "edit" in n]
        for name in self.editable:
            (folder / name).write_text("K = None\n", "utf-8")
        (folder / "toolbox.py").write_text(TOOLBOX, "utf-8")
        with (course.root / "nbgrader_config.py").open("a", encoding="utf-8") as config:
            config.write(f"c.Autograde.exclude_overwriting = {{'lab': {self.editable}}}\n")

    def _source(self, name, questions):
        cells = [new_markdown_cell(f"# Part {name}"), graded(new_code_cell(SETUP), "setup")]
        if name == "b":
            function, file = list(self.notebooks["a"].values())[-2:]
            cells.append(graded(new_code_cell(file.tests[0]), "file_of_a", points=1))
            cells.append(graded(new_code_cell("%%capture\n%run a.ipynb"), "load"))
            cells.append(graded(new_code_cell(function.tests[0]), "function_of_a", points=1))
        for tag, question in questions.items():
            cells.append(new_markdown_cell(f"## Question {tag}"))
            cells += [graded(new_code_cell(question.locked), f"{tag}-data")] * bool(question.locked)
            cells += [new_code_cell(question.given)] * bool(question.given)
            model = f"{question.start}\n### BEGIN SOLUTION\n{question.right[0]}\n### END SOLUTION"
            cells.append(graded(new_code_cell(model.strip()), tag, solution=True))
            for number, test in enumerate(question.tests):
                if self.rng.random() < 0.4:
                    test = f"### BEGIN HIDDEN TESTS\n{test}\n### END HIDDEN TESTS"
                cells.append(graded(new_code_cell(test), f"{tag}_{number}", points=1))
        return new_notebook(cells=cells, metadata=KERNEL)

    def submission(self):
        """The files of one student, by name."""
        files = {}
        for name, questions in self.notebooks.items():
            work = Work(self.course, {}, "lab", name)
            for tag, question in questions.items():
                answer = self._answer(work, tag, question)
                for file, text in question.files.items():
                    if file.split("/")[0].removesuffix(".py") in answer:
                        files[file] = text.encode()
            self._untidy(work)
            files[f"{name}.ipynb"] = work
        return files

    def _answer(self, work, tag, question):
        rng = self.rng
        answer = question.wrong if rng.random() < 0.1 else rng.choice(question.right)
        whole = f"{question.start}\n{answer}".strip()
        habit = rng.choices(["plain", "blank", "below", "split", "twice"], [12, 1, 2, 2, 2])[0]
        if habit == "below":
            work.below(tag, answer)
        elif habit == "split" and "\n\n\n" in whole:
            first, rest = whole.split("\n\n\n", 1)
            work.set(tag, first).below(tag, rest)
        elif habit == "twice":
            work.set(tag, f"{question.start}\n{question.wrong}".strip()).below(tag, whole)
        elif habit != "blank":
            work.set(tag, whole)
        return answer

    def _untidy(self, work):
        rng, cells = self.rng, work.cells
        for _ in range(rng.choice([0, 1, 2, 4])):
            cells.insert(rng.randint(2, len(cells)), new_code_cell(scratch(rng)))
        if rng.random() < 0.3:
            # The cells of one question, moved to the end.
            starts = [i for i, cell in enumerate(cells) if cell.source.startswith("## ")]
            which = rng.randrange(len(starts) - 1)
            cells += cells[starts[which] : starts[which + 1]]
            del cells[starts[which] : starts[which + 1]]
        if rng.random() < 0.2:
            copied = rng.choice([cell for cell in cells if cell.cell_type == "code"])
            cells.insert(rng.randint(2, len(cells)), new_code_cell(copied.source))
