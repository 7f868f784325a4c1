"""What a run is called, and the fingerprints that say what went into it."""

from collections.abc import Mapping, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path

from revenge_ml.features import encoder_fingerprint, needs_of, taught_reader_of
from revenge_ml.fingerprints import fingerprint
from revenge_ml.lexicons import lexicon_fingerprint
from revenge_ml.settings import PATHS, Settings
from revenge_ml.stemming import stemmer_package
from revenge_ml.training import Study
from revenge_ml.vectors import FROM_ENCODER, load_encoder

FIGURES = "figures_fingerprint"
_SAMPLE = "SAMPLE "
_DECIDING = (
    "settings",
    "corpus",
    "tagging",
    "vectors",
    "lexicons",
    "features",
    "model",
    "training",
    "evaluation",
)
_LIBRARIES = (
    "gensim",
    "imbalanced-learn",
    "lightgbm",
    "numpy",
    "onnxruntime",
    "optuna",
    stemmer_package(),
    "scikit-learn",
    "scipy",
    "spacy",
    "tokenizers",
)
NO_EFFECT = (
    "workers",
    "experiment_name",
    "vectors.download",
    "features.download",
    "identity_check",
    "tune.storage",
)
# The shipped lists, GloVe and en_core_web_sm, which every run once loaded by default. They stand in
# a recipe for what a run does not load, so that it has the recipe of those earlier runs.
_WHEN_UNUSED = {
    "lexicon_fingerprint": "fdf94dfbbcf489fa",
    "vectors_fingerprint": "bcfc6e3c09e125be",
    "tagger_fingerprint": "5521b8f30fef4737",
}


def run_name(settings: Settings, swept: Sequence[str] = ()) -> str:
    """Return a name of the classifier, features, data, and whatever else is not at its default.

    The UI's list shows only the start of a name, so SAMPLE comes first, then what a sweep varies.

    >>> run_name(Settings(model={"name": "lda"}, seed=3))
    'SAMPLE lda both balanced seed=3'
    >>> run_name(Settings(), swept=["seed"])
    'SAMPLE seed=0 logistic both balanced'
    """
    flat, dataset = settings.flat(), settings.dataset
    named = dataset.path or dataset.positives
    bare = {"model": flat["model"], "features": flat["features"]}
    bare["dataset"] = f"{dataset.name}:{named.stem}" if named else dataset.name
    keys = dict.fromkeys([*swept, *bare, *_changed(settings)])
    parts = [
        bare.get(key) or f"{key.split('.')[-1]}={Path(flat.get(key, 'null')).name}" for key in keys
    ]
    return (_SAMPLE * settings.uses_sample + " ".join(parts))[:200]


def dataset_name(settings: Settings) -> str:
    """Return the name of the user's own file, or else the dataset's, marked if it is the sample."""
    dataset = settings.dataset
    named = dataset.path or dataset.positives
    return (named and named.name) or _SAMPLE * settings.uses_sample + dataset.name


def unused_settings(settings: Settings) -> list[str]:
    """Return the keys that the user set for a resource which the features do not read."""
    unused = [name for name, needed in needs_of(settings.features)._asdict().items() if not needed]
    defaults = Settings().flat()
    return [
        key
        for key, value in settings.flat().items()
        if key.split(".")[0] in unused and value != defaults.get(key)
    ]


def run_params(settings: Settings) -> dict[str, str]:
    """Return the flat settings, with ``none`` for a resource that the features do not read."""
    unused = dict.fromkeys(unused_settings(settings), "none")
    if not needs_of(settings.features).vectors:
        unused["vectors"] = "none"
    return settings.flat() | unused


def _changed(settings: Settings) -> dict[str, str]:
    defaults, ignored = Settings().flat(), (*PATHS, *NO_EFFECT, *unused_settings(settings))
    return {
        key: value
        for key, value in settings.flat().items()
        if value != defaults.get(key) and key not in ignored
    }


def fingerprint_tags(study: Study) -> dict[str, str]:
    """Return the tags that identify a run's resources and recipe.

    ``recipe_fingerprint`` covers what decides a run's figures, apart from data and code.

    Runs with the same tag ``FIGURES`` have the same figures.
    """
    tags = {}
    if lists := [*study.lexicons, *study.own_lists]:
        tags["lexicon_fingerprint"] = lexicon_fingerprint(lists)
    if study.vectors:
        tags["vectors_fingerprint"] = study.vectors.fingerprint
    elif study.trains_vectors:
        tags["vectors_fingerprint"] = "trained in folds"
    if study.tagger:
        tags["tagger_fingerprint"] = study.tagger.fingerprint
    if encoder := encoder_fingerprint(study.settings.features):
        tags["encoder_fingerprint"] = encoder
    if reader := taught_reader_of(study.settings.features):
        tags["reader"] = reader
    changed = _changed(study.settings).items()
    recipe = [f"{key}={value}" for key, value in changed if not key.startswith("dataset")]
    tags["recipe_fingerprint"] = fingerprint(sorted([*recipe, *(_WHEN_UNUSED | tags).values()]))
    tags["dataset_fingerprint"] = study.fingerprint
    # The folds follow the order of the documents, their authors and their blocks.
    blocks = [] if study.blocks is None else study.blocks.tolist()
    folds = repr([[document.id for document in study.documents], study.groups.tolist(), blocks])
    deciding = [*tags.values(), code_fingerprint(), folds]
    if study.vectors and study.vectors.fingerprint.startswith(FROM_ENCODER):
        tags["word_encoder_fingerprint"] = load_encoder(None).fingerprint
    return tags | {FIGURES: fingerprint(deciding)}


@cache
def code_fingerprint() -> str:
    """Of the code that lies between a file and its figures, and of the libraries that it calls."""
    root = Path(__file__).parents[1]
    files = sorted(file for name in _DECIDING for file in (root / name).rglob("*.py"))
    return fingerprint([*(file.read_bytes() for file in files), *map(version, _LIBRARIES)])


def differing_keys(settings: Sequence[Mapping[str, str]]) -> list[str]:
    """Return the keys whose values are not the same in all of these flat settings."""
    keys = dict.fromkeys(key for job in settings for key in job)
    return sorted(
        key
        for key in keys
        if key not in NO_EFFECT
        and not key.startswith("tuned.")
        and len({job.get(key) for job in settings}) > 1
    )


def sweep_name(jobs: Sequence[Settings]) -> str:
    """Return a name that lists the keys which the sweep varies, with their values."""
    flat = [settings.flat() for settings in jobs]
    swept = [
        f"{key}={','.join(dict.fromkeys(job.get(key, 'null') for job in flat))}"
        for key in differing_keys(flat)
        if key not in PATHS
    ]
    sample = _SAMPLE * any(settings.uses_sample for settings in jobs)
    return f"{sample}sweep: {' '.join(swept) or run_name(jobs[0]).removeprefix(_SAMPLE)}"[:200]
