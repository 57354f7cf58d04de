"""Building one student's feedback page."""

from dataclasses import dataclass, field

from variates_teach.course.outline import Problem, Question
from variates_teach.feedback.cells import ShownCell, shown_cell
from variates_teach.feedback.rendering import Renderer
from variates_teach.feedback.work import Work
from variates_teach.store.marks import ClassMarks, Mark, StudentMarks
from variates_teach.support.html.embedding import Embedder
from variates_teach.support.status import Status


@dataclass
class Check:
    label: str
    points: float
    mark: Mark
    verdict: str
    tone: str
    title: str = ""
    message: str = ""
    picture: str = ""
    repeated: bool = False
    told_before: bool = False


@dataclass
class Section:
    problem: Problem
    cells: list[ShownCell]
    comment: str
    checks: list[Check] = field(default_factory=list)

    @property
    def points(self) -> float:
        return sum(check.points for check in self.checks)

    @property
    def score(self) -> float | None:
        scores = [check.mark.score for check in self.checks if check.mark.score is not None]
        return sum(scores) if scores else None

    @property
    def tone(self) -> str:
        return _tone(self.score, self.points)

    @property
    def finding(self) -> str:
        """The first thing that went wrong, in a few words."""
        wrong = [check for check in self.checks if check.tone not in ("good", "plain")]
        if self.tone == "good" or not wrong:
            return ""
        verdict = "" if wrong[0].mark.by_hand else wrong[0].verdict
        return next((check.title for check in wrong if check.title), verdict)


def student_page(renderer: Renderer, marks: ClassMarks, student: StudentMarks, work: Work) -> bytes:
    sections, embedder = [], Embedder(work.files)
    for problem in marks.problems if student.total is not None else []:
        key = (problem.notebook, problem.answer)
        cells = [shown_cell(cell, embedder) for cell in work.answers.get(key, [])]
        section = Section(problem, cells, student.comments.get(key, ""))
        for question in problem.questions:
            check = _check(problem, question, marks.points[question], student.marks[question])
            _explain(check, section.checks, renderer)
            section.checks.append(check)
        sections.append(section)
    others = {
        notebook: [shown for cell in cells if (shown := shown_cell(cell, embedder)).has_figure]
        for notebook, cells in work.others.items()
    }
    return renderer.render(
        "student.html",
        student=student,
        max_score=marks.max_score,
        sections=sections,
        others=others,
        several_notebooks=len({problem.notebook for problem in marks.problems}) > 1,
        advice=student.status.text,
    )


def _check(problem: Problem, question: Question, points: float, mark: Mark) -> Check:
    if points or mark.score is None:
        tone = _tone(mark.score, points)
    else:
        tone = {Status.PASSED: "good", Status.NO_POINTS: "plain", Status.MARKED: "plain"}.get(
            mark.status, "bad"
        )
    verdict = mark.status.label
    return Check(problem.label(question), points, mark, verdict, tone)


def _explain(check: Check, earlier: list[Check], renderer: Renderer) -> None:
    """Add the failure's title, message and plot to `check`.

    One mistake often fails several tests. Repeats are marked, so that the page explains and plots
    it only once.
    """
    result = check.mark.result
    if result is None or result.status == Status.PASSED:
        return
    check.title, check.message = result.title, result.message
    same = [other for other in earlier if other.title == result.title and other.message]
    check.repeated = any(other.message == result.message for other in same)
    check.told_before = bool(result.title and same)
    if not check.told_before:
        check.picture = renderer.picture(result.plot)


def _tone(score: float | None, points: float) -> str:
    if score is None:
        return "waiting"
    return "good" if score >= points else "part" if score > 0 else "bad"
