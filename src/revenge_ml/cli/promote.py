"""``revenge-ml promote`` and ``rollback``."""

from typing import Annotated

import typer

from revenge_ml import tracking
from revenge_ml.cli.options import CHAMPION, Metric, RankBy, Where, pairs
from revenge_ml.cli.terminal import command_line, print_next
from revenge_ml.errors import UserError

Name = Annotated[str, typer.Option(help="The registered model.")]
Alias = Annotated[str, typer.Option(help="The alias to move.")]
_DEFAULT_FLOORS = {"auc": 0.6}


def promote(
    run_id: Annotated[str | None, typer.Argument(help="A run's id, or its start.")] = None,
    best: Annotated[bool, typer.Option("--best", help="Take the leader by --metric.")] = False,
    where: Where = None,
    metric: RankBy = Metric.f1_macro,
    floor: Annotated[
        list[str] | None,
        typer.Option(
            metavar="METRIC=VALUE",
            help="The least a figure may be. May be repeated.",
            show_default="auc=0.6",
        ),
    ] = None,
    ceiling: Annotated[
        list[str] | None,
        typer.Option(
            metavar="METRIC=VALUE",
            help="The most a figure may be. May be repeated.",
        ),
    ] = None,
    name: Name = "revenge-ml",
    alias: Alias = "champion",
    force: Annotated[
        bool, typer.Option("--force", help="Override every check but the reload. It is recorded.")
    ] = False,
) -> None:
    """Check a run's model, register it, and move the alias to it."""
    if bool(run_id) == best or (where and not best):
        raise UserError("Give either a RUN_ID, or --best with any --where. See: revenge-ml compare")
    limits = _DEFAULT_FLOORS | _limits("--floor", floor), _limits("--ceiling", ceiling)
    tracking.require_store()
    gates = tracking.Gates(metric, *limits)
    if run_id:
        run = tracking.find_run(run_id)
    else:
        from revenge_ml.cli.results import margin

        matching = tracking.matching(tracking.finished_runs(), pairs("--where", where))
        run, *others = tracking.best_runs(matching, metric)
        if others:
            print(margin(run, others[0], metric))
    move = tracking.promote(run, name, alias, gates, force=force)
    if move.overridden:
        print(f"Forced, although {'; and '.join(move.overridden)}.")
    now = "already" if move.version == move.previous else "now"
    print(f"{name}@{alias} is {now} version {move.version}: {run.name}")
    _print_use(name, alias)


def _print_use(name: str, alias: str) -> None:
    uri = f"models:/{name}@{alias}"
    how = "unless you name another" if uri == CHAMPION else f"if you add --model {uri}"
    print(f"score, evaluate and explain use it {how}.")
    print_next("write it up", command_line("methods", uri))


def _limits(flag: str, given: list[str] | None) -> dict[str, float]:
    named = pairs(flag, given)
    try:
        return {key: float(value) for key, value in named.items()}
    except ValueError:
        raise UserError(f"{flag} takes a metric and a number, as in {flag} auc=0.7.") from None


def rollback(name: Name = "revenge-ml", alias: Alias = "champion") -> None:
    """Move the alias back to the version that held it before."""

    move = tracking.rollback(name, alias)
    print(f"{name}@{alias} is back at version {move.version}; it was {move.previous}.")
    _print_use(name, alias)
