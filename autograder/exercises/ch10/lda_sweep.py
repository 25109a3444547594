"""A collapsed sweep of LDA. On a tiny corpus its exact law follows from the joint probability."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import (
    Exercise,
    Experiment,
    Finite,
    FollowsLaw,
    LeavesInvariant,
    Property,
    Returns,
    mistake,
    unpack,
)
from course import gibbs
from course.core import Array

CONTRACT = r"""
- `words`, `documents` and `topics` are integer arrays with an entry for each token. Token `i` is
  the word `words[i]`, from 0 to `n_words - 1`, in the document `documents[i]`, and has the topic
  `topics[i]`, from 0 to `n_topics - 1`. Documents are numbered from 0, and their tokens may be
  mixed up. A topic may be empty, and a word of the vocabulary may never occur.
- `alpha` and `beta` are the positive numbers $\alpha$ and $\beta$ of section 10.9.
- Visit the tokens once each, from first to last. Draw each one's topic from its collapsed
  conditional, given the current topics of all the other tokens. `rng.choice` is allowed.
- Return the array of the new topics. You may change `topics` in place.
"""

SECTION = "10.9 Topics in text"
AFTER = (1, 3)


@dataclass(frozen=True, eq=False)
class Tiny:
    """A corpus small enough for all its assignments of topics to be listed."""

    words: list[int]
    documents: list[int]
    n_topics: int
    n_words: int
    alpha: float
    beta: float

    @cached_property
    def assignments(self) -> Array:
        return np.array(list(itertools.product(range(self.n_topics), repeat=len(self.words))))

    @cached_property
    def posterior(self) -> Array:
        """With an axis for each token."""
        p = np.exp([gibbs.lda_log_joint(*self.arguments(z)) for z in self.assignments])
        return (p / p.sum()).reshape([self.n_topics] * len(self.words))

    def arguments(self, topics: Any) -> tuple[Any, ...]:
        tokens = np.array(self.words), np.array(self.documents), np.array(topics)
        return (*tokens, self.n_topics, self.n_words, self.alpha, self.beta)

    def returns(self, *stages: int) -> Returns:
        return Returns("topics", (*stages, len(self.words)), True, (0, self.n_topics - 1))

    def code(self, topics: Array) -> Array:
        return topics @ self.n_topics ** np.arange(len(self.words))[::-1]

    def law(self, p: Array) -> Finite:
        return Finite.categorical(p.ravel(), ["".join(map(str, z)) for z in self.assignments])

    def __str__(self) -> str:
        return ", ".join(f"{name} = {getattr(self, name)}" for name in self.__dataclass_fields__)


def _one_sweep(corpus: Tiny, topics: list[int], calls: int) -> list[FollowsLaw]:
    """A test of each token's new topic, and last a test of them all together."""
    description = f"{corpus} and topics = {topics}"
    run = Experiment(description, corpus.arguments(topics), corpus.returns(), calls)
    p, posterior = np.zeros_like(corpus.posterior), corpus.posterior
    p[tuple(topics)] = 1
    for i in range(len(topics)):
        p = p.sum(axis=i, keepdims=True) * posterior / posterior.sum(axis=i, keepdims=True)

    def of_token(i: int) -> FollowsLaw:
        law = Finite.categorical(np.bincount(corpus.assignments[:, i], p.ravel()))
        return FollowsLaw(run.values(f"new topic of token {i}", lambda z: z[:, i]), law)

    together = FollowsLaw(run.values("list of new topics", corpus.code), corpus.law(p))
    return [*map(of_token, range(len(topics))), together]


def _in_stages(sweep: Callable[..., Any], *arguments: Any) -> list[Array]:
    """The topics after each number of sweeps in AFTER."""
    words, documents, topics, *rest = arguments
    found = [topics]
    for _ in range(AFTER[-1]):
        result = sweep(words.copy(), documents.copy(), found[-1].astype(int), *rest)
        found += unpack(result, [PAIR.returns()])
        PAIR.returns().validate(found[-1])
    return [found[sweeps] for sweeps in AFTER]


# An empty topic makes V·β matter, and a small V·β the topics' totals.
SPARSE = _one_sweep(Tiny([2, 1, 0, 1], [1, 0, 1, 1], 3, 12, 0.3, 0.1), [0, 2, 2, 2], 1800)
DENSE = _one_sweep(Tiny([0, 1, 1, 0, 1], [0, 0, 1, 2, 1], 2, 3, 1.5, 0.1), [0, 0, 0, 1, 0], 1800)
PAIR = Tiny([0, 0, 1], [0, 1, 0], 2, 4, 0.4, 0.15)
CDF = PAIR.posterior.cumsum()[:-1]
RESTARTS = Experiment(
    str(PAIR),
    lambda rng: PAIR.arguments(PAIR.assignments[CDF.searchsorted(rng.random())]),
    PAIR.returns(len(AFTER)),
    calls=300,
    through=_in_stages,
)


def _sweep(slip: str, *arguments: Any) -> list[int]:
    """A sweep that counts afresh for each token, with a switch for each slip."""
    words, documents, topics = (each.tolist() for each in arguments[:3])
    n_topics, n_words, alpha, beta = arguments[3:-1]
    rng: Generator = arguments[-1]
    if slip == "priors":
        alpha, beta = beta, alpha
    extra = {"one beta": beta, "topics for words": n_topics * beta}.get(slip, n_words * beta)
    seen = topics.copy() if slip == "stale" else topics
    for i, u in enumerate(rng.random(len(words)).tolist()):
        a, b, c = [alpha] * n_topics, [beta] * n_topics, [extra] * n_topics
        for j, k in enumerate(seen):
            if j != i or slip == "own":
                a[k] += documents[j] == documents[i]
                b[k] += words[j] == words[i]
                c[k] += slip != "no denominator"
        totals = list(itertools.accumulate([a[k] * b[k] / c[k] for k in range(n_topics)]))
        topics[i] = sum([total <= u * totals[-1] for total in totals[:-1]])
    return topics


@mistake(
    "own_count_kept",
    "Your counts include the token that is being redrawn, so it votes for its old topic. The "
    "conditional is given the other tokens: take this one out of all three counts first.",
    SECTION,
)
def own_count_kept(*arguments: Any) -> Any:
    return _sweep("own", *arguments)


@mistake(
    "stale_counts",
    "Your later tokens still see the old topics of the earlier ones. Put each token back into the "
    "counts under its new topic before you go on.",
    SECTION,
)
def stale_counts(*arguments: Any) -> Any:
    return _sweep("stale", *arguments)


@mistake(
    "denominator_dropped",
    "You leave out the denominator with the topic's total. Unlike the document's length, it "
    "differs from topic to topic, so it does not cancel.",
    SECTION,
)
def denominator_dropped(*arguments: Any) -> Any:
    return _sweep("no denominator", *arguments)


@mistake(
    "wrong_multiple_of_beta",
    "Your denominator adds too little to the topic's total. It is the sum of the numerator over "
    "the whole vocabulary, so it holds one β for each of the `n_words` words.",
    SECTION,
    slip=("one beta", "topics for words"),
)
def wrong_multiple_of_beta(*arguments: Any, slip: str) -> Any:
    return _sweep(slip, *arguments)


@mistake(
    "priors_swapped",
    "You have exchanged the priors. α goes with a document's counts, and β with a word's.",
    SECTION,
)
def priors_swapped(*arguments: Any) -> Any:
    return _sweep("priors", *arguments)


@mistake(
    "never_moves",
    "Your topics come back unchanged. Do you store each token's new topic?",
    SECTION,
)
def never_moves(words: Array, documents: Array, topics: Array, *others: Any) -> Any:
    return topics


EXERCISE = Exercise(
    name="lda_sweep",
    chapter=10,
    parameters="words, documents, topics, n_topics, n_words, alpha, beta, rng",
    contract=CONTRACT,
    reference=gibbs.lda_sweep,
    properties=[
        Property("The first token follows its collapsed conditional", [SPARSE[0], DENSE[0]]),
        Property(
            "Each later token sees the newest topics",
            [SPARSE[-1], DENSE[-1], *SPARSE[1:-1], *DENSE[1:-1]],
            weight=2,
        ),
        Property(
            "The posterior is stationary",
            [
                LeavesInvariant(
                    RESTARTS.values("list of topics", PAIR.code),
                    PAIR.law(PAIR.posterior),
                    AFTER,
                    "sweep",
                )
            ],
            minor=True,
        ),
    ],
    mistakes=[
        own_count_kept,
        stale_counts,
        denominator_dropped,
        wrong_multiple_of_beta,
        priors_swapped,
        never_moves,
    ],
    time_limit=60,
)
