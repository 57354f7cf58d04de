"""`variates grade` beside stock `nbgrader autograde`, and on a class ten times as large.

    python benchmarks/grading.py                  every homework, then the large class
    python benchmarks/grading.py hw04 --large 0   one homework alone

Each side grades its own copy of the same distinct submissions in one command, start-up included,
with the homework released and bytecode compiled. Three answers in four are right specimens and
the rest wrong ones. Ours runs with full isolation, on every core; stock has neither option.
"""

import compileall
import random
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import click
import psutil

from variates_teach.course.folder import Course
from variates_teach.course.template import template_root
from variates_teach.store.gradebook import open_gradebook
from variates_teach.support.startup import skip_slow_optional_import

SHARE_RIGHT = 0.75
OURS = ["variates_teach", "grade", "--require-isolation"]
STOCK = ["nbgrader", "autograde"]


@dataclass
class Run:
    seconds: float
    peak_mb: float
    scores: dict[tuple[str, str], float]


def make_class(folder: Path, homework: str, size: int) -> Course:
    from variates_teach.course.notebooks import load_notebook, notebook_bytes
    from variates_teach.course.scaffold import create_course
    from variates_teach.course.specimens import fill_in, load_specimens
    from variates_teach.release import release_homework

    course = create_course(folder)
    release_homework(course, homework)
    blank = load_notebook(course.released / homework / f"{homework}.ipynb")
    specimens = load_specimens(course, homework)
    rng = random.Random(homework)
    made: set[bytes] = set()
    while len(made) < size:
        answers = {}
        for function in sorted({specimen.function for specimen in specimens}):
            right = rng.random() < SHARE_RIGHT
            choices = [s for s in specimens if s.function == function and s.right == right]
            answers[function] = rng.choice(choices).source
        content = notebook_bytes(fill_in(blank, answers))
        if content not in made:
            target = course.submitted(homework, f"student-{len(made):03}")
            target.mkdir(parents=True)
            (target / f"{homework}.ipynb").write_bytes(content)
            made.add(content)
    return course


def timed(command: list[str], course: Course, homework: str) -> Run:
    """Run a grading command, and return its time, peak memory and scores.

    The memory is that of the command's own process, without its kernels.
    """
    peak = 0
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = psutil.Popen(
            [sys.executable, "-m", *command, homework], cwd=course.root, stdout=log, stderr=log
        )
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.05)
        seconds = time.perf_counter() - start
        if process.returncode:
            log.seek(0)
            raise subprocess.SubprocessError(log.read().decode(errors="replace")[-2000:])
    with open_gradebook(course) as gradebook:
        scores = {
            (submission.student_id, grade.name): grade.score
            for submission in gradebook.assignment_submissions(homework)
            for notebook in submission.notebooks
            for grade in notebook.grades
        }
    return Run(seconds, peak / 2**20, scores)


def compare(scratch: Path, homework: str, size: int) -> None:
    course = make_class(scratch / homework, homework, size)
    twin = Course(Path(shutil.copytree(course.root, scratch / f"{homework}-stock")))
    ours, stock = timed(OURS, course, homework), timed(STOCK, twin, homework)
    same = sum(stock.scores.get(key) == score for key, score in ours.scores.items())
    print(
        f"| {homework} | {stock.seconds:.1f} | {ours.seconds:.1f} | "
        f"{stock.seconds / ours.seconds:.1f} | {same} of {len(ours.scores)} |",
        flush=True,
    )


def scale(scratch: Path, homework: str, sizes: list[int]) -> None:
    print(f"\n| Submissions of {homework} | Seconds | Seconds each | Parent's peak, MB |")
    print("|---|---|---|---|")
    for size in sizes:
        run = timed(OURS, make_class(scratch / f"class-{size}", homework, size), homework)
        print(f"| {size} | {run.seconds:.1f} | {run.seconds / size:.2f} | {run.peak_mb:.0f} |")


@click.command(help=__doc__)
@click.argument("homeworks", nargs=-1)
@click.option("--size", default=40, help="Submissions in the comparison; 0 leaves it out.")
@click.option("--large", default=400, help="Submissions in the large class; 0 leaves it out.")
def main(homeworks: tuple[str, ...], size: int, large: int) -> None:
    skip_slow_optional_import()
    compileall.compile_dir(template_root() / "src", quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        if size:
            print("| Homework | Stock, s | Ours, s | Times faster | Cells with the same score |")
            print("|---|---|---|---|---|")
            for homework in homeworks or Course(template_root()).homeworks():
                compare(Path(folder), homework, size)
        if large:
            sizes = sorted({max(1, large // 10), large})
            scale(Path(folder), homeworks[0] if homeworks else "hw04", sizes)


if __name__ == "__main__":
    main()
