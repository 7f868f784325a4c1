import pandas as pd
import pytest

from revenge_ml.report.prevalence import files


@pytest.fixture
def posts(store, sample, monkeypatch):
    """Half of the sample, with forums, dates and some authors of two texts; also ``posts.csv``."""
    monkeypatch.setattr(files, "plot_files", lambda study: {"png": b"", "svg": b""})
    table = pd.DataFrame(sample[::2])
    rows = range(len(table))
    table["forum"] = [("<b>Gärten</b>", "Pay $back$")[row % 2] for row in rows]
    table["date"] = [f"2024-{row % 4 + 1:02}-15" for row in rows]
    table["writer_of_two"] = [f"w{row // 2}-{label}" for row, label in enumerate(table.label)]
    table.to_csv("posts.csv", index=False)
    return table


@pytest.fixture(params=["repeated", "strings", "levels"])
def odd_index(request):
    """Give a table an index that cannot be taken for positions."""

    def odd_index(table):
        rows = range(len(table))
        index = {
            "repeated": pd.Index([5 - row % 3 for row in rows]),
            "strings": pd.Index([f"={len(rows) - row}" for row in rows], name="key"),
            "levels": pd.MultiIndex.from_tuples([(f"s{row % 2}", -row) for row in rows]),
        }
        return table.set_axis(index[request.param])

    return odd_index
