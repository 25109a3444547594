"""A grade sheet for upload in each system's format, for an instructor who gives no template."""

from pathlib import Path

from autograder.classroom.lms.grades import Grades
from autograder.classroom.roster import Student
from autograder.classroom.table import write_table


def make_sheet(grades: Grades, system: str, output: Path, title: str = "") -> list[str]:
    """A sheet from what the roster and the downloads have told of each student."""
    title = title or grades.assignment
    keys = {student: key for key, student in grades.inbox.students_by_key(system).items()}
    people = [
        (grades.directory.students.get(name) or Student(name), keys.get(name, ""), score)
        for name, score in grades.scores.items()
    ]
    rows: list[list[str | float | None]]
    warnings = []
    if system == "canvas":
        rows = [["Student", "ID", "SIS User ID", "SIS Login ID", "Section", title]]
        rows.append(["Points Possible", "", "", "", "", grades.max_score])
        for each, key, score in people:
            name = ", ".join(filter(None, [each.last_name, each.first_name])) or each.id
            ids = [key if key.isdigit() else each.lms_user_id, each.number, each.username]
            rows.append([name, *(ids if any(ids) else ["", each.id, each.id]), "", score])
    elif system == "moodle":
        if not keys:
            raise ValueError(
                "Moodle knows a student only by a number in this assignment's download or grading "
                "worksheet. Download the worksheet and give it as --template."
            )
        rows = [["Identifier", "Full name", "Grade", "Maximum Grade", "Last modified (grade)"]]
        for each, key, score in people:
            if key:
                rows.append([f"Participant {key}", each.name, score, grades.max_score, "-"])
            elif score is not None:
                warnings.append(f"{each.id} is left out: the work did not come from Moodle.")
    elif system == "blackboard":
        rows = [["Last Name", "First Name", "Username", title]]
        rows += [[x.last_name, x.first_name, key or x.username or x.id, s] for x, key, s in people]
        warnings.append("Without --template, Blackboard makes a new column for these grades.")
    else:
        rows = [["OrgDefinedId", "Username", f"{title} Points Grade", "End-of-Line Indicator"]]
        for each, key, score in people:
            if each.id == key and score is not None and not (each.number or each.username):
                raise ValueError(
                    "Brightspace's download does not hold the ids that its import needs. Export "
                    "its grades with the students' names, and give that file as --template."
                )
            rows.append([*_brightspace_ids(each), score, "#"])
    write_table(output, rows)
    return warnings


def _brightspace_ids(student: Student) -> tuple[str, str]:
    if student.number or student.username:
        return student.number, student.username
    return (student.id, "") if student.id.isdigit() else ("", student.id)
