from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

NOTEBOOK = Path(__file__).resolve().parents[2] / "examples" / "study.ipynb"


@pytest.mark.slow
def test_the_notebook_leads_from_a_file_to_a_figure(store, sample):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": store}}).execute()
    whole = pd.read_csv("shares.csv").iloc[0]
    assert whole.texts == len(sample)
    assert whole.low < sum(row["label"] for row in sample) / len(sample) < whole.high
    assert Path("shares.png").read_bytes().startswith(b"\x89PNG")
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    shown = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
    assert "data:image/png" in shown
    assert "Warning: " in shown
    assert not any("Warning" in output.get("text", "") for output in outputs)
