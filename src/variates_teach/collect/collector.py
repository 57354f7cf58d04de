"""The steps of `variates collect`: identify students, store attempts and place the latest."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from variates_teach.collect import attempts, download_names
from variates_teach.collect.download_names import Upload
from variates_teach.collect.submitted_folder import Placer
from variates_teach.course.due_dates import course_zone, load_deadline
from variates_teach.course.folder import Course
from variates_teach.roster.authorship import Attribution, attribute
from variates_teach.roster.groups import Group, GroupIndex, for_homework
from variates_teach.roster.people import Person, match_people
from variates_teach.roster.reading import Roster, course_roster
from variates_teach.store import records
from variates_teach.store.enrolment import enrol
from variates_teach.store.group_members import Membership, listings, settle_groups
from variates_teach.store.ledger import Attempt, Entry, load_ledger, save_ledger
from variates_teach.store.lock import sole_writer
from variates_teach.store.records import Intake
from variates_teach.store.student_ids import assign_ids, known_students
from variates_teach.submissions.choosing import Chooser, File, read_files
from variates_teach.submissions.download import (
    Member,
    Refused,
    SizeLimits,
    open_download,
    single_file,
)
from variates_teach.support.errors import CourseError
from variates_teach.support.wording import short_list


@dataclass
class Collection:
    """What one run of `collect` found. `intakes` covers the students in this download."""

    layout: str = ""
    intakes: list[Intake] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    late: list[str] = field(default_factory=list)
    unmatched: list[str] = field(default_factory=list)
    groups: list[Group] = field(default_factory=list)
    membership: Membership = field(default_factory=Membership)
    warnings: list[str] = field(default_factory=list)


def collect(
    course: Course,
    homework: str,
    source: Path,
    *,
    roster: Roster | None = None,
    pattern: str | None = None,
    student: str | None = None,
    encoding: str | None = None,
    group_work: bool | None = None,
) -> Collection:
    """Collect the download `source` into class/submitted/.

    If `student` is given, `source` is one file. It becomes the attempt that counts for that
    student.
    """
    course.source_notebooks(homework)
    _refuse_own_folders(course, source)
    with sole_writer(course):
        collector = Collector(course, homework, roster, encoding, group_work)
        if student is not None:
            collector.take_file(source, student)
        else:
            with open_download(source, collector.limits) as members:
                collector.take_download(source, members, pattern)
        collector.compare_with_roster()
    return collector.result


def unmatched_folder(course: Course, homework: str) -> Path:
    return course.class_folder / "unmatched" / homework


class Collector:
    def __init__(
        self,
        course: Course,
        homework: str,
        roster: Roster | None,
        encoding: str | None,
        group_work: bool | None,
    ) -> None:
        self.course, self.homework = course, homework
        self.limits = SizeLimits.of(course)
        deadline = load_deadline(course, homework)
        self.zone = deadline.zone if deadline else course_zone(course)
        self.chooser = Chooser(course, homework, self.limits)
        self.ledger = load_ledger(course, homework)
        self._remember(roster, group_work)
        self.known = known_students(course, homework, self.ledger)
        self.placer = Placer(course, self.chooser, self.zone)
        self.result = Collection(changed=self.placer.replaced, warnings=self.placer.warnings)
        if roster is None and not self.ledger.roster:
            roster = course_roster(course, encoding)
        (self.listing,) = listings(self.ledger, homework, roster)
        self.roster = self.listing.students
        self.roster_times: dict[str, datetime] = {}
        self.moodle_times: dict[str, datetime | None] = {}
        if roster:
            self.result.warnings += roster.sheet.warnings
            self._warn_of_unread_times(roster.unread_times)
            self.ledger.extensions |= roster.extensions
            for line, moment in roster.handed_in.items():
                self.roster_times[roster.people[line].ids["moodle"]] = moment

    def take_download(self, source: Path, members: list[Member], pattern: str | None) -> None:
        if pattern:
            found = download_names.by_pattern(members, pattern)
        else:
            handles = {value for person in self.roster for value in person.ids.values()}
            homeworks = self.course.homeworks()
            found = download_names.by_layout(
                members,
                self.homework,
                homeworks,
                {*self.known, *handles},
                GroupIndex(self.listing.groups),
            )
        if all(upload.member.is_folder for upload in found.uploads):
            raise CourseError(_nobody_in(source, members, pattern))
        self.result.layout = found.layout

        people, uploads = _by_person(found.uploads)
        self._warn_of_unread_times(upload.unread_time for upload in found.uploads)
        try:
            for student, own in sorted(self._identify(people, uploads).items()):
                self._take_student(student, own)
        finally:
            self._save()
        for member in found.unmatched:
            self.result.unmatched.append(member.path)
            files = read_files([(member.path, member, None)], self.limits)
            attempts.keep(unmatched_folder(self.course, self.homework), files)

    def take_file(self, source: Path, name: str) -> None:
        if not source.is_file():
            raise CourseError(f"--student takes one file, and there is no file {source}.")
        files = read_files([(source.name, single_file(source), None)], self.limits)
        try:
            self.chooser.choose(files)
        except Refused as refusal:
            raise CourseError(f"{refusal.file} {refusal.cause}. Nothing was changed.") from None
        student = name if name in self.known else self._find(name)
        if student not in self.known:
            self.result.warnings.append(f"{student} is a new student.")
            self.known[student] = self._from_roster(name)
        person = self.known[student]
        entry = self.ledger.entries.setdefault(student, Entry(person, label=person.label))
        self._register([student])
        attempt = Attempt(attempts.next_number(entry), attempts.digest(files), by_hand=True)
        if origin := attempts.origin(entry, self._kept(student), files[0]):
            attempt.time, attempt.late, attempt.upload = origin.time, origin.late, origin.upload
            if origin.time or origin.late is not None:
                self.result.warnings.append(
                    f"{student} keeps the hand-in time of attempt {origin.number}. To change it, "
                    f"use [deadlines.{self.homework}.handed_in] in variates.toml."
                )
        entry.attempts.append(attempt)
        self.result.layout = "one file"
        attempts.keep(self._kept(student) / str(attempt.number), files)
        self.result.intakes.append(self.placer.place(student, entry, files))
        self._save()

    def compare_with_roster(self) -> None:
        students = records.students(self.course, self.homework)
        people = {student: self.ledger.person(student) for student in students}
        self.result.membership = settle_groups(self.ledger, people, [self.listing], self.homework)
        self.result.groups = list(filter(None, map(self.ledger.group, students)))
        self._save()

    def _remember(self, roster: Roster | None, group_work: bool | None) -> None:
        """Store the roster and the --groups choice in the ledger.

        A roster with groups, or a changed choice, clears the group members stored earlier.
        """
        ledger = self.ledger
        if roster:
            ledger.roster, ledger.groups = (
                roster.students(),
                for_homework(roster.groups, self.homework),
            )
        if (roster and ledger.groups) or group_work not in (None, ledger.group_work):
            for entry in ledger.entries.values():
                entry.group, entry.by_member = None, False
        if group_work is not None:
            ledger.group_work = group_work

    def _identify(
        self, people: list[Person], uploads: list[list[Upload]]
    ) -> dict[str, list[Upload]]:
        """Enters the download's students and groups in the ledger. Returns their files by id."""
        labels = [person.label for person in people]
        found = attribute(people, labels, self.roster, self.listing.groups, self.ledger.group_work)
        # All uploads in one group's name are one submission, whichever member sent them.
        same: dict[str, list[int]] = defaultdict(list)
        for i, result in enumerate(found):
            same[repr(result.group) if result.group and not result.student else str(i)].append(i)
        firsts = [indices[0] for indices in same.values()]
        ids: dict[int, str] = {}
        for i in firsts:
            if earlier := self._earlier_group(labels[i], found[i], ids.values()):
                ids[i] = earlier
        new = [i for i in firsts if i not in ids]
        wanted = [_as_student(people[i], found[i]) for i in new]
        ids |= dict(zip(new, self._ids(wanted, taken=ids.values()), strict=True))
        for i, student in ids.items():
            person, result = people[i], found[i]
            entry = self.ledger.entries.setdefault(student, Entry(person))
            entry.label = labels[i]
            if result.student:
                person = person.updated(result.student)
            by_group = (result.group or result.unknown or entry.group) and not result.student
            entry.person = person if by_group else self.known.get(student, person).updated(person)
            if result.group and not entry.group:
                entry.group, entry.by_member = result.group, bool(result.student)
            self.moodle_times[student] = self._listed_time(entry, result)
        self._register(ids.values())
        return {ids[own[0]]: [u for i in own for u in uploads[i]] for own in same.values()}

    def _earlier_group(self, label: str, result: Attribution, taken: Container[str]) -> str | None:
        """The id under which this group's work was collected before, or None."""
        if result.student:
            return None
        for student, entry in self.ledger.entries.items():
            if entry.by_member:
                continue
            if entry.group and result.group:
                same = entry.group.name == result.group.name
            else:
                same = entry.label == label and bool(entry.group or result.group)
            if same and student not in taken:
                return student
        return None

    def _ids(self, people: Sequence[Person], taken: Iterable[str] = ()) -> list[str]:
        # Match this homework's students first: only they have participant ids to compare.
        free = sorted(self.known.keys() - {*taken})
        own = [student for student in free if student in self.ledger.entries]
        others = [student for student in free if student not in self.ledger.entries]
        return assign_ids(people, self.known, [own, others])

    def _from_roster(self, name: str) -> Person:
        found = match_people([Person.called(name)], self.roster)
        return self.roster[found[0]] if found else Person(ids={"folder": name})

    def _find(self, name: str) -> str:
        students = list(self.known)
        found = match_people([Person.called(name)], list(self.known.values()))
        if found:
            return students[found[0]]
        return self._ids([self._from_roster(name)])[0]

    def _register(self, students: Iterable[str]) -> None:
        enrol(self.course, {student: self.ledger.person(student) for student in students})
        # Save the ids before any file is placed under them.
        self._save()

    def _save(self) -> None:
        save_ledger(self.course, self.homework, self.ledger)

    def _warn_of_unread_times(self, times: Iterable[str]) -> None:
        if unread := sorted({repr(time) for time in times if time}):
            self.result.warnings.append(
                "These hand-in times could not be read, and count as unknown: "
                f"{short_list(unread, 3)}."
            )

    def _take_student(self, student: str, uploads: Sequence[Upload]) -> None:
        entry = self.ledger.entries[student]
        if entry.attempts and all(upload.member.is_folder for upload in uploads):
            return
        counted: list[File] | None = None
        for own in attempts.group(uploads):
            attempt, files = attempts.read_attempt(own, self.limits)
            attempt = attempts.enter(entry, attempt, self.zone)
            attempt.time = attempt.time or self._worksheet_time(student)
            attempts.keep(self._kept(student) / str(attempt.number), files)
            if attempt is entry.attempts[-1]:
                counted = files
                entry.prefix = max(own, key=lambda upload: upload.number or 0).prefix
        latest = entry.attempts[-1]
        if latest.late:
            self.result.late.append(student)
        if counted is not None:
            self.result.intakes.append(self.placer.place(student, entry, counted))
            return
        if not latest.by_hand:
            self.result.warnings.append(
                f"{student}: this download is older than attempt {latest.number}, which still "
                "counts. --student makes any one file count."
            )
        if intake := records.load_intake(self.course, self.homework, student):
            self.result.intakes.append(intake)

    def _listed_time(self, entry: Entry, result: Attribution) -> datetime | None:
        """The hand-in time in Moodle's worksheet, or None. For a group, its members' latest.

        A worksheet of another assignment gives no time, because its participant ids were removed.
        """
        people = entry.group.members if entry.group else filter(None, [result.student])
        times = (self.roster_times.get(person.ids.get("moodle", "")) for person in people)
        return max(filter(None, times), default=None)

    def _worksheet_time(self, student: str) -> str | None:
        """The student's time in Moodle's worksheet, or None if another attempt has that time."""
        entry, moment = self.ledger.entries[student], self.moodle_times[student]
        if moment is None or moment in [attempt.when for attempt in entry.attempts]:
            return None
        return moment.isoformat()

    def _kept(self, student: str) -> Path:
        return attempts.attempts_folder(self.course, self.homework, student)


def _as_student(person: Person, result: Attribution) -> Person:
    """The person whose id in the gradebook the submission takes."""
    if result.student:
        return person.updated(result.student)
    return result.group.person if result.group else person


def _by_person(uploads: Sequence[Upload]) -> tuple[list[Person], list[list[Upload]]]:
    groups: dict[str, list[Upload]] = defaultdict(list)
    for upload in uploads:
        groups[repr(upload.person.ids or upload.person.name)].append(upload)
    return [own[0].person for own in groups.values()], list(groups.values())


def _nobody_in(source: Path, members: Sequence[Member], pattern: str | None) -> str:
    members = [member for member in members if not member.is_folder]
    if not members:
        return f"{source} holds no files."
    names = short_list([member.path for member in members], 3)
    if pattern:
        return f"No file in {source} fits --pattern {pattern!r}. It holds {names}."
    return (
        f"No file in {source} is in a student's folder, or named as in a Canvas, Moodle, "
        f"Blackboard or Brightspace download. It holds {names}. "
        "Say where the student is in a name, as in --pattern '{student}.ipynb'."
    )


def _refuse_own_folders(course: Course, source: Path) -> None:
    path, written = source.resolve(), course.class_folder.resolve() / "submitted"
    if source.is_dir() and (written.is_relative_to(path) or path.is_relative_to(written)):
        raise CourseError(
            f"{source} overlaps class/submitted, which collect writes. Name the download itself."
        )
