import sys
from types import SimpleNamespace

import pytest

from revenge_ml import progress as module
from revenge_ml.progress import progress


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


def run(clock, seconds, total):
    with progress("Fitting", total, "folds") as bar:
        for _ in range(seconds):
            clock.now += 1
            bar.update(2)


def test_a_short_step_is_silent(clock, capsys):
    run(clock, seconds=1, total=2)
    assert capsys.readouterr() == ("", "")


def test_a_log_gets_a_few_whole_lines_with_rate_and_time_left(clock, capsys):
    run(clock, seconds=20, total=40)
    output, errors = capsys.readouterr()
    assert output == ""
    assert [" ".join(line.split()) for line in errors.split("\n")] == [
        "Fitting: 4/40, 00:18 left, 2.00 folds/s",
        "Fitting: 34/40, 00:03 left, 2.00 folds/s",
        "Fitting: 40/40, 00:00 left, 2.00 folds/s",
        "",
    ]


@pytest.mark.parametrize("total", [None, 1])
def test_no_time_left_is_claimed_without_a_total_that_holds(total, clock, capsys):
    run(clock, seconds=3, total=total)
    errors = capsys.readouterr().err
    assert "folds/s" in errors
    assert "left" not in errors


def test_a_terminal_gets_a_bar(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(module, "_QUIET_SECONDS", 0)
    with progress("Fitting", 4, "folds") as bar:
        bar.update(4)
    assert "\rFitting: 100%" in capsys.readouterr().err
