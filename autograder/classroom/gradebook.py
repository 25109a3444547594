"""nbgrader's gradebook, one assignment at a time."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any, Self

from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from nbgrader import api
from nbgrader.dbutil import ALEMBIC_DIR
from sqlalchemy import Table, bindparam, create_engine, inspect, select
from sqlalchemy.exc import DatabaseError

from autograder.classroom.assignment import Assignment
from autograder.classroom.folder import ClassFolder
from autograder.classroom.gradebook_cells import copy_cells
from autograder.classroom.results import Result

NO_RESPONSE = "No response."

# The plain tables, since loading one of nbgrader's objects also adds up all the scores below it.
STUDENTS, GRADES, COMMENTS = api.Student.__table__, api.Grade.__table__, api.Comment.__table__
SUBMISSIONS, NOTEBOOKS = api.SubmittedAssignment.__table__, api.SubmittedNotebook.__table__

_FIND_STUDENT = select(STUDENTS.c.id).where(STUDENTS.c.id == bindparam("student"))
_FIND_SUBMISSION = (
    select(SUBMISSIONS, NOTEBOOKS.c.id.label("notebook_id"), NOTEBOOKS.c.late_submission_penalty)
    .outerjoin(
        NOTEBOOKS,
        (NOTEBOOKS.c.assignment_id == SUBMISSIONS.c.id)
        & (NOTEBOOKS.c.notebook_id == bindparam("notebook")),
    )
    .where(SUBMISSIONS.c.assignment_id == bindparam("assignment"))
    .where(SUBMISSIONS.c.student_id == bindparam("student"))
)
_FIND_ROWS = {
    table: select(table)
    .where(table.c.cell_id.in_(bindparam("cells", expanding=True)))
    .where(table.c.notebook_id == bindparam("notebook"))
    for table in (GRADES, COMMENTS)
}


def open_gradebook(folder: ClassFolder) -> api.Gradebook:
    """For use in a ``with`` statement."""
    url = folder.layout.db_url
    engine = create_engine(url)
    try:
        with engine.begin() as connection:
            # nbgrader would run the `alembic` command for this, which need not be on the PATH.
            if not inspect(connection).get_table_names():
                MigrationContext.configure(connection).stamp(ScriptDirectory(ALEMBIC_DIR), "head")
        return api.Gradebook(url, folder.layout.course_id)
    except DatabaseError as error:
        raise ValueError(
            f"The gradebook {engine.url} cannot be opened ({error.orig}). Close other programs "
            "that use it or, if it is damaged, restore it from a backup."
        ) from None
    finally:
        engine.dispose()


@dataclass(frozen=True)
class Entry:
    """What the gradebook holds on one submission. The keys are the cells' grade ids."""

    auto_scores: dict[str, float | None] = field(default_factory=dict)
    hand_marks: dict[str, float] = field(default_factory=dict)
    extra_credit: dict[str, float] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)
    extension: timedelta = timedelta(0)


class Ledger:
    """Reads and writes submissions by indexed queries, so that each costs the same in any class."""

    def __init__(self, assignment: Assignment, gradebook: api.Gradebook) -> None:
        self.assignment = assignment
        self._db: Any = gradebook.db
        try:
            notebook = gradebook.find_notebook(assignment.name, assignment.name)
        except api.MissingEntry:
            raise ValueError(
                f"{assignment.name} is not in the gradebook. "
                f"First run: mccourse release {assignment.name}"
            ) from None
        self.due: datetime | None = notebook.assignment.duedate
        self._assignment_id, self._notebook_id = notebook.assignment_id, notebook.id
        self._graded = {cell.name: cell.id for cell in notebook.grade_cells + notebook.task_cells}
        self._commented = {c.name: c.id for c in notebook.solution_cells + notebook.task_cells}

    @classmethod
    def in_step_with(cls, assignment: Assignment, gradebook: api.Gradebook) -> Self:
        """First give the gradebook the cells and points of the instructor's copy."""
        name = assignment.name
        gradebook.update_or_create_assignment(name)
        notebook = gradebook.update_or_create_notebook(name, name)
        copy_cells(assignment, notebook, gradebook.db)
        return cls(assignment, gradebook)

    def students(self) -> list[str]:
        return list(self._db.scalars(select(STUDENTS.c.id)))

    def entry(self, student: str) -> Entry:
        found = self._find(student)
        if found is None or found.notebook_id is None:
            return Entry()
        grades = self._rows(GRADES, self._graded, found.notebook_id).items()
        comments = self._rows(COMMENTS, self._commented, found.notebook_id).items()
        return Entry(
            {key: grade.auto_score for key, grade in grades},
            {key: grade.manual_score for key, grade in grades if grade.manual_score is not None},
            {key: grade.extra_credit for key, grade in grades if grade.extra_credit},
            {key: comment.manual_comment for key, comment in comments if comment.manual_comment},
            found.extension or timedelta(0),
        )

    def auto_scores(self, result: Result) -> dict[str, float | None]:
        """What `record` stores for this result."""
        known = dict.fromkeys(result.unanswered, 0.0)
        known |= {name: exercise.points for name, exercise in result.exercises.items()}
        return {slot.grade_id: known.get(slot.name) for slot in self.assignment.scored}

    def record(self, result: Result, is_new_work: bool) -> None:
        """One transaction. Hand marks and comments stay; a result with no score leaves none.

        Formgrader asks for a second look at hand marks that were given to earlier work.
        """
        student = result.student
        if self._db.execute(_FIND_STUDENT, {"student": student}).first() is None:
            self._db.execute(STUDENTS.insert(), {"id": student})
        found = self._find(student)
        submission, notebook = (found.id, found.notebook_id) if found else (None, None)
        if notebook is None and result.is_scored:
            submission = submission or self._new(
                SUBMISSIONS, assignment_id=self._assignment_id, student_id=student
            )
            notebook = self._new(NOTEBOOKS, notebook_id=self._notebook_id, assignment_id=submission)
        if notebook is not None:
            self._record_scores(notebook, self.auto_scores(result), is_new_work)
            comments = {x: NO_RESPONSE if x in result.unanswered else None for x in self._commented}
            values = {key: {"auto_comment": text} for key, text in comments.items()}
            self._store(COMMENTS, self._commented, notebook, values)
        self._db.commit()

    def record_lateness(self, student: str, timestamp: datetime | None, penalty: float) -> None:
        found, stored = self._find(student), penalty or None
        if found is None or found.notebook_id is None:
            return
        if (found.timestamp, found.late_submission_penalty) != (timestamp, stored):
            self._update(SUBMISSIONS, [{"row": found.id, "timestamp": timestamp}])
            self._update(NOTEBOOKS, [{"row": found.notebook_id, "late_submission_penalty": stored}])
            self._db.commit()

    def _record_scores(
        self, notebook: str, scores: dict[str, float | None], is_new_work: bool
    ) -> None:
        values = {k: {"auto_score": x, "needs_manual_grade": x is None} for k, x in scores.items()}
        for key, grade in self._rows(GRADES, self._graded, notebook).items():
            if grade.manual_score is not None:
                values[key]["needs_manual_grade"] = is_new_work or grade.needs_manual_grade
        self._store(GRADES, self._graded, notebook, values)

    def _find(self, student: str) -> Any:
        keys = {"assignment": self._assignment_id, "notebook": self._notebook_id}
        return self._db.execute(_FIND_SUBMISSION, keys | {"student": student}).first()

    def _rows(self, table: Table, cells: dict[str, str], notebook: str) -> dict[str, Any]:
        keys = {"cells": list(cells.values()), "notebook": notebook}
        rows = {row.cell_id: row for row in self._db.execute(_FIND_ROWS[table], keys)}
        return {key: rows[cell] for key, cell in cells.items() if cell in rows}

    def _store(
        self, table: Table, cells: dict[str, str], notebook: str, values: dict[str, dict[str, Any]]
    ) -> None:
        """Give each cell's row these values, and make the rows that are not there yet."""
        rows = self._rows(table, cells, notebook)
        if rows:
            self._update(table, [values[key] | {"row": row.id} for key, row in rows.items()])
        if absent := [key for key in cells if key not in rows]:
            new = [values[key] | {"cell_id": cells[key], "notebook_id": notebook} for key in absent]
            self._db.execute(table.insert(), new)

    def _update(self, table: Table, rows: list[dict[str, Any]]) -> None:
        self._db.execute(table.update().where(table.c.id == bindparam("row")), rows)

    def _new(self, table: Table, **values: str) -> str:
        key: str = api.new_uuid()
        self._db.execute(table.insert(), values | {"id": key})
        return key
