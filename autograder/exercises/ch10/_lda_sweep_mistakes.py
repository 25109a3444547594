"""The known mistakes of `lda_sweep`."""

from bisect import bisect
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.random import Generator

from autograder.properties import Mistake, mistake
from course.core import Array

SECTION = "10.9 Topics in text"
Tokens = tuple[int, ...]


# How often a count holds: an earlier token under its old topic and under its new one, and the
# token that is being redrawn. After a colon, a slip names the only count that it affects.
BOOKKEEPING = {
    "own": (0, 1, 1),
    "stale": (1, 0, 0),
    "frozen": (1, 0, 1),
    "never out": (1, 1, 1),
    "never back": (0, 0, 0),
}


@lru_cache(maxsize=4096)
def _cuts(
    slip: str, corpus: tuple[Any, ...], old: Tokens, new: tuple[int | None, ...], i: int
) -> list[float]:
    """The uniforms at which token i's topic changes. `new` is None for a token not yet visited."""
    words, documents, n_topics, n_words, alpha, beta = corpus
    if slip == "priors":
        alpha, beta = beta, alpha
    kind, _, only = slip.partition(": ")

    def count(name: str, keys: Tokens) -> Array:
        before, after, own = BOOKKEEPING.get(kind if only in ("", name) else "", (0, 1, 0))
        counts = np.zeros(n_topics)
        for j, (was, now) in enumerate(zip(old, new, strict=True)):
            if keys[j] == keys[i]:
                counts[was] += own if j == i else 1 if now is None else before
                counts[now or 0] += 0 if now is None else after
        return counts

    extra = {
        "no beta": 1e-12,
        "one beta": beta,
        "topics for words": n_topics * beta,
        "tokens for words": len(words) * beta,
        "alpha for each word": n_words * alpha,
        "alpha for each topic": n_topics * alpha,
    }.get(slip, n_words * beta)
    a, b = count("document", documents) + alpha, count("word", words) + beta
    c = count("total", (0,) * len(words)) + extra
    weights = {"no denominator": a * b, "no document": b / c, "no word": a, "added": a + b / c}.get(
        slip, a * b / c
    )
    if slip == "likeliest":
        weights = np.eye(n_topics)[weights.argmax()]
    return (weights.cumsum()[:-1] / weights.sum()).tolist()


def _order(slip: str, documents: Tokens, rng: Generator) -> Sequence[int]:
    tokens = range(len(documents))
    match slip:
        case "shuffled":
            return rng.permutation(len(tokens)).tolist()
        case "by document":
            return sorted(tokens, key=documents.__getitem__)
        case "backwards":
            return tokens[::-1]
        case "not the last":
            return tokens[:-1]
        case "not the first":
            return tokens[1:]
    return tokens[:1] if slip == "only the first" else tokens


def _sweep(slip: str, *arguments: Any) -> list[int]:
    """A sweep with one named slip."""
    words, documents, old = (tuple(each.tolist()) for each in arguments[:3])
    corpus, rng = (words, documents, *arguments[3:-1]), arguments[-1]
    uniforms = [rng.random()] * len(old) if slip == "one uniform" else rng.random(len(old)).tolist()
    new: list[int | None] = [None] * len(old)
    for i in _order(slip, documents, rng):
        new[i] = bisect(_cuts(slip, corpus, old, tuple(new), i), uniforms[i])
    return [was if now is None else now for was, now in zip(old, new, strict=True)]


def _slip(name: str, explanation: str, *slips: str) -> Mistake:
    return mistake(name, explanation, SECTION, slip=slips)(
        lambda *arguments, slip: _sweep(slip, *arguments)
    )


@mistake(
    "own_count_kept",
    "Your counts include the token that is being redrawn, under its old topic. The "
    "conditional is given the other tokens: take this one out of all three counts first.",
    SECTION,
    slip=("own", "own: total"),
)
def own_count_kept(*arguments: Any, slip: str) -> Any:
    return _sweep(slip, *arguments)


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
    "Your denominator adds the wrong multiple of β to the topic's total. It is the sum of the "
    "numerator over the whole vocabulary, so it holds one β for each of the `n_words` words, "
    "whether or not they occur.",
    SECTION,
    slip=("one beta", "topics for words", "tokens for words", "no beta"),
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


MISTAKES = [
    own_count_kept,
    stale_counts,
    denominator_dropped,
    wrong_multiple_of_beta,
    priors_swapped,
    never_moves,
    _slip(
        "never_taken_out",
        "A token stays in at least one of your counts under its old topic, even after it has "
        "moved. For each token: take it out of all three counts, draw, and put it back under its "
        "new topic.",
        "never out",
        "never out: total",
        "never out: document",
        "never out: word",
        "frozen",
        "frozen: total",
    ),
    _slip(
        "never_put_back",
        "You take each token out of the counts, and it stays out of at least one. Add it to all "
        "three under its new topic before you go on.",
        "never back",
        "never back: total",
    ),
    _slip(
        "factor_left_out",
        "Your weights lack a factor. One says how much the document uses the topic, and the other "
        "how much the topic uses the word. Multiply the two.",
        "no document",
        "no word",
        "added",
    ),
    _slip(
        "alpha_in_the_denominator",
        "Your denominator holds α. It is the word's factor summed over the vocabulary, so its "
        "prior is β.",
        "alpha for each word",
        "alpha for each topic",
    ),
    _slip(
        "likeliest_topic",
        "Each token takes its likeliest topic. That climbs to a peak: draw the topic from the "
        "weights.",
        "likeliest",
    ),
    _slip(
        "uniform_reused",
        "One uniform decides the topics of all the tokens. Each needs its own.",
        "one uniform",
    ),
    _slip(
        "tokens_out_of_order",
        "You visit the tokens in another order. That is a sound sampler, but here the sweep runs "
        "from the first token to the last, whatever their documents.",
        "backwards",
        "shuffled",
        "by document",
    ),
    _slip(
        "token_skipped",
        "Some token always keeps its old topic. Look at the range of your loop, and at whether the "
        "`return` is inside it.",
        "not the last",
        "not the first",
        "only the first",
    ),
]
