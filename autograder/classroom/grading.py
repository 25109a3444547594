"""Grading a whole class."""

from collections import Counter
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass

from autograder.classroom.cluster import mark_on_cluster
from autograder.classroom.folder import ClassFolder
from autograder.classroom.gradebook import Ledger, open_gradebook
from autograder.classroom.marking import Outcome, Task, mark
from autograder.classroom.marks import MarkSheet, open_marks
from autograder.classroom.pool import available_cores, mark_all
from autograder.classroom.recording import is_recorded, record, settle, task_for
from autograder.classroom.report.page import write_report
from autograder.classroom.results import Result, Status, read_result
from autograder.classroom.source import load_assignment
from autograder.runner import Runner


@dataclass(frozen=True)
class Tally:
    """How many students were graded in this run, and how many in all have each status."""

    graded_now: int
    statuses: Counter[Status]


def grade_class(
    folder: ClassFolder,
    name: str,
    jobs: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
    progress: Callable[[int, int], object] = lambda done, total: None,
) -> Tally:
    """Grade what is new or changed, or with `force` everything, and update all feedback pages."""
    with folder.locked(), open_gradebook(folder) as gradebook:
        sheet = MarkSheet(folder, Ledger.in_step_with(load_assignment(folder, name), gradebook))
        statuses: Counter[Status] = Counter()
        due = []
        for student in sheet.students():
            task = task_for(sheet, student)
            if force or not is_recorded(sheet, task):
                due.append(student)
            else:
                statuses[settle(sheet, student).status] += 1

        progress(0, len(due))
        tasks = (task_for(sheet, student) for student in due)
        if due:
            jobs = min(jobs or available_cores(), len(due))
            with closing(_outcomes(tasks, jobs, scheduler)) as outcomes:
                for done, outcome in enumerate(outcomes, start=1):
                    record(sheet, outcome)
                    statuses[settle(sheet, outcome.result.student).status] += 1
                    progress(done, len(due))
        write_report(sheet)
    return Tally(len(due), statuses)


def settle_class(sheet: MarkSheet) -> None:
    """After marking by hand or a new due date: update the late penalties and the pages."""
    with sheet.folder.locked():
        for student in sheet.students():
            settle(sheet, student)
        write_report(sheet)


def replay(folder: ClassFolder, name: str, student: str) -> tuple[Result, Result]:
    """The result on record, and that of grading again with its seed. Nothing is written."""
    with open_marks(folder, name) as sheet:
        if student not in sheet.students():
            raise ValueError(f"This class has no student {student!r}. Give the id as it is listed.")
        recorded = read_result(folder.result_file(name, student))
        if recorded is None:
            raise ValueError(f"{student} has no grade to replay. Run: mccourse grade {name}")
        task = task_for(sheet, student)
    with Runner() as runner:
        return recorded, mark(task, runner).result


def _outcomes(
    tasks: Iterable[Task], jobs: int, scheduler: str | None
) -> Generator[Outcome, None, None]:
    return mark_on_cluster(tasks, scheduler) if scheduler else mark_all(tasks, jobs)
