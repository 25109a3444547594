"""The instructor's own grade sheet, with one column filled for upload."""

import re
from collections import defaultdict
from pathlib import Path

from autograder.classroom.lms.grades import Grades
from autograder.classroom.lms.new_sheets import make_sheet
from autograder.classroom.matching import Directory, Match
from autograder.classroom.roster import Student, read_sheet, students_in
from autograder.classroom.table import Table, folded, number_text, read_number, tidy

__all__ = ["Grades", "fill_template", "make_sheet"]

#: How each system heads a column that takes grades. The group is the assignment's title.
_GRADE_COLUMNS = {
    "canvas": r"(.+) \(\d+\)",
    "moodle": r"()Grade|(?:Assignment: )?(.+) \(Real\)",
    "blackboard": r"(.+?) ?(?:\[Total Pts: (?!up to).*\] ?(?:\|\d+)?|(?<!\] )(?<!\])\|\d+)",
    "brightspace": r"(.+) Points Grade(?: <.*>)?",
    "csv": r"(?i:()(?:grade|score|points))",
}


def fill_template(
    grades: Grades, system: str, template: Path, output: Path, title: str = "", scale: bool = False
) -> list[str]:
    """Write the template with its grade column filled, and return what the instructor must know."""
    table = read_sheet(template)
    column = _column_called(table, title) if title else _grade_column(table, system, grades)
    heading = tidy(table.header[column])
    maximum = _maximum(table, column)
    if scale and not (maximum and grades.max_score):
        raise ValueError(f"{template} gives no maximum for {heading!r}. Leave out --scale.")
    factor = maximum / grades.max_score if scale and maximum else 1.0
    warnings = []
    if maximum is not None and maximum != grades.max_score and not scale:
        warnings.append(
            f"{heading!r} is out of {maximum:g}, but {grades.assignment} is out of "
            f"{grades.max_score:g}. The points were written as they are; --scale converts them."
        )

    rows, doubts = _rows_by_student(table, system, grades)
    mark = _decimal_mark(table)
    for student, score in grades.scores.items():
        for row in rows.get(student, []):
            before = tidy(row[column]) if column < len(row) else ""
            if before and (score is None or before.upper() == "EX"):
                warnings.append(f"{student} keeps the {before!r} that the sheet had.")
            elif score is not None:
                row += [""] * (column + 1 - len(row))
                points = round(score * factor, 2) if scale else score
                row[column] = number_text(points).replace(".", mark)
    scored = [student for student, score in grades.scores.items() if score is not None]
    left = [student for student in scored if student not in rows]
    if scored and left == scored:
        raise ValueError(
            f"No row of {template} belongs to a student with a score. Name this assignment's "
            f"sheet, or add the LMS's ids to the class: mccourse init . --roster {template}"
        )
    if left:
        warnings.append(f"These have a score, but no row in the sheet: {', '.join(left)}.")
    table.write(output)
    return warnings + doubts


def _rows_by_student(
    table: Table, system: str, grades: Grades
) -> tuple[dict[str, list[list[str]]], list[str]]:
    """What `collect` settled comes first. No student gets the rows of two people."""
    field = {"canvas": "lms_user_id", "moodle": "participant", "blackboard": "username"}.get(system)
    collected = grades.inbox.students_by_key(system)
    # Those whose folders were made by hand need not be on the roster.
    everyone = {name: Student(name) for name in grades.scores} | grades.directory.students
    directory = Directory(everyone.values())
    claims, doubts = defaultdict(list), []
    for line, row, clue in students_in(table):
        settled = collected.get(getattr(clue, field)) if field else None
        match = Match(settled) if settled else directory.find(clue)
        if match.student:
            claims[match.student].append((bool(settled), line, row, clue))
        elif match.doubt:
            doubts.append(f"Line {line} of the sheet was left alone: {match.doubt}.")
    rows = {}
    for student, found in claims.items():
        found = [each for each in found if each[0]] or found
        if len({clue for *_, clue in found}) == 1:
            rows[student] = [row for _, _, row, _ in found]
        else:
            lines = " and ".join(str(line) for _, line, *_ in found)
            doubts.append(f"Lines {lines} of the sheet were left alone: each could be {student}.")
    return rows, doubts


def _grade_column(table: Table, system: str, grades: Grades) -> int:
    """Found by the assignment's name or number, so that no other's grades are overwritten."""
    patterns = _GRADE_COLUMNS.values() if system == "csv" else [_GRADE_COLUMNS[system]]
    name, titles = grades.assignment, {}
    for at, heading in enumerate(map(tidy, table.header)):
        if fit := re.fullmatch("|".join(patterns), heading):
            titles[at] = "".join(fit.groups(""))
        elif folded(heading) == folded(name):
            titles[at] = heading
    spelling = re.escape(name)
    if number := re.fullmatch(r"hw0*(\d+)", name):
        spelling = rf"(hw|homework|assignment|problem set)[ _#-]*0*{number[1]}"
    rules = [
        lambda at: folded(titles[at]) == folded(name),
        lambda at: re.search(rf"(?i)\b{spelling}(?![a-z\d]|\.\d)", titles[at]),
        lambda at: not titles[at],
        lambda at: len(titles) == 1 and _is_unclaimed(table, at, titles[at]),
    ]
    found = next(filter(None, (list(filter(rule, titles)) for rule in rules)), [])
    if len(found) == 1:
        return found[0]
    choices = ", ".join(repr(tidy(table.header[at])) for at in found or titles)
    raise ValueError(
        f"{table.path} has {'several columns' if found else 'no column'} for {name}"
        f"{f' among {choices}' if choices else f' in the format {system}'}. "
        "Name the one to fill: --column TITLE"
    )


def _is_unclaimed(table: Table, column: int, title: str) -> bool:
    cells = (cell for _, row, _ in students_in(table) for cell in row[column : column + 1])
    return not re.search(r"\d", title) and all(read_number(cell) is None for cell in cells)


def _column_called(table: Table, title: str) -> int:
    headings = [tidy(heading).casefold() for heading in table.header]
    wanted = tidy(title).casefold()
    found = [at for at, heading in enumerate(headings) if heading == wanted]
    found = found or [at for at, heading in enumerate(headings) if heading.startswith(f"{wanted} ")]
    if len(found) != 1:
        raise ValueError(
            f"{table.path} has {len(found)} columns called {title!r}. Give the whole title of one "
            f"of these: {', '.join(map(repr, table.header))}"
        )
    return found[0]


def _maximum(table: Table, column: int) -> float | None:
    if found := re.search(r"(?:Total Pts|MaxPoints): ?([\d.,]+)", table.header[column]):
        return read_number(found[1])
    titles = list(map(folded, table.header))
    for _, row in table.body():
        if folded(row[0]) == "pointspossible":
            return read_number("".join(row[column : column + 1]))
        if "maximumgrade" in titles:
            at = titles.index("maximumgrade")
            return read_number("".join(row[at : at + 1]))
    return None


def _decimal_mark(table: Table) -> str:
    """The one that the sheet's numbers have. With none to go by, semicolons imply a comma."""
    numbers = (re.fullmatch(r"\d+([.,])\d\d?", tidy(x)) for _, row in table.body() for x in row)
    marks = [number[1] for number in numbers if number]
    if marks:
        return max(".,", key=marks.count)
    return "," if table.delimiter == ";" else "."
