"""Label Studio's full JSON export: tasks, each with its data and its coders' annotations."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from revenge_ml.errors import UserError
from revenge_ml.formats.decoding import read_head
from revenge_ml.formats.json_records import JSON_SUFFIXES, json_records
from revenge_ml.formats.records import Row, Source, Tally, some
from revenge_ml.formats.registry import Format
from revenge_ml.formats.tables.columns import ColumnFinder, find_named
from revenge_ml.formats.tables.fields import field, list_field, record_rows, text_field
from revenge_ml.formats.tables.label_cells import normal, positive_labels
from revenge_ml.formats.tables.label_values import is_usual
from revenge_ml.formats.tables.tool_cells import NONE_CHOSEN, chosen_labels
from revenge_ml.settings import option_hint

_MARKS = tuple(
    map(re.compile, (r'"(?:annotations|completions)"\s*:\s*\[', r'"(?:from_name|inner_id)"\s*:'))
)
_LABEL = "annotations.label"

_Answers = dict[str, list[str]]
"""One coder's labels, by the name of the question."""


def read_label_studio(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """Return a row for each task. Predictions and cancelled annotations are no labels."""
    records = list(json_records(source, finder, lambda task: [task] if _is_task(task) else None))
    source.report.format = "Label Studio"
    answers = [_answers(record.value) for record in records]
    offered = defaultdict(set)
    for coders in answers:
        for coder in coders:
            for question, labels in coder.items():
                offered[question].update(labels)
    question = _question(list(offered), source, finder)
    positives = positive_labels(finder.options.positive_label, offered.get(question, ()))
    # An unanswered yes-or-no question is no "no".
    unticked = [] if all(map(is_usual, offered.get(question, ()))) else [NONE_CHOSEN]
    tasks, disputed = [], Tally()
    for record, coders in zip(records, answers, strict=True):
        if not isinstance(task := record.value, dict):
            tasks.append(record)
            continue
        fields = _fields(task, finder)
        if question:
            agreed = _agreed([coder.get(question) or unticked for coder in coders], positives)
            if agreed is None:
                disputed.add(text_field(task, "id") or record.place)
            fields[finder.options.label_column or _LABEL] = agreed or []
        tasks.append(record._replace(value=fields))
    if disputed.count:
        source.report.warn(f"the coders disagree on task {disputed}, so these have no label")
    return record_rows(tasks, source, finder.knowing({"label": (_LABEL,)}))


def _is_task(value: Any) -> bool:
    return isinstance(field(value, "data"), dict)


def _fields(task: dict[str, Any], finder: ColumnFinder) -> dict[str, Any]:
    """Return the task's id and its data. Named by their whole path, the fields stay within it."""
    given = finder.named_by_user()
    if not _is_task(task) or (finder.text_column or "").startswith("data."):
        return dict(task)
    own = {name: item for name, item in task.items() if name in ("id", "data", *given)}
    lifted = {name: item for name, item in task["data"].items() if name in given or name not in own}
    if not any(name.startswith("data.") for name in given):
        del own["data"]
    if "id" in task["data"] and "id" not in lifted:
        own["data.id"] = task["data"]["id"]
    return own | lifted


def _answers(task: Any) -> list[_Answers]:
    annotations = list_field(task, "annotations") or list_field(task, "completions")
    finished = [
        annotation
        for annotation in annotations
        if isinstance(annotation, dict)
        and not (annotation.get("was_cancelled") or annotation.get("skipped"))
    ]
    reviewed = [annotation for annotation in finished if annotation.get("ground_truth") is True]
    coders = []
    for annotation in reviewed or finished:
        coder: _Answers = {}
        for result in list_field(annotation, "result"):
            if labels := chosen_labels(field(result, "value")):
                coder.setdefault(text_field(result, "from_name") or "label", []).extend(labels)
        coders.append(coder)
    return coders


def _question(questions: list[str], source: Source, finder: ColumnFinder) -> str:
    """Return the question whose answers are the labels, or nothing if none is wanted."""
    given = finder.options.label_column
    if finder.labels == "ignore" or not questions:
        return ""
    if named := find_named(given or "label", questions):
        return questions[named[0]]
    if given and given.startswith("data."):
        return ""
    if len(questions) == 1 and given in (None, "annotations", "label"):
        return questions[0]
    raise UserError(
        f"{source.name} has the coders' answers to: {some(questions, 20)}. Name one of these with "
        f"{option_hint('label_column')}."
    )


def _agreed(choices: list[list[str]], positives: list[str]) -> list[str] | None:
    """Return all the coders' labels, or None if they disagree on the class."""
    answered = [frozenset(map(normal, labels)) for labels in choices if labels]
    classes = {bool(labels & set(positives)) if positives else labels for labels in answered}
    if len(classes) > 1:
        return None
    return list(dict.fromkeys(label for labels in choices for label in labels))


def _is_label_studio(source: Source, finder: ColumnFinder) -> bool:
    head = read_head(source, finder.options.encoding)
    return all(mark.search(head) for mark in _MARKS)


FORMATS = [Format(JSON_SUFFIXES, read_label_studio, has_labels=True, recognises=_is_label_studio)]
