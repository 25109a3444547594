"""The half of a check that decides: a pure function from evidence to a verdict."""

from autograder.engine.diagnosis import diagnose, is_frozen
from autograder.engine.evidence import Evidence, Fault
from autograder.engine.exercise import Exercise, Property
from autograder.engine.form import is_form_only
from autograder.engine.trial import Trial
from autograder.engine.verdict import Diagnosis, PropertyResult, Verdict

FIXED_SEED = "fixed_seed"


def judge(exercise: Exercise, evidence: Evidence, seed: int) -> Verdict:
    """The verdict on what `probe` saw. `seed` drives the reference, where a test runs it."""
    trial = Trial.of(exercise, evidence, seed)
    results = [_result(prop, trial) for prop in exercise.properties]
    fault = next((x for x in evidence.outcomes if isinstance(x, Fault)), None)
    passed = all(result.passed for result in results)
    frozen = not passed and is_frozen(trial)

    diagnosis = None
    if frozen and evidence.seeded_at:
        diagnosis = Diagnosis(
            FIXED_SEED,
            "Your function seeds a generator each time it is called, so every call repeats the "
            f"same draws. Draw from the `rng` that you are given. See {evidence.seeded_at}.",
        )
    elif not passed:
        diagnosis = diagnose(trial)

    advice = [f"Your code gave a warning. {warning}" for warning in evidence.warnings]
    if frozen and diagnosis is None:
        advice.append("Every call returned the same result, although it should be random.")
    elif evidence.other_randomness and not frozen and fault is None:
        advice.append(
            "Your code draws from something other than `rng`. That costs no marks, but with `rng` "
            "alone a seed repeats a run exactly."
        )
    score = 0.0 if frozen else _score(exercise, results)
    printed, form_only = evidence.printed, is_form_only(exercise)
    return Verdict(
        exercise.name, seed, score, results, fault, diagnosis, advice, printed, form_only
    )


def _result(prop: Property, trial: Trial) -> PropertyResult:
    tests = [test for test in prop.tests if trial.can_run(test)]
    return PropertyResult(
        prop.title,
        complete=len(tests) == len(prop.tests),
        findings=[trial.finding(test) for test in tests],
        failures=[trial.finding(test) for test in tests if trial.fails(test)],
    )


def _score(exercise: Exercise, results: list[PropertyResult]) -> float:
    held = [p for p, result in zip(exercise.properties, results, strict=True) if result.passed]
    if all(prop.minor for prop in held):
        return 0.0
    return sum(prop.weight for prop in held) / sum(prop.weight for prop in exercise.properties)
