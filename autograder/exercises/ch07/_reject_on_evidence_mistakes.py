"""The known mistakes of `reject_on_evidence`, and the right draws that they start from."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.exercises.ch07._networks import (
    FORWARD,
    PARENTS_SORTED,
    REJECTION,
    Observed,
    Parents,
    Tables,
    invert,
    network_of,
    walk,
)
from autograder.properties import mistake
from course.core import Array

Result = tuple[Array, int]


def _draws(
    parents: Parents, tables: Tables, keep: Callable[[Array], Any], n: int, rng: Generator
) -> Result:
    """Kept rows and their tries, each from its exact law, with no rejection."""
    network = network_of(parents, tables)
    mass = network.probs * keep(network.configurations)
    return network.draw(mass, n, rng), n + rng.negative_binomial(n, min(mass.sum(), 1))


def _matches(x: Array, evidence: Observed) -> Array:
    return x[:, list(evidence)] == list(evidence.values())


def reference(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    return _draws(parents, tables, lambda x: _matches(x, evidence).all(axis=1), n, rng)


def _forward(parents: Parents, tables: Tables, n: int, rng: Generator) -> Array:
    return walk(parents, tables, n, lambda i, rows: invert(rows, rng.random(n)))


@mistake(
    "evidence_written_in",
    "You set the observed variables and keep every draw. Their ancestors then follow the prior: "
    "draw the observed variables too, and discard the draws that disagree.",
    REJECTION,
    afterwards=(False, True),
)
def evidence_written_in(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, afterwards: bool
) -> Result:
    fixed = {} if afterwards else evidence
    x = walk(parents, tables, n, lambda i, rows: fixed.get(i, invert(rows, rng.random(n))))
    x[:, list(evidence)] = list(evidence.values())
    return x, n


@mistake(
    "too_few_kept",
    "You make a fixed number of tries and return those that agree. Go on until n have been kept.",
    REJECTION,
    tries=(1, 2, 3),
    as_list=(False, True),
)
def too_few_kept(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, **how: Any
) -> Any:
    x = _forward(parents, tables, how["tries"] * n, rng)
    kept = x[_matches(x, evidence).all(axis=1)][:n]
    return kept.tolist() if how["as_list"] else kept, len(x)


@mistake(
    "any_observation_will_do",
    "You keep a draw if it agrees with one of the observations. It must agree with all of them.",
    REJECTION,
)
def any_observation_will_do(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    return _draws(parents, tables, lambda x: _matches(x, evidence).any(axis=1), n, rng)


@mistake(
    "tries_off_by_one",
    "Your count of tries is off by one. The draw that was kept last counts, and none after it.",
    REJECTION,
    by=(-1, 1),
)
def tries_off_by_one(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, by: int
) -> Result:
    x, tries = reference(parents, tables, evidence, n, rng)
    return x, tries + by


@mistake(
    "tries_left_out",
    "You count only the rejected draws, or only the kept ones. Both kinds are tries.",
    REJECTION,
    kept=(False, True),
)
def tries_left_out(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, kept: bool
) -> Any:
    x, tries = reference(parents, tables, evidence, n, rng)
    return x, n if kept else tries - n


@mistake(
    "whole_batches_counted",
    "You count the whole of your last batch. The draws after the nth kept one are not tries.",
    REJECTION,
    size=(
        *(lambda n, times=times: times * n for times in (1, 2, 3, 4, 5, 10, 30)),
        *(lambda n, least=least: max(n, least) for least in (16, 100, 1000)),
        *(lambda n, fixed=fixed: fixed for fixed in (10, 100, 1000)),
    ),
)
def whole_batches_counted(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, size: Any
) -> Result:
    x, tries = reference(parents, tables, evidence, n, rng)
    return x, size(n) * -(-tries // size(n))


@mistake(
    "one_observation_checked",
    "One observation alone decides whether you keep a draw. Does your loop over the evidence stop "
    "after the first, or overwrite its verdict each time round?",
    REJECTION,
    which=(0, -1),
)
def one_observation_checked(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, which: int
) -> Result:
    return _draws(parents, tables, lambda x: _matches(x, evidence)[:, which], n, rng)


@mistake(
    "state_0_not_observed",
    "An observation of state 0 is treated as no observation, since 0 counts as false. Ask whether "
    "the variable is in the dict.",
    REJECTION,
)
def state_0_not_observed(
    parents: Parents, tables: Tables, evidence: Observed, *rest: Any
) -> Result:
    return reference(parents, tables, {i: state for i, state in evidence.items() if state}, *rest)


@mistake(
    "keeps_the_mismatches",
    "Your test is the wrong way round: you keep the draws that disagree with the evidence.",
    REJECTION,
    agrees=(np.all, np.any),
)
def keeps_the_mismatches(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, agrees: Any
) -> Result:
    return _draws(parents, tables, lambda x: ~agrees(_matches(x, evidence), axis=1), n, rng)


@mistake(
    "nothing_rejected",
    "You keep every draw, whether it agrees or not. A `break` or `continue` in an inner loop does "
    "not stop the outer one from keeping the draw.",
    REJECTION,
    abandoned=(False, True),
)
def nothing_rejected(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, abandoned: bool
) -> Result:
    x = _forward(parents, tables, n, rng)
    if abandoned:
        for i, state in evidence.items():
            x[x[:, i] != state, i + 1 :] = 0
    return x, n


@mistake(
    "only_the_variable_redrawn",
    "When an observed variable disagrees, you draw it again and keep its parents. They then follow "
    "the prior. A disagreement discards the whole draw.",
    REJECTION,
)
def only_the_variable_redrawn(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    redraws = []

    def choose(i: int, rows: Array) -> Array | int:
        if i not in evidence:
            return invert(rows, rng.random(n))
        redraws.append((rng.geometric(np.clip(rows[:, evidence[i]], 0.01, 1)) - 1).sum())
        return evidence[i]

    return walk(parents, tables, n, choose), n + sum(redraws)


@mistake(
    "too_many_kept",
    "You return more than n rows. Stop at the nth kept draw, and cut off the rest of a batch.",
    REJECTION,
    batches=(False, True),
)
def too_many_kept(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, batches: bool
) -> Result:
    # A batch of one draw cannot overshoot.
    return reference(parents, tables, evidence, n + (n > 1 or not batches), rng)


@mistake(
    "rejected_rows_left_empty",
    "You make n tries, and leave a row of zeros for each that fails. A rejected draw must not use "
    "up a row: go on until n have been kept.",
    REJECTION,
    packed=(False, True),
)
def rejected_rows_left_empty(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, packed: bool
) -> Result:
    x = _forward(parents, tables, n, rng)
    rejected = ~_matches(x, evidence).all(axis=1)
    x[rejected] = 0
    return x[rejected.argsort(kind="stable")] if packed else x, n


@mistake(
    "observed_columns_dropped",
    "Your rows lack the observed variables. They must have all d columns.",
    REJECTION,
)
def observed_columns_dropped(
    parents: Parents, tables: Tables, evidence: Observed, *rest: Any
) -> Result:
    x, tries = reference(parents, tables, evidence, *rest)
    return np.delete(x, list(evidence), axis=1), tries


@mistake(
    "rows_all_the_same",
    "A call returns n copies of one row. Do you store the same list or array each time, and then "
    "go on changing it?",
    REJECTION,
)
def rows_all_the_same(*call: Any) -> Result:
    x, tries = reference(*call)
    return x[:1].repeat(len(x), axis=0), tries


@mistake(
    "count_restarted",
    "Your count of tries starts again, after each kept draw or with each batch. It must run from "
    "the first draw of the call.",
    REJECTION,
    batch=(None, lambda n: n, lambda n: 2 * n),
)
def count_restarted(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, batch: Any
) -> Result:
    x, tries = reference(parents, tables, evidence, n, rng)
    if batch:
        return x, (tries - 1) % batch(n) + 1
    return x, reference(parents, tables, evidence, 1, rng)[1]


@mistake(
    "tries_counted_more_than_once",
    "You count some draws several times, as when the counter sits in a loop over the variables. A "
    "whole forward draw is one try, whether it is kept or not.",
    REJECTION,
    each=("variable", "variable reached", "kept draw twice"),
)
def tries_counted_more_than_once(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, each: str
) -> Result:
    x, tries = reference(parents, tables, evidence, n, rng)
    d = len(tables)
    rejected = {"variable": d, "variable reached": min(evidence) + 1}.get(each)
    return x, n * d + (tries - n) * rejected if rejected else tries + n


@mistake(
    "tries_not_counted",
    "You return the expected number of tries, which is the same in every call. Count those that "
    "you really made.",
    REJECTION,
    whole=(round, int, np.ceil),
)
def tries_not_counted(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator, whole: Any
) -> Result:
    network = network_of(parents, tables)
    mass = network.probs * network.agrees(evidence)
    return network.draw(mass, n, rng), whole(n / mass.sum())


@mistake(
    "pair_reversed", "You return the two values in the wrong order: samples is first.", REJECTION
)
def pair_reversed(*call: Any) -> Any:
    return reference(*call)[::-1]


@mistake("parents_sorted", PARENTS_SORTED, FORWARD)
def parents_sorted(
    parents: Parents, tables: Tables, evidence: Observed, n: int, rng: Generator
) -> Result:
    x = _forward([tuple(sorted(each)) for each in parents], tables, 20 * n + 100, rng)
    kept = np.flatnonzero(_matches(x, evidence).all(axis=1))[:n]
    return x[kept], kept[-1] + 1


MISTAKES = [
    evidence_written_in,
    too_few_kept,
    any_observation_will_do,
    tries_off_by_one,
    tries_left_out,
    whole_batches_counted,
    one_observation_checked,
    state_0_not_observed,
    keeps_the_mismatches,
    nothing_rejected,
    only_the_variable_redrawn,
    too_many_kept,
    rejected_rows_left_empty,
    observed_columns_dropped,
    rows_all_the_same,
    count_restarted,
    tries_counted_more_than_once,
    tries_not_counted,
    pair_reversed,
    parents_sorted,
]
