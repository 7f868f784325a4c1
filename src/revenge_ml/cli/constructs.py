"""The part of ``revenge-ml lexicon check`` that is about constructs."""

from pathlib import Path

from revenge_ml import model
from revenge_ml.cli.terminal import print_table
from revenge_ml.settings import ScanOptions

_WORTH_A_ROW, _FEW_STATEMENTS = 0.25, 5


def print_constructs(given: list[str | Path], encoder: str | None) -> None:
    scanner = model.make_scanner(ScanOptions(tuple(given), encoder=encoder))
    rows = []
    for one in scanner.constructs:
        cues = len(one.cues) + len(one.weak_cues) + len(one.counter_cues)
        counts = len(one.statements), len(one.counter_examples), cues, len(one.hypotheses)
        notes = ["few statements"] * (counts[0] < _FEW_STATEMENTS)
        notes += ["no counter-examples, so its opposite may score high"] * (not counts[1])
        notes += ["the judge leaves it alone"] * (not counts[3])
        rows.append([one.name, *map(str, counts), "; ".join(notes)])
    print_table(
        ["construct", "statements", "counter-examples", "cues", "hypotheses", "notes"], rows
    )
    rows = []
    for pair in model.construct_overlaps(scanner):
        if max(pair.shares) >= _WORTH_A_ROW:
            much = "these overlap" if max(pair.shares) >= model.MUCH_OVERLAP else "some overlap"
            shares = (f"{share:.0%}" for share in pair.shares)
            verdict = "by design" if pair.nested else much
            rows.append([pair.first, pair.second, *shares, str(len(pair.cues)), verdict])
    print()
    print_table(
        ["first", "second", "first's on second", "second's on first", "shared cues", "verdict"],
        rows,
    )
    print("\nThe shares are of one construct's statements that score 0.5 or more on the other.")
    print(f"Pairs under {_WORTH_A_ROW:.0%} both ways are not listed.")
