"""Every status that a submission or a marked cell can have, with the words that people see.

The values are stored in class/records/ and appear in exports, so they never change.
"""

from enum import StrEnum

_HAND_IN_THE_NOTEBOOK = "Hand in the .ipynb file itself, not an export of it."
_SAVE_AGAIN = "Save the notebook, check that it opens, and hand it in again."


class Status(StrEnum):
    """A status. `label` is its name on a feedback page, and `text` a sentence for the student."""

    label: str
    text: str

    def __new__(cls, value: str, label: str | None = None, text: str = "") -> "Status":
        member = str.__new__(cls, value)
        member._value_ = value
        member.label, member.text = value if label is None else label, text
        return member

    # The normal stages of a submission.
    COLLECTED = "collected"
    NOT_GRADED = "not-graded"
    GRADED = "graded"

    # A submission that cannot be graded. The text says what to do.
    EMPTY = "empty", None, _SAVE_AGAIN
    TRUNCATED = "truncated", None, _SAVE_AGAIN
    DAMAGED = "damaged", None, _SAVE_AGAIN
    PDF = "pdf", None, _HAND_IN_THE_NOTEBOOK
    HTML = "html", None, _HAND_IN_THE_NOTEBOOK
    NOT_A_NOTEBOOK = "not-a-notebook", None, "Hand in the .ipynb file itself."
    WRONG_HOMEWORK = "wrong-homework", None, "Hand in the notebook of this homework."
    AMBIGUOUS = "ambiguous", None, "Tell your teaching assistant which file should count."
    TOO_LARGE = "too-large", None, "Clear the notebook's outputs, and hand in the notebook alone."
    LINK = "link"
    ERROR = "error"

    # There are marks, but a person must act before they are final.
    UNMARKED = "unmarked", "Not marked yet"
    FLAGGED = "flagged"
    LATE_UNDECIDED = "late-undecided"
    MEMBERS_UNKNOWN = "members-unknown"

    # A student on the roster who has no submission, or more than one.
    MISSING = "missing"
    UNMATCHED = "unmatched"
    SEVERAL_SUBMISSIONS = "several-submissions"

    # A cell with a score.
    PASSED = "passed", "Passed"
    PARTIAL = "partial", "Partly right"
    FAILED = "failed", "Failed"
    MARKED = "marked", "Marked by hand"
    NO_ANSWER = "no-answer", "No answer"
    NO_POINTS = "no-points", ""

    # A cell that was stopped. The text says what happened.
    TIMEOUT = "timeout", "Time limit", "The code ran past the time limit"
    MEMORY = "memory", "Memory limit", "The code ran past the memory limit"
    OUTPUT = "output", "Output limit", "The code ran past the output limit"
    FILE_SIZE = "file-size", "File size limit", "The code ran past the file size limit"
    PROCESSES = "processes", "Process limit", "The code ran past the limit on processes"
    CRASHED = "crashed", "Python crashed", "The code ended the kernel"
    TAMPERED = "tampered", "The checks were changed", "The code altered the checks"
    NOT_RUN = "not-run", "Not run", "The test was not run"


PROVISIONAL = (Status.UNMARKED, Status.FLAGGED, Status.LATE_UNDECIDED, Status.MEMBERS_UNKNOWN)
ABSENT = (Status.MISSING, Status.UNMATCHED)
STOPS = (
    *(Status.TIMEOUT, Status.MEMORY, Status.OUTPUT, Status.FILE_SIZE, Status.PROCESSES),
    *(Status.CRASHED, Status.TAMPERED, Status.NOT_RUN),
)
