"""Fine-tune the encoder as SetFit does (Tunstall et al., 2022), beside ``sense`` on the same folds.

It needs sentence-transformers. The settings are SetFit's own, but for the number of pairs: all
pairs of 3,000 texts would take days. The encoder reads a post's first 256 tokens.
"""

import argparse
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import torch
from detection import FIXED, study_of, write_tables
from measuring import show
from sentence_transformers import SentenceTransformer
from sklearn.linear_model import LogisticRegression
from validity import figure

from revenge_ml.features import without_keyword
from revenge_ml.training import fit_folds, outer_folds

PAIRS, BATCH = 1600, 16


def setfit(
    texts: np.ndarray, labels: np.ndarray, train: np.ndarray, test: np.ndarray
) -> np.ndarray:
    torch.manual_seed(0)
    model, draw = (
        SentenceTransformer("sentence-transformers/all-MiniLM-L6-v2"),
        np.random.default_rng(0),
    )
    sides, steps = [train[labels[train] == label] for label in (0, 1)], PAIRS // BATCH
    optimiser = torch.optim.AdamW(model.parameters(), lr=2e-5)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda step: min((step + 1) / (steps / 10), 1 - step / steps)
    )
    model.train()
    for _ in range(steps):
        kinds = draw.integers(2, size=(2, BATCH))
        with torch.autocast("cpu", torch.bfloat16):
            first, second = (
                model(model.preprocess([texts[draw.choice(sides[kind])] for kind in side]))[
                    "sentence_embedding"
                ]
                for side in kinds
            )
        cosines = torch.cosine_similarity(first.float(), second.float())
        ((cosines - torch.tensor(kinds[0] == kinds[1]).float()) ** 2).mean().backward()
        optimiser.step()
        schedule.step()
        optimiser.zero_grad()
    vectors = model.bfloat16().encode(list(texts)).astype(float)
    head = LogisticRegression(class_weight="balanced").fit(vectors[train], labels[train])
    return head.decision_function(vectors[test])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data_dir", type=Path, help="holds reddit.parquet and needle/")
    with TemporaryDirectory() as name:
        write_tables(parser.parse_args().data_dir, Path(name))
        study = study_of(Path(name, "draw1.parquet"), [*FIXED["sense"], "cv.folds=3"])
    labels, texts = (
        study.labels,
        np.array([without_keyword(one.text) for one in study.documents], object),
    )
    folds, began = outer_folds(labels, study.groups, study.settings.cv, 0), time.perf_counter()
    scores = {"SetFit": [setfit(texts, labels, *fold) for fold in folds]}
    print(f"SetFit took {(time.perf_counter() - began) / 60:.0f} minutes.")
    scores["sense"] = [one.scores for one in fit_folds(study, labels, folds)]
    truth = np.concatenate([labels[test] for _, test in folds])
    rows = [
        [name, *(figure(truth, np.concatenate(found), one) for one in ("average_precision", "auc"))]
        for name, found in scores.items()
    ]
    show(["draw 1, three folds", "AP", "AUC"], rows)


if __name__ == "__main__":
    main()
