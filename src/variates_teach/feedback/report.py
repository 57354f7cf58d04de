"""The class report: the distribution of marks, and the most common mistakes."""

import statistics
from dataclasses import dataclass, field

from variates_teach.course.outline import Problem, Question
from variates_teach.feedback.rendering import Renderer
from variates_teach.store.marks import ClassMarks, StudentMarks
from variates_teach.store.records import CellResult
from variates_teach.support.status import STOPS, Status

BINS = 10
MISTAKES_IN_FULL = 6
UNANSWERED = "not-answered"


@dataclass
class Scores:
    """The class's scores on one question. `unmarked` counts the answers with no score yet."""

    label: str
    points: float
    scores: list[float]
    unmarked: int

    @property
    def mean(self) -> float | None:
        return statistics.fmean(self.scores) if self.scores else None

    @property
    def counts(self) -> dict[str, int]:
        full = sum(score >= self.points for score in self.scores)
        none = sum(score <= 0 for score in self.scores)
        part = len(self.scores) - full - none
        return {"good": full, "part": part, "bad": none, "waiting": self.unmarked}


@dataclass
class CommonMistake:
    problem: Problem
    title: str
    example: CellResult
    students: list[str] = field(default_factory=list)
    picture: str = ""


def class_report(renderer: Renderer, marks: ClassMarks) -> bytes:
    graded = [student for student in marks.students if student.total is not None]
    totals = sorted(student.total or 0 for student in graded)
    mistakes = _mistakes(marks, graded)
    for mistake in mistakes[:MISTAKES_IN_FULL]:
        mistake.picture = renderer.picture(mistake.example.plot)
    return renderer.render(
        "report.html",
        marks=marks,
        graded=graded,
        several_notebooks=len({problem.notebook for problem in marks.problems}) > 1,
        mean=statistics.fmean(totals) if totals else None,
        median=statistics.median(totals) if totals else None,
        histogram=_histogram(totals, marks.max_score),
        problems=[
            (problem, rows)
            for problem in marks.problems
            if (rows := [_scores(problem, q, marks, graded) for q in _worth(problem, marks)])
        ],
        mistakes=mistakes[:MISTAKES_IN_FULL],
        rarer=mistakes[MISTAKES_IN_FULL:],
        unanswered=_unanswered(marks, graded),
        unsettled=marks.unsettled(),
    )


def _worth(problem: Problem, marks: ClassMarks) -> list[Question]:
    return [question for question in problem.questions if marks.points[question]]


def _scores(
    problem: Problem, question: Question, marks: ClassMarks, graded: list[StudentMarks]
) -> Scores:
    given = [student.marks[question].score for student in graded]
    scores = [score for score in given if score is not None]
    return Scores(problem.label(question), marks.points[question], scores, given.count(None))


def _histogram(totals: list[float], max_score: float) -> list[int]:
    counts = [0] * BINS
    for total in totals:
        counts[min(BINS - 1, int(BINS * total / (max_score or 1) + 1e-9))] += 1
    return counts


def _failures(problem: Problem, student: StudentMarks) -> list[CellResult]:
    results = (student.marks[question].result for question in problem.questions)
    return [result for result in results if result and result.status != Status.PASSED]


def _mistakes(marks: ClassMarks, graded: list[StudentMarks]) -> list[CommonMistake]:
    """The diagnosed mistakes, most common first.

    For each problem only a student's first diagnosis counts, since later ones usually follow from
    it.
    """
    mistakes: dict[tuple[int, str], CommonMistake] = {}
    for index, problem in enumerate(marks.problems):
        for student in graded:
            failures = _failures(problem, student)
            named = (r for r in failures if r.diagnosis or r.status in STOPS)
            if (first := next(named, None)) and first.diagnosis != UNANSWERED:
                title = first.title or (
                    first.status.label if first.status in STOPS else first.diagnosis
                )
                key = (index, first.diagnosis or first.status)
                mistakes.setdefault(key, CommonMistake(problem, title, first)).students.append(
                    student.id
                )
    return sorted(mistakes.values(), key=lambda mistake: -len(mistake.students))


def _unanswered(marks: ClassMarks, graded: list[StudentMarks]) -> dict[tuple[str, str], int]:
    def blank(problem: Problem, student: StudentMarks) -> bool:
        return any(result.diagnosis == UNANSWERED for result in _failures(problem, student)) or any(
            student.marks[question].status == Status.NO_ANSWER for question in problem.questions
        )

    return {
        (p.notebook, p.answer): sum(blank(p, student) for student in graded) for p in marks.problems
    }
