"""Tell the verdicts that form a random sample from those that count for their own texts alone."""

from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

import numpy as np

from revenge_ml.errors import UserError
from revenge_ml.estimation.coding import Coding
from revenge_ml.estimation.offered import draws_from, offer_behind
from revenge_ml.estimation.population import Population
from revenge_ml.estimation.weights import Round
from revenge_ml.labels import CodingRecord, Draw, Verdicts, read_verdicts


def coding_of_verdicts(population: Population, path: Path) -> Coding:
    """Return the verdicts on this population, with the rounds in which texts were drawn."""
    if not population.has_texts:
        raise UserError(
            f"Verdicts find their texts by their words, and {population.reading.path} has no text "
            "column. Name it with --text-column, or make the table again with: scan --keep all"
        )
    verdicts, place_of = read_verdicts(path), population.place_of
    keys = [key for key in verdicts.texts if key in place_of]
    if verdicts.texts and not keys:
        raise UserError(
            f"No verdict in {path} is on a text of {population.reading.path}. Check both paths, "
            "and give the reading options that you gave review."
        )
    draws = verdicts.draws_among(population.fingerprint)
    rounds = _rounds_of_draws(population, verdicts, draws)
    in_samples = {text for round_ in rounds for text in round_.texts}
    singles = [
        key
        for key in keys
        if verdicts.first(key).chosen == "random" and place_of[key] not in in_samples
    ]
    single_rounds, never_offered = _rounds_of_singles(population, verdicts, singles)
    problems = []
    if gone := len(verdicts.texts) - len(keys):
        problems.append(f"{gone:,} judged texts have changed or left the input, and do not count.")
    if len(draws) < len(verdicts.draws) or len(single_rounds) < len(singles):
        problems.append(
            "Some texts were drawn when the input held other texts, or was read with other "
            "options. They are no sample of this one, and count only for themselves. Give the "
            "input as it was, and use --by to look at a part of it."
        )
    if never_offered and not rounds:
        problems.append(
            f"A ranked review never draws texts that have no score ({len(never_offered):,}), so "
            "the intervals allow for any share among them. review --sample draws them too."
        )
    if waiting := sum(key not in verdicts.texts for draw in draws for key in draw.texts):
        problems.append(
            f"{waiting:,} texts of the sample have no verdict yet. The estimates hold without "
            "them, unless you stop because of what the estimates show."
        )
    return Coding(
        population,
        outcomes={place_of[key]: verdicts.outcome(key) for key in keys},
        times={place_of[key]: verdicts.times[key] for key in keys},
        rounds=[*rounds, *single_rounds],
        never_offered=never_offered,
        draws=draws[: len(rounds)],
        singles=len(single_rounds),
        question=verdicts.question,
        answers=[verdicts.answers(key) for key in keys],
        problems=problems,
        record=CodingRecord.of(verdicts, keys),
    )


def _rounds_of_draws(
    population: Population, verdicts: Verdicts, draws: Sequence[Draw]
) -> list[Round]:
    """Return each draw as far as it was read in order. What follows a gap may have been picked."""
    rounds = []
    for draw in draws:
        read = list(takewhile(verdicts.texts.__contains__, draw.texts))
        if read:
            texts = np.array([population.place_of[key] for key in read])
            chances = np.array(draw.chances[: len(read)]) * len(read) / len(draw.texts)
            rounds.append(Round(verdicts.draws[draw], texts, chances))
        if len(read) < len(draw.texts):
            break
    return rounds


def _rounds_of_singles(
    population: Population, verdicts: Verdicts, keys: list[str]
) -> tuple[list[Round], list[int]]:
    """Return a round for each text that a ranked reading drew, and the texts that it never offers.

    Each was drawn from the texts still unread, among those that its reader could score.
    """
    if not keys:
        return [], []
    offered = _offered(population, verdicts, keys)
    valid = set(draws_from(offered, verdicts))
    keys = [key for key in keys if key in valid]
    times = np.sort([verdicts.times.get(key, np.inf) for key in offered])
    rounds = []
    for key in keys:
        unread = len(offered) - np.searchsorted(times, verdicts.times[key])
        texts = np.array([population.place_of[key]])
        rounds.append(Round(verdicts.times[key], texts, np.array([1 / unread])))
    others = population.place_of.keys() - offered if keys else set()
    return rounds, sorted(population.place_of[key] for key in others)


def _offered(population: Population, verdicts: Verdicts, drawn: list[str]) -> list[str]:
    """Return the texts from which the draws were made. Often that is all, and takes no reading."""
    if all(verdicts.first(key).among == population.fingerprint for key in drawn):
        return list(population.place_of)
    return offer_behind(population.reading, verdicts).keys
