"""nbgrader preprocessors that stop the leaks of solutions that nbgrader itself misses."""

import re
from typing import Any
from urllib.parse import unquote

from nbformat import NotebookNode
from nbgrader.preprocessors import (
    ClearHiddenTests,
    ClearMarkScheme,
    ClearSolutions,
    NbGraderPreprocessor,
)
from nbgrader.utils import is_grade
from traitlets.config import Config

from variates_teach.support.errors import CourseError

LOOKS_LIKE_DELIMITER = re.compile(
    r"\W*(begin|end)[\s_-]*(hidden([\s_-]*tests?)?|solutions?|mark(ing)?[\s_-]*scheme)\W*", re.I
)


def delimiters(config: Config) -> dict[str, str]:
    """The line that begins each kind of secret region, and the line that ends it."""
    solution = ClearSolutions(config=config)
    tests = ClearHiddenTests(config=config)
    scheme = ClearMarkScheme(config=config)
    return {
        solution.begin_solution_delimeter: solution.end_solution_delimeter,
        tests.begin_test_delimeter: tests.end_test_delimeter,
        scheme.begin_mark_scheme_delimeter: scheme.end_mark_scheme_delimeter,
    }


class RefuseStrayDelimiters(NbGraderPreprocessor):
    """Refuses a mistyped or unpaired BEGIN or END line.

    nbgrader would silently leave such a region in the student copy.
    """

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        pairs = delimiters(self.config)
        for number, cell in enumerate(nb.cells, 1):
            fault = _fault(cell.source, pairs)
            if fault:
                raise CourseError(f"cell {number} {fault}.")
        return nb, resources


def _fault(source: str, pairs: dict[str, str]) -> str:
    begun = set()
    for line in source.splitlines():
        begin = next((begin for begin in pairs if begin in line), None)
        ended = next((begin for begin, end in pairs.items() if end in line), None)
        if begin:
            begun.add(begin)
        elif ended in begun:
            begun.remove(ended)
        elif ended:
            return f"has {pairs[ended]} with no {ended} above it"
        elif LOOKS_LIKE_DELIMITER.fullmatch(line):
            return f"has {line.strip()!r}, which nbgrader would not know as a delimiter"
    return "".join(f"has {begin} with no {pairs[begin]} below it" for begin in sorted(begun)[:1])


class ClearLeftovers(NbGraderPreprocessor):
    """Removes saved widget state, run times, and attachments that the text no longer uses."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        nb.metadata.pop("widgets", None)
        for cell in nb.cells:
            cell.metadata.pop("execution", None)
            pictures = cell.pop("attachments", {})
            text = unquote(cell.source)
            shown = {name: data for name, data in pictures.items() if f"attachment:{name}" in text}
            if shown:
                cell.attachments = shown
        return nb, resources


class HideTestsInFeedback(ClearHiddenTests):
    """Removes hidden tests in `nbgrader generate_feedback`, and tracebacks that quote them."""

    def preprocess_cell(
        self, cell: NotebookNode, resources: Any, cell_index: int
    ) -> tuple[NotebookNode, Any]:
        if is_grade(cell) and self._remove_hidden_test_region(cell):
            for output in cell.get("outputs", []):
                if output.output_type == "error":
                    output.traceback = [f"{output.ename}: {output.evalue}"]
        return cell, resources
