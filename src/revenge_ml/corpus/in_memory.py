"""Documents from texts that a Python caller hands over."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from revenge_ml.corpus.document import Document, make_document
from revenge_ml.corpus.text.own_words import Cleaning
from revenge_ml.errors import UserError


def texts_from(given: Iterable[object]) -> list[str | None]:
    """Return a list, array or Series of texts, or a table's ``text`` column.

    Missing values are None.
    """
    if isinstance(given, str | bytes):
        raise UserError("Expected several texts, not one string. Put it in a list.")
    if not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
        raise UserError(
            f"The texts cannot be of the type {type(given).__name__}. Pass a list or a Series of "
            "strings, or a DataFrame. For a file, read(path) makes one."
        )
    if isinstance(given, dict):
        try:
            given = pd.DataFrame(given)
        except (TypeError, ValueError):
            raise UserError(
                "A dict must hold columns. For ids and texts, pass pd.Series(it)."
            ) from None
    if isinstance(given, pd.DataFrame):
        if "text" not in given and given.shape[1] != 1:
            raise UserError("The table has no column named 'text'. Pass the column of texts.")
        if list(given.columns).count("text") > 1:
            raise UserError("The table has several columns named 'text'. Pass the one to read.")
        given = given["text"] if "text" in given else given.iloc[:, 0]
    elif isinstance(given, np.ndarray) and given.shape[1:] == (1,):
        given = given[:, 0]
    texts = list(given)
    for position, text in enumerate(texts):
        if not isinstance(text, str) and pd.isna(text) is not True:
            raise UserError(f"Item {position} is of the type {type(text).__name__}. Pass strings.")
    return [text if isinstance(text, str) else None for text in texts]


def documents_from(
    given: Iterable[object], min_words: int, cleaning: Cleaning | None = None
) -> list[Document]:
    """Return cleaned documents, with their positions as ids."""
    return [
        make_document(str(at), text, min_words, cleaning=cleaning)
        for at, text in enumerate(texts_from(given))
    ]
