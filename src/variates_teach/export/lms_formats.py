"""The file that each LMS imports: making a new one, and recognising the LMS's own."""

from collections.abc import Sequence

from variates_teach.export.columns import heading
from variates_teach.export.tables import text_cell
from variates_teach.roster.people import Person
from variates_teach.roster.reading import Roster
from variates_teach.roster.sheets import Sheet, new_sheet
from variates_teach.roster.vocabulary import header_key
from variates_teach.support.errors import CourseError
from variates_teach.support.wording import points

NEEDS = {
    "canvas": "Canvas id or login",
    "moodle": "participant id",
    "blackboard": "username",
    "brightspace": "OrgDefinedId or username",
}
HOW_TO_DOWNLOAD = {
    "canvas": "In Canvas, choose Grades > Export.",
    "moodle": 'In the settings of the assignment, switch on "Offline grading worksheet" under '
    'Feedback types. Then choose "Download grading worksheet" on its page of submissions.',
    "blackboard": "In Blackboard, choose Grade Center > Work Offline > Download.",
    "brightspace": 'In Brightspace, choose Grades > Export, with "Both" under Key Field, and '
    "Last Name and First Name under User Details.",
}


def new_row(lms: str, person: Person, mark: str) -> list[str] | None:
    """A row for `new_import`, or None if the LMS could not tell whose it is."""
    ids = {kind: text_cell(value) for kind, value in person.ids.items()}
    first, last = map(text_cell, person.first_and_last)
    login = ids.get("username") or ids.get("folder") or ids.get("id", "")
    number = ids.get("number", "")
    if lms == "canvas" and (login or number or "canvas" in ids):
        name = text_cell(person.name or person.squashed) or login
        # If there is a Canvas id, it is enough. Do not add a login that is only a guess.
        login = ids.get("username", "") if "canvas" in ids else login
        return [name, ids.get("canvas", ""), number, login, "", mark]
    if lms == "moodle" and "moodle" in ids:
        return [f"Participant {ids['moodle']}", text_cell(person.full_name), mark, "-"]
    if lms == "blackboard" and login:
        return [last, first, login, mark]
    if lms == "brightspace" and (login or number):
        return [number, login, mark, "#"]
    return None


def new_import(lms: str, title: str, out_of: float, rows: Sequence[list[str]]) -> Sheet:
    if lms == "canvas":
        header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title]
        return new_sheet(header, [["    Points Possible", "", "", "", "", points(out_of)], *rows])
    if lms == "moodle":
        return new_sheet(["Identifier", "Full name", "Grade", "Last modified (grade)"], rows)
    if lms == "blackboard":
        return new_sheet(["Last Name", "First Name", "Username", heading(lms, title, out_of)], rows)
    header = ["OrgDefinedId", "Username", heading(lms, title, out_of), "End-of-Line Indicator"]
    used = [i for i in range(len(header)) if i > 1 or any(row[i] for row in rows)]
    return new_sheet([header[i] for i in used], ([row[i] for i in used] for row in rows))


def check_kind(lms: str, roster: Roster) -> None:
    headers = [header_key(cell) for cell in roster.sheet.header]
    origin = roster.lms or ("blackboard" if any("totalpts" in h for h in headers) else None)
    if origin and origin != lms:
        cause = f"it looks like {origin.title()}'s"
    elif "lastdownloadedfromthiscourse" in headers:
        cause = "it is the export of a whole Moodle course's grades"
    elif lms in ("canvas", "moodle"):
        cause = "" if origin else f"it has no {NEEDS[lms]}"
    else:
        keys = ("username", "number") if origin == "brightspace" else ("username",)
        cause = "" if any(key in roster.columns for key in keys) else f"it has no {NEEDS[lms]}"
    if cause:
        kind = "grading worksheet" if lms == "moodle" else "gradebook file"
        raise CourseError(
            f"{roster.sheet.name} is not a {lms.title()} {kind}: {cause}. {HOW_TO_DOWNLOAD[lms]}"
        )


def why_unmatched(lms: str, roster: Roster, people: Sequence[Person]) -> str:
    """Advice for when `people` and the file have no names or ids to compare. Otherwise ""."""
    listed = roster.students()
    if all(person.ids.keys() == {"anonymous"} for person in people):
        return (
            "The download was anonymous. When Canvas shows the students' names, download the "
            "submissions again, and collect them."
        )
    if lms != "moodle" and not any(row.name for row in listed) and any(p.name for p in people):
        cause = "The file has no names, and the download tells students apart by name."
        return f"{cause} Export it with names. {HOW_TO_DOWNLOAD[lms]}"
    return ""
