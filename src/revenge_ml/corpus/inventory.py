"""The account of a reading, as data and in words. It holds no document's text."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from statistics import median
from typing import Any

from revenge_ml.corpus.document import Document, recheck_short
from revenge_ml.corpus.duplicates import check_sides, duplicate_groups
from revenge_ml.corpus.reading import InputTexts, read
from revenge_ml.corpus.skipped import describe_statuses
from revenge_ml.corpus.subjects import with_turns_joined
from revenge_ml.errors import UserError
from revenge_ml.formats.records import some
from revenge_ml.settings import ReadOptions, ScanReadOptions

_LISTED = 20


def take_inventory(reading: InputTexts) -> dict[str, Any]:
    """Return what the input holds: files, documents, skipped items, duplicates and problems.

    The ``rows`` of documents and skipped items add up to those of the files. Those are as a run
    reads them; ``commands`` says what each command would do, with ``scan`` first.
    """
    everything = list(reading)
    documents = [document for document in everything if document.status == "ok"]
    groups = defaultdict(list)
    for document, group in zip(documents, duplicate_groups(documents), strict=True):
        groups[group].append(document.id)
    problems = []
    try:
        check_sides(documents)
    except UserError as error:
        problems.append(str(error))
    shared = ("id", "words", "label", "rows", "source")
    return {
        "files": [asdict(report) for report in reading.files if not report.ignored],
        "ignored": [{"name": r.name, "reason": r.ignored} for r in reading.files if r.ignored],
        "rows": sum(report.rows for report in reading.files),
        "documents": [{key: getattr(d, key) for key in shared} for d in documents],
        "skipped": [
            {key: getattr(d, key) for key in (*shared, "status", "reason")}
            for d in everything
            if d.status != "ok"
        ]
        + [_of_other_speakers(file, rows) for file, rows in reading.other_speakers.items()],
        "duplicates": [ids for ids in groups.values() if len(ids) > 1],
        "problems": problems,
        "commands": [
            *_plans_without_labels(reading),
            _plan(["run", "score", "themes"], everything, reading.options),
        ],
    }


def _of_other_speakers(file: str, rows: int) -> dict[str, Any]:
    item = {"id": "other speakers", "words": 0, "label": None, "rows": rows, "source": file}
    return item | {"status": "filtered", "reason": f"filtered: {rows:,} rows, left out by speaker"}


def _plans_without_labels(reading: InputTexts) -> Iterator[dict[str, Any]]:
    options = ScanReadOptions(**reading.options.model_dump(exclude_unset=True))
    by_row = read(reading.path, options)
    scanned = with_turns_joined(by_row)
    groups = [(["scan", "review", "prevalence"], by_row)]
    if scanned is not by_row:
        groups = [(["scan"], scanned), (["review", "prevalence"], by_row)]
    for commands, texts in groups:
        yield _plan(commands, map(recheck_short, texts), texts.options)


def _plan(
    commands: list[str], documents: Iterable[Document], options: ReadOptions
) -> dict[str, Any]:
    """Return what these commands would make of the input. Only quotations left out are counted."""
    statuses, quoting, is_merged = Counter[str](), 0, False
    for document in documents:
        statuses[document.status] += 1
        quoting += bool(document.quotations)
        is_merged = is_merged or document.rows > 1
    single = "answer" if options.questions else "row"
    return {
        "commands": commands,
        "unit": "author" if is_merged else single,
        "min_words": options.min_words,
        "scored": statuses.pop("ok", 0),
        "skipped": dict(statuses.most_common()),
        "quotes": options.quotes,
        "with_quotations": quoting if options.quotes == "drop" else None,
    }


def describe(inventory: dict[str, Any]) -> str:
    """Return the inventory as text for a person, with long lists cut short."""
    files, documents, skipped = inventory["files"], inventory["documents"], inventory["skipped"]
    lines = [f"Files: {len(files):,} read, with {inventory['rows']:,} rows"]
    lines += _listed(list(_files(files)))
    if ignored := inventory["ignored"]:
        lines.append(f"Ignored: {len(ignored):,}")
        lines += _listed([f"{item['name']}: {item['reason']}" for item in ignored])
    for plan in inventory["commands"]:
        lines += _plan_in_words(plan)
    lines.append(
        "  a stored model sets its own least length; score --model scan reads as scan does"
    )
    lines += ["", "In detail, as run reads it:"]
    lines.append(f"Documents: {len(documents):,}, from {sum(d['rows'] for d in documents):,} rows")
    if words := [document["words"] for document in documents]:
        lines.append(
            f"  words: {sum(words):,} in all; shortest {min(words):,}, "
            f"median {median(words):,.0f}, longest {max(words):,}"
        )
        labels = Counter(document["label"] for document in documents)
        names = {1: "positive", 0: "control", None: "unlabelled"}
        counts = [f"{labels[label]:,} {name}" for label, name in names.items() if labels[label]]
        lines.append(f"  labels: {', '.join(counts)}")
    statuses = Counter(item["status"] for item in skipped)
    lines.append(f"Skipped: {len(skipped):,}, from {sum(s['rows'] for s in skipped):,} rows")
    for status, count in statuses.most_common():
        lines.append(f"  {status}: {count:,}")
        items = [
            f"{s['id']} ({s['source']}): {s['reason']}" for s in skipped if s["status"] == status
        ]
        lines += [f"  {line}" for line in _listed(items)]
    if duplicates := inventory["duplicates"]:
        lines.append(
            f"Groups of duplicates or of one author, kept in one fold: {len(duplicates):,}"
        )
        lines += _listed([some(ids) for ids in duplicates])
    lines += [f"Problem: {problem}" for problem in inventory["problems"]]
    return "\n".join(lines)


def _plan_in_words(plan: dict[str, Any]) -> Iterator[str]:
    skipped = Counter(plan["skipped"])
    counts = f"{plan['scored']:,} of {plan['scored'] + skipped.total():,}"
    yield f"{', '.join(plan['commands'])}: would score {counts} texts, one for each {plan['unit']}"
    if skipped:
        yield f"  skipped: {describe_statuses(skipped)}"
    if skipped["too_short"]:
        yield f"  too_short is under {plan['min_words']:,} words; --min-words changes that"
    if plan["with_quotations"]:
        yield f"  texts with a quotation, which is left out: {plan['with_quotations']:,}"
    elif plan["quotes"] == "keep":
        yield "  any quotation counts as the writer's own words; --quotes drop leaves it out"


def _files(files: list[dict[str, Any]]) -> Iterator[str]:
    """A line for each set of files that were read alike."""
    alike = defaultdict(list)
    for file in files:
        facts = [file["format"], file["encoding"]]
        facts += [f"{key} {file[key]!r}" for key in ("delimiter", "sheet") if file[key]]
        facts += [f"{role}={column}" for role, column in file["columns"].items()]
        alike[", ".join(filter(None, facts))].append(file)
    for how, members in alike.items():
        rows, other = (sum(file[key] for file in members) for key in ("rows", "other_rows"))
        beside = f", and {other:,} blank, title or repeated header rows" if other else ""
        yield f"{some([file['name'] for file in members], 2)}: {how}; {rows:,} rows{beside}"


def _listed(items: list[str]) -> list[str]:
    rest = [f"... and {len(items) - _LISTED:,} more (--json lists all)"] * (len(items) > _LISTED)
    return [f"  {item}" for item in items[:_LISTED] + rest]
