"""The public names, their help, their refusals and their messages."""

import inspect
import logging
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import revenge_ml
from revenge_ml import (
    ThemeScorer,
    UserError,
    evaluate,
    explain,
    load_model,
    prevalence,
    read,
    scan,
    score_themes,
    train,
)

SECRET = "A secret that must not be quoted."
TABLE = pd.DataFrame({"text": [SECRET], "label": [1]})


def test_dir_lists_the_public_names_and_no_others():
    names = "evaluate explain load_model prevalence read scan score_themes train"
    assert dir(revenge_ml) == ["ThemeScorer", "UserError", "__version__", *names.split()]
    assert revenge_ml.__version__ == version("revenge-ml")


@pytest.mark.parametrize("name", sorted(set(revenge_ml.__all__) - {"UserError"}))
def test_the_help_names_every_parameter_and_has_returns_and_an_example(name):
    public = getattr(revenge_ml, name)
    parameters, rest = inspect.getdoc(public).split("Parameters\n")[1].split("Returns\n")
    described = [line.split(" : ")[0] for line in parameters.splitlines() if " : " in line]
    assert set(", ".join(described).replace("*", "").split(", ")) == set(
        inspect.signature(public).parameters
    )
    assert ">>> " in rest


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: read(TABLE), "path cannot be of the type DataFrame"),
        (lambda: read("a.csv", txt_column="a"), "no argument 'txt_column'.*text_column"),
        (lambda: read("a.csv", min_words="many"), "min_words: .*integer"),
        (lambda: scan(7), "type int"),
        (lambda: scan(None), "type NoneType"),
        (lambda: scan(Path("a.csv")), r"read\(path\)"),
        (lambda: scan({"a": SECRET}), "must hold columns"),
        (lambda: scan([[SECRET]]), "Item 0 is of the type list"),
        (lambda: scan(TABLE[["text", "text"]]), "several columns"),
        (
            lambda: scan([SECRET], workers=SECRET),
            r"workers cannot be this str. It takes: int \| None",
        ),
        (lambda: scan([SECRET], workers=0), "1 or more"),
        (lambda: scan([SECRET], quotes=True), "'keep', 'drop'"),
        (lambda: scan([SECRET], constructs=[3]), "constructs cannot"),
        (lambda: explain(SECRET, "scan"), "Put it in a list"),
        (lambda: explain([], "scan"), "is empty"),
        (lambda: explain([SECRET], ThemeScorer()), "model cannot be this ThemeScorer"),
        (lambda: explain([SECRET], "scan:envy"), "no score 'envy'"),
        (lambda: train([SECRET]), "table cannot be of the type list"),
        (lambda: train(TABLE[["text", "text"]]), "several columns"),
        (lambda: train(TABLE, overrides="seed=1"), "overrides cannot be this str"),
        (lambda: train(TABLE, overrides={"seed": 1}), "overrides cannot be this dict"),
        (lambda: train(TABLE, overrides=["dataset.path=a.csv"]), "no setting dataset.path"),
        (lambda: train(TABLE, model="lda,knn"), "once for each"),
        (lambda: train(TABLE, "sens"), "Did you mean sense"),
        (lambda: evaluate("posts.csv", "scan"), r"read\(path\)"),
        (lambda: evaluate(TABLE, "scan", threshold=np.nan), "between 0 and 1"),
        (lambda: evaluate(TABLE, "scan", labels=[1]), "labels cannot be this list"),
        (lambda: evaluate(TABLE[["text"]], "scan"), "the argument label_column"),
        (lambda: prevalence(TABLE, by=TABLE.text), "by cannot be this Series"),
        (lambda: prevalence(TABLE, by="text"), "holds texts"),
        (lambda: prevalence(TABLE, over="decade"), "'month', 'year'"),
        (lambda: load_model(None), "uri cannot"),
        (lambda: score_themes(7), "type int"),
        (lambda: score_themes([SECRET], top_k="9"), "top_k cannot"),
        (lambda: score_themes([SECRET], topk=9), "no option 'topk'"),
    ],
)
def test_a_mistake_gets_a_user_error_that_quotes_no_text(call, message, store):
    with pytest.raises(UserError, match=message) as refusal:
        call()
    assert "secret" not in str(refusal.value)


def test_messages_go_to_standard_error_and_logging_is_left_as_it_was(save, capsys, monkeypatch):
    logger = logging.getLogger("revenge_ml")
    monkeypatch.setattr(logger, "propagate", False)  # as if pytest had not set up logging
    monkeypatch.setattr(logger, "handlers", [])
    level = logger.level
    scan(read(save("a.csv", 'body\n""\nThe soup needs salt.\n')), workers=np.int64(1))
    assert capsys.readouterr() == (
        "",
        "Reading the column 'body' of a.csv.\n"
        "Warning: Not scored: 1 empty. See the status column.\n",
    )
    assert not logger.handlers
    assert logger.level == level
