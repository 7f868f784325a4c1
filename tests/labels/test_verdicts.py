"""The file of verdicts, and training on it. All texts are model-written."""

import errno
import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
import pytest

from revenge_ml import UserError
from revenge_ml.labels import Verdict, read_verdicts, text_fingerprint
from revenge_ml.labels.label_files import join_labels
from revenge_ml.review.journal import Journal
from revenge_ml.settings import ReadOptions

TEXTS = {"a": "I hid his trowel.", "b": "The soup needs salt.", "c": "It rained all day."}
OPTIONS = ReadOptions(min_words=1)


def verdict(id, said, **more):
    given = {"time": "2026-01-01T00:00:00+00:00", "coder": "ana", "chosen": "ranked", "among": ""}
    return Verdict(id=id, fingerprint=text_fingerprint(TEXTS[id]), verdict=said, **given | more)


def standing(path):
    return [(one.id, one.verdict) for one in read_verdicts(path).standing]


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.Series(TEXTS, name="text").rename_axis("id").to_csv("in.csv")
    return tmp_path / "in.verdicts.jsonl"


def test_a_record_cut_at_any_byte_costs_no_other(path):
    cut = verdict("b", "no").line()
    for before in (b"", verdict("a", "yes").line()):
        for length in range(len(cut) - 1):
            path.write_bytes(before + cut[:length])
            Journal(path).append(verdict("c", "no"))
            assert standing(path) == [("a", "yes")] * bool(before) + [("c", "no")]


def test_a_full_disk_is_an_error_and_leaves_the_file_as_it_was(path, monkeypatch):
    (journal := Journal(path)).append(verdict("a", "yes"))
    before = path.read_bytes()

    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch, pytest.raises(UserError, match="No space"):
        patch.setattr(os, "fsync", full)
        journal.append(verdict("b", "no"))
    assert (path.read_bytes(), len(journal.verdicts.standing)) == (before, 1)
    journal.append(verdict("b", "no"))
    assert standing(path) == [("a", "yes"), ("b", "no")]


def test_a_file_that_is_moved_or_rewritten_meanwhile_is_not_written_past(path):
    (journal := Journal(path)).append(verdict("a", "yes"))
    path.unlink()
    with pytest.raises(UserError, match="No such file"):
        journal.append(verdict("b", "no"))
    path.write_bytes(verdict("c", "unsure").line())
    with pytest.raises(UserError, match="changed by another program"):
        journal.append(verdict("b", "no"))


def test_undo_restores_the_verdict_before_and_only_appends(path):
    journal = Journal(path)
    for said in ("yes", "no", "undo"):
        journal.append(verdict("a", said))
    assert (standing(path), len(path.read_text().splitlines())) == ([("a", "yes")], 3)


def test_a_newer_format_is_refused(path):
    path.write_bytes(verdict("a", "yes", revenge_ml_verdict=4).line())
    with pytest.raises(UserError, match="Upgrade"):
        Journal(path)


def test_verdicts_follow_their_texts_and_the_rest_are_reported(path, cli):
    path.write_bytes(
        verdict("a", "yes").line()
        + verdict("b", "no", chosen="random").line()
        + verdict("c", "no").line()
    )
    now = {"b": "I hid  his trowel.\n", "z": TEXTS["b"], "c": "It snowed all day."}
    pd.Series(now, name="text").rename_axis("id").to_csv("in.csv")
    documents, picked, unmatched, *_ = join_labels(Path("in.csv"), path, OPTIONS)
    assert [(one.id, one.label, one.status) for one in documents] == [
        ("b", 1, "ok"),
        ("z", 0, "ok"),
        ("c", None, "unlabelled"),
    ]
    assert (picked, unmatched) == (1, ("c",))
    said = cli("review", "in.csv", "--export", "out.csv").out
    assert "changed or left the input (1): c." in said
    assert "Earlier draws (1) do not count" in said
    assert pd.read_csv("out.csv").status.tolist() == ["ok", "ok", "text_changed"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("labels.csv", "ID;Label\nb;no\na;YES\nc;unsure\nq;1\n"),
        (
            "labels.jsonl",
            '{"id": "a", "label": true}\n{"id": "b", "label": 0}\n{"id": "q", "label": 0}',
        ),
    ],
)
def test_any_table_of_ids_and_labels_joins(path, name, content):
    Path(name).write_text(content)
    documents, picked, unmatched, *_ = join_labels(Path("in.csv"), Path(name), OPTIONS)
    assert ([one.label for one in documents], picked, unmatched) == ([1, 0, None], 0, ("q",))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,label\na,1\na,0\n", "otherwise than an earlier row"),
        ("id,label\na,maybe\n", "Unknown label"),
        ("id,label\n,1\n", "no readable id"),
        ("name,label\na,1\n", "needs a column of ids"),
        ("id,label\nx,1\n", "No label in .* belongs to a text"),
    ],
)
def test_a_table_of_labels_that_cannot_be_right_is_refused(path, content, message):
    Path("labels.csv").write_text(content)
    with pytest.raises(UserError, match=message):
        join_labels(Path("in.csv"), Path("labels.csv"), OPTIONS)


def test_format_1_reads_as_it_was_written(path):
    """This line stands for users' files. Never change it."""
    path.write_text(
        '{"revenge_ml_verdict": 1, "time": "2026-12-21T08:00:00.000+00:00", "coder": "ana", '
        '"id": "x", "fingerprint": "587e67eeeda0ffd191b2b982731d6c5c", "verdict": "yes", '
        '"chosen": "random", "among": "0123456789abcdef", "blind": false, "settles": false, '
        '"note": "Clear.", "passage": [2, 5]}\n'
    )
    assert [one.label for one in join_labels(Path("in.csv"), path, OPTIONS).documents] == [
        1,
        None,
        None,
    ]


@contextmanager
def login(user, group):
    """Be a user who has a group of their own, and shares ``group``."""
    groups, umask = os.getgroups(), os.umask(0o022)
    os.setgroups([group])
    os.setegid(user)
    os.seteuid(user)
    try:
        yield
    finally:
        os.seteuid(0)
        os.setegid(0)
        os.setgroups(groups)
        os.umask(umask)


@pytest.mark.skipif(os.name != "posix" or os.geteuid(), reason="only root can take other logins")
def test_a_coder_with_another_login_appends_or_is_told_whom_to_ask():
    with tempfile.TemporaryDirectory() as folder:  # pytest's own is closed to other users
        os.chown(folder, 0, 5000)
        Path(folder).chmod(0o770)
        path = Path(folder, "in.verdicts.jsonl")
        with login(5001, 5000):
            Journal(path).append(verdict("a", "yes"))
            Path(f"{path}.lock").touch(0o644)  # as an earlier release left it
        with login(5002, 5000):
            Journal(path).append(verdict("b", "no", coder="ben"))
        assert standing(path) == [("a", "yes"), ("b", "no")]
        path.chmod(0o644)
        with login(5002, 5000), pytest.raises(UserError, match="Ask the owner") as refusal:
            Journal(path)
        assert "space" not in str(refusal.value)


def test_a_drive_that_cannot_lock_is_not_taken_for_a_full_one(path, monkeypatch):
    def no_locks(file, operation):
        raise OSError(errno.ENOLCK, os.strerror(errno.ENOLCK))

    monkeypatch.setattr("fcntl.flock", no_locks)
    with pytest.raises(UserError, match="a file on another drive") as refusal:
        Journal(path)
    assert "space" not in str(refusal.value)


def test_a_coder_waits_while_another_writes(path, monkeypatch):
    monkeypatch.setattr("revenge_ml.review.journal._PATIENCE_SECONDS", 0.1)
    first, second = Journal(path), Journal(path)
    with first._opened(), pytest.raises(UserError, match="Another process keeps"):
        second.append(verdict("a", "yes"))
    second.append(verdict("b", "no"))
    assert standing(path) == [("b", "no")]
