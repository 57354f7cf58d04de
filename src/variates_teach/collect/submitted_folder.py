"""Writing the attempt that counts to class/submitted/, where nbgrader looks for it."""

import shutil
from datetime import tzinfo
from pathlib import Path

from variates_teach.collect.attempts import attempts_folder, keep
from variates_teach.course.due_dates import in_utc
from variates_teach.course.folder import Course
from variates_teach.course.timestamps import TIMESTAMP
from variates_teach.store import records
from variates_teach.store.enrolment import withdraw_marks
from variates_teach.store.ledger import Entry
from variates_teach.store.records import Intake
from variates_teach.submissions.choosing import Choice, Chooser, File
from variates_teach.submissions.download import Refused
from variates_teach.support.files import read_folder, write_atomically
from variates_teach.support.status import Status


class Placer:
    """Writes each student's latest attempt to class/submitted/.

    `replaced` lists the students whose earlier files there were replaced.
    """

    def __init__(self, course: Course, chooser: Chooser, zone: tzinfo | None) -> None:
        self.course, self.chooser, self.zone = course, chooser, zone
        self.homework = chooser.homework
        self.replaced: list[str] = []
        self.warnings: list[str] = []

    def place(self, student: str, entry: Entry, files: list[File]) -> Intake:
        """Place `files`, the student's latest attempt. Save and return the intake record."""
        attempt = entry.attempts[-1]
        choice, intake = self._choose(student, files)
        if len(entry.attempts) > 1:
            intake.notes.append(f"The latest of {len(entry.attempts)} attempts counts.")
            if not choice.notebooks:
                earlier = self._kept(student) / str(entry.attempts[-2].number)
                shown = earlier.relative_to(self.course.root).as_posix()
                self.warnings.append(f"{student}: the attempt before the last is in {shown}.")

        folder = self.course.submitted(self.homework, student)
        present = {name: data for name, data in read_folder(folder).items() if name != TIMESTAMP}
        notebooks = [name for name in present if name.endswith(".ipynb")]
        own = {name: file.content for name, file in choice.files.items()}
        if attempt.by_hand and not own:
            own = self._earlier_files(student, entry, present)
        wanted = own | {name: chosen.content for name, chosen in choice.notebooks.items()}
        if notebooks and entry.placed == attempt.number:
            # Keep a file that somebody fixed or added by hand, until a new attempt arrives.
            intake = intake if wanted else Intake(student, Status.COLLECTED, ", ".join(notebooks))
            for name in own.keys() - present.keys():
                write_atomically(folder / name, own[name])
        elif present != wanted:
            self._replace(student, present, wanted)
        if wanted and attempt.when:
            stamp = f"{in_utc(attempt.when, self.zone):%Y-%m-%d %H:%M:%S.%f} UTC"
            write_atomically(folder / TIMESTAMP, stamp)
        records.save(self.course, self.homework, intake)
        entry.placed = attempt.number
        return intake

    def _choose(self, student: str, files: list[File]) -> tuple[Choice, Intake]:
        try:
            choice = self.chooser.choose(files)
        except Refused as refusal:
            message = f"{student}: {refusal.file} {refusal.cause}."
            return Choice(), Intake(student, refusal.status, refusal.file, message)
        names = ", ".join(chosen.name for chosen in choice.notebooks.values())
        return choice, Intake(student, Status.COLLECTED, names, notes=choice.notes)

    def _earlier_files(
        self, student: str, entry: Entry, present: dict[str, bytes]
    ) -> dict[str, bytes]:
        """The previous attempt's other files, to go with a notebook given by --student."""
        earlier = [attempt.number for attempt in entry.attempts if not attempt.by_hand]
        if earlier and not present:
            present = read_folder(self._kept(student) / str(earlier[-1]))
        return {
            name: content
            for name, content in present.items()
            if name.casefold() != TIMESTAMP and not name.endswith(".ipynb")
        }

    def _replace(self, student: str, present: dict[str, bytes], wanted: dict[str, bytes]) -> None:
        folder = self.course.submitted(self.homework, student)
        if present:
            # Remove the old marks first, so that a killed run cannot leave them on a new file.
            self.warnings += withdraw_marks(self.course, self.homework, student)
            self.replaced.append(student)
            kept = {path.read_bytes() for path in self._kept(student).glob("*/*")}
            others = [File(name, data) for name, data in present.items() if data not in kept]
            keep(self._kept(student) / "replaced", others)
        elif wanted:
            records.forget_outcome(self.course, self.homework, student)
        # `wanted` lists the notebooks last, so a killed run leaves no notebook without its files.
        shutil.rmtree(folder, ignore_errors=True)
        for name, content in wanted.items():
            write_atomically(folder / name, content)

    def _kept(self, student: str) -> Path:
        return attempts_folder(self.course, self.homework, student)
