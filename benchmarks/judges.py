"""What the judges achieve and cost. See docs/scan.md#the-judge.

python benchmarks/judges.py people DATA --judge-url URL [--judge-model NAME] [--texts 100]
python benchmarks/judges.py readers     # the first readings' marks in the exam
python benchmarks/judges.py first-use   # the entailment judge on an empty cache
python benchmarks/judges.py everyday    # writes the entailment judge's shipped answers again

``python tests/served/real_servers.py flan`` serves flan-t5-base and prints its URL. That model
cannot use a scale, so the server asks it for yes or no, and sends those as 4 and 0.

The entailment judge's verdicts are measured against 24 everyday passages. The default model's
answers on those ship, because they are most of the questions of a first use.
"""

import argparse
import csv
import logging
import os
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import show
from validity import SETS, auc, confirm_half, figure

from revenge_ml import scan
from revenge_ml.corpus import documents_from
from revenge_ml.fingerprints import fingerprint
from revenge_ml.scanning import choose_constructs, choose_judge
from revenge_ml.scanning import judge as entailment
from revenge_ml.scanning.rereading import everyday_questions
from revenge_ml.scanning.served.exam import exam_texts
from revenge_ml.settings import ScanOptions
from revenge_ml.vectors import JUDGE, model_files
from revenge_ml.workflows import load_scorer


def people(given: argparse.Namespace) -> None:
    """A served judge beside the first reading, on a fixed sample of each set of people's labels."""
    judge = choose_judge("all", given.judge_model, given.judge_url, False, anyway=True)
    rows, means = [], []
    for file, (name, _) in SETS.items():
        table = confirm_half(given.data, file).sample(given.texts, random_state=0)
        scorer, both = load_scorer(f"scan:{name}", ScanOptions()), []
        for _ in ("first reading", "judge"):
            scored = scorer.score(documents_from(table.text, 1), workers=given.workers)
            both.append(pd.Series([score for _, score in scored]))
            if len(both) == 1:
                scorer.use_judge(judge, given.workers)
        unrated = str(both[1].isna().sum())
        rows.append([file, *(figure(table.label, scores) for scores in both), unrated])
        means.append([auc(table.label, scores) for scores in both])
    rows.append(["mean", *(f"{mean:.3f}" for mean in np.mean(means, axis=0)), ""])
    show(["set", "first reading", "judge", "without a score"], rows)


def readers(given: argparse.Namespace) -> None:
    texts, rows = exam_texts(), []
    for reader in ("statements", "fast", "careful"):
        scores = scan([question.text for question in texts], reader=reader, workers=given.workers)
        right = sum(
            question.is_right(scores[question.construct][row]) for row, question in enumerate(texts)
        )
        rows.append([reader, f"{right} of {len(texts)}"])
    show(["reader", "right"], rows)


def first_use(given: argparse.Namespace) -> None:
    """One sentence on all seven scores. Seconds are of the processor, and leave out loading."""
    rows, ask = [], entailment.Judge.ask
    seconds: list[float] = []

    def timed(judge: entailment.Judge, premise: str, hypothesis: str) -> float:
        began = time.thread_time()
        answer = ask(judge, premise, hypothesis)
        seconds.append(time.thread_time() - began)
        return answer

    entailment.Judge.ask = timed
    # Given as a folder, the same model is not known to be the default, and is asked everything.
    for case, model in (("shipped", None), ("asked", model_files(JUDGE, None))):
        with tempfile.TemporaryDirectory() as cache:
            os.environ["REVENGE_ML_CACHE"] = cache
            seconds.clear()
            texts = ["She lied about me, and I will make her pay."]
            table = scan(texts, reader="statements", judge=1, judge_model=model, workers=1)
            rows.append([case, str(len(seconds)), f"{sum(seconds):.0f}", f"{table.score[0]:.6f}"])
    show(["everyday answers", "questions", "seconds", "score"], rows)


def everyday(given: argparse.Namespace) -> None:
    questions = sorted(everyday_questions(choose_constructs()))
    columns = {}
    for precision in ("float32", "bfloat16"):
        judge = entailment.Judge(model_files(JUDGE, None), precision)
        columns[precision] = [judge.log_odds(*question) for question in questions]
    with entailment.SHIPPED_ANSWERS.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(["passage", "hypothesis", *columns])
        for (passage, hypothesis), *answers in zip(questions, *columns.values(), strict=True):
            writer.writerow([fingerprint([passage]), hypothesis, *(f"{it:.6f}" for it in answers)])


JOBS = {"people": people, "readers": readers, "first-use": first_use, "everyday": everyday}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=JOBS)
    parser.add_argument("data", type=Path, nargs="?")
    parser.add_argument("--judge-url")
    parser.add_argument("--judge-model")
    parser.add_argument("--texts", type=int, default=100, help="of each set")
    parser.add_argument("--workers", type=int, default=1)
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    JOBS[arguments.job](arguments)
