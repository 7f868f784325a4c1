"""A run on the bundled sample says so, and shows the way to real data."""

import json
import re
import shutil
from dataclasses import replace

import pytest

from revenge_ml import tracking
from revenge_ml.cli.results import print_results
from revenge_ml.labels import MissingCorpusError, layout_of_real_data, sources
from revenge_ml.locations import sample_folder
from revenge_ml.settings import Settings
from revenge_ml.tracking.view import comparison_page


def test_the_folder_that_is_shown_is_one_that_each_dataset_reads(tmp_path):
    datasets = ["shooters", "balanced", "imbalanced", "rw", "shooters"]
    shown = re.findall(r"^    (\w+)/", layout_of_real_data(datasets), re.MULTILINE)
    assert shown == ["shooters", "vengeful", "rw", "controls"]
    for name in shown:
        (tmp_path / name).mkdir()
    found = [sources(Settings(data_dir=tmp_path, dataset={"name": name})) for name in datasets[:2]]
    assert found == [[tmp_path / name, tmp_path / "controls"] for name in shown[:2]]


def test_a_folder_without_the_default_corpus_names_the_dataset_that_it_has(tmp_path):
    shutil.copy(sample_folder() / "vengeful.jsonl", tmp_path / "rw.jsonl")
    with pytest.raises(MissingCorpusError, match=r"give dataset=rw\.$"):
        sources(Settings(data_dir=tmp_path))


def test_a_corpus_that_is_given_as_the_data_folder_is_told_so(tmp_path):
    (tmp_path / "rw").mkdir()
    with pytest.raises(MissingCorpusError, match=re.escape(f"give data_dir={tmp_path}.")):
        sources(Settings(data_dir=tmp_path / "rw", dataset={"name": "rw"}))


def test_a_sample_run_says_so_first_and_an_older_view_is_left_alone(run, capsys):
    result = run("dataset=shooters", "features=length")
    printed = capsys.readouterr().out
    assert printed.lstrip().startswith("SAMPLE in place of shooters")
    assert printed.count("    shooters/") == 1
    assert "promote" not in printed

    client = tracking.connect()
    logged = client.get_run(result["run_id"])
    assert logged.info.run_name.startswith("SAMPLE ")
    assert logged.inputs.dataset_inputs[0].dataset.name == "SAMPLE shooters"
    experiment, older = logged.info.experiment_id, "mlflow.sharedViewState.revenge-ml"
    client.set_experiment_tag(experiment, older, "the user's own")
    key = comparison_page(client).rpartition("=")[2]
    tags = client.get_experiment(experiment).tags
    view = json.loads(json.loads(tags[f"mlflow.sharedViewState.{key}"])["state"])
    assert view["columnOrder"][0] == "attributes.`Dataset`"
    assert tags[older] == "the user's own"


def test_a_model_that_length_alone_matches_is_not_offered_for_use(run, custom, capsys):
    record = tracking.find_run(run(*custom, "features=length")["run_id"])
    for cautions, offered in (("few-positives", True), ("few-positives, length-confound", False)):
        capsys.readouterr()
        record.tags["cautions"] = cautions
        print_results([record])
        printed = capsys.readouterr().out
        assert printed.lstrip().startswith("Dataset stories.jsonl")
        assert f": {cautions}.\n" in printed
        assert (f"promote {record.id}" in printed) is offered


def test_a_key_that_an_earlier_release_did_not_log_is_no_difference(run, capsys):
    record = tracking.find_run(run("features=length")["run_id"])
    added = ("dataset.quotes", "dataset.repair")
    older = replace(record, params={k: v for k, v in record.params.items() if k not in added})
    print_results([record, older])
    assert "dataset.quotes" not in capsys.readouterr().out
    assert tracking.matching([older], {"dataset.quotes": "keep"}) == [older]
