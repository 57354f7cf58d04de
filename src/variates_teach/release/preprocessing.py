"""Running nbgrader's preprocessors on one of the instructor's notebooks."""

import logging
import shutil
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode, ValidationError
from nbgrader.preprocessors import InstantiateTests
from traitlets.config import Config
from traitlets.utils.importstring import import_item

from variates_teach.support.errors import CourseError

log = logging.getLogger(__name__)
# Before it raises, nbgrader logs a traceback or a whole cell. The exception says enough.
log.addFilter(lambda record: record.levelno < logging.ERROR)


def preprocess(
    notebook: NotebookNode, path: Path, steps: Iterable[type | str], config: Config
) -> NotebookNode:
    """`path` is the notebook's file in solutions/. Run this in the course folder."""
    resources = {
        "metadata": {"path": str(path.parent)},
        "nbgrader": {
            "notebook": path.stem,
            "assignment": path.parent.name,
            "db_url": config.CourseDirectory.db_url,
        },
    }
    name = Path(*path.parts[-3:])
    for step in steps:
        kind = import_item(step) if isinstance(step, str) else step
        preprocessor = kind(config=config, log=log)
        try:
            with ExitStack() as stack:
                if _runs_the_solution(preprocessor, notebook):
                    # Otherwise the files that the solution writes would be given to students.
                    copy = Path(stack.enter_context(tempfile.TemporaryDirectory()), "copy")
                    resources["metadata"]["path"] = str(shutil.copytree(path.parent, copy))
                    stack.callback(resources["metadata"].update, path=str(path.parent))
                    stack.callback(_stop_kernel, preprocessor)
                notebook, resources = preprocessor(notebook, resources)
        except CellExecutionError as error:
            cause = f"{error.ename}: {error.evalue}".splitlines()[0]
            raise CourseError(f"{name}: AUTOTEST ran the solution, which raised {cause}") from None
        except (CourseError, RuntimeError, ValueError, ValidationError) as error:
            raise CourseError(f"{name}: {str(error).strip().splitlines()[0]}") from None
    return notebook


def _runs_the_solution(preprocessor: object, notebook: NotebookNode) -> bool:
    return isinstance(preprocessor, InstantiateTests) and any(
        preprocessor.autotest_delimiter in cell.source for cell in notebook.cells
    )


def _stop_kernel(preprocessor: InstantiateTests) -> None:
    """nbgrader leaves its kernel running after an error."""
    with suppress(AttributeError):
        preprocessor.kc.shutdown()
