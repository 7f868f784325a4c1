"""The stored form of a detector: JSON and plain arrays. Nothing is pickled.

docs/models.md describes the format. A change, other than a new part that may be absent, needs a
new ``MODEL_FORMAT``, a migration in ``load_detector``, and the old fixture kept in the tests.
"""

import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from revenge_ml.corpus import Cleaning
from revenge_ml.errors import UserError
from revenge_ml.features import Arrays, Resources, encoder_fingerprint, needs_of, taught_reader_of
from revenge_ml.lexicons import Lexicon
from revenge_ml.locations import found_again
from revenge_ml.model.classifiers.calibration import Calibration
from revenge_ml.model.classifiers.few_terms import FewTerms
from revenge_ml.model.classifiers.margins import Plain, from_arrays, to_arrays
from revenge_ml.model.classifiers.rule import Rule, Scaler
from revenge_ml.model.detector import Detector
from revenge_ml.model.storage.format1 import read_classifier
from revenge_ml.model.storage.probes import check_probes, record_probes
from revenge_ml.model.trained_on import TrainedOn
from revenge_ml.scanning import STATEMENTS
from revenge_ml.settings import FeatureSettings, VectorSettings
from revenge_ml.tagging import Tagger
from revenge_ml.vectors import Vectors, load_vectors, read_vectors

MODEL_FORMAT = 3
_DAMAGE = (
    OSError, ValueError, LookupError, TypeError, AttributeError, EOFError, zipfile.BadZipFile,
    zlib.error,
)  # fmt: skip


def save_detector(detector: Detector, source: VectorSettings, folder: Path) -> None:
    """Write the detector into an existing folder.

    Vectors are only referred to, unless trained by the run.
    """
    rule, (vectors, lexicons, drop_keyword, own_lists) = detector.rule, detector.resources
    tagger = detector.tagger
    kind, classifier = to_arrays(rule.classifier.plain())
    description = {
        "format": MODEL_FORMAT,
        **_stored_features(detector.feature_settings),
        "drop_keyword": drop_keyword,
        "min_words": detector.min_words,
        "cut_words": detector.cut_words,
        "cleaning": detector.cleaning._asdict(),
        "on_sample": detector.on_sample,
        "tagger": {"name": tagger.name, "fingerprint": tagger.fingerprint} if tagger else None,
        "vectors": _stored_vectors(vectors, source) if vectors else None,
        "lexicons": [asdict(lexicon) for lexicon in lexicons],
        "story": [asdict(lexicon) for lexicon in own_lists],
        "classifier": kind,
        "class_weight": rule.classifier.class_weight,
        "calibration": asdict(rule.calibration),
        "threshold": rule.threshold,
        "few_terms": asdict(rule.few_terms) if rule.few_terms else None,
        **record_probes(detector),
    }
    parts = {
        "classifier": classifier,
        "state": detector.learned,
        "held_out": detector.held_out,
        "controls": {"percentiles": detector.controls},
        "trained_on": asdict(detector.trained_on) if detector.trained_on else {},
        "scaler": asdict(rule.scaler) if rule.scaler else {},
    }
    if vectors and vectors.hashed:
        keys = np.array(vectors.words, dtype="S")
        parts["vectors"] = {"keys": keys, "matrix": vectors.matrix}
    arrays: dict[str, Any] = {
        f"{part}.{name}": array for part, named in parts.items() for name, array in named.items()
    }
    (folder / "detector.json").write_text(json.dumps(description, indent=1), encoding="utf-8")
    np.savez_compressed(folder / "arrays.npz", allow_pickle=False, **arrays)


def load_detector(folder: Path) -> Detector:
    """Return the detector in the folder.

    It is refused unless it repeats the scores recorded with it.
    """
    try:
        stored = json.loads((folder / "detector.json").read_text(encoding="utf-8"))
        if stored["format"] > MODEL_FORMAT:
            raise UserError(
                f"The model has format {stored['format']}, and this revenge-ml reads up to "
                f"{MODEL_FORMAT}. Upgrade revenge-ml."
            )
        detector = _assemble(stored, folder)
        check_probes(detector, stored)
    except UserError:
        raise
    except _DAMAGE as error:
        raise UserError(
            f"The model's files are damaged or incomplete ({type(error).__name__}: {error}). "
            "Restore them from a copy, or run the experiment again."
        ) from error
    return detector


def detector_from_files(files: Mapping[str, bytes]) -> Detector:
    """Return the detector as ``load_detector`` does, from the contents of its files by name."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        return load_detector(Path(folder))


def _assemble(stored: dict[str, Any], folder: Path) -> Detector:
    parts: dict[str, dict[str, np.ndarray]] = {"state": {}}
    with np.load(folder / "arrays.npz", allow_pickle=False) as arrays:
        for key in arrays:
            if key == "allow_pickle":  # NumPy before 2.2 stored that argument as an array
                continue
            part, name = key.split(".", 1)
            parts.setdefault(part, {})[name] = arrays[key]
    rule = Rule(
        Scaler(**parts["scaler"]) if "scaler" in parts else None,
        _classifier(stored, parts, folder),
        Calibration(**stored["calibration"]),
        stored["threshold"],
        FewTerms(**stored["few_terms"]) if stored.get("few_terms") else None,
    )
    # Formats 1 and 2 name a tagger, vectors and lists whether or not the features read them.
    features = _features(stored)
    needs = needs_of(features)
    lexicons = _lexicons(stored["lexicons"]) if needs.lexicons else []
    vectors = _vectors(stored["vectors"], parts.get("vectors"), lexicons) if needs.vectors else None
    return Detector(
        feature_settings=features,
        resources=Resources(vectors, lexicons, stored["drop_keyword"], _lexicons(stored["story"])),
        min_words=stored["min_words"],
        cut_words=stored["cut_words"],
        tagger=Tagger(_moved(stored["tagger"]["name"])) if needs.tagger else None,
        learned=parts["state"],
        rule=rule,
        controls=parts["controls"]["percentiles"],
        held_out=parts["held_out"],
        on_sample=stored["on_sample"],
        trained_on=TrainedOn(**parts["trained_on"]) if "trained_on" in parts else None,
        cleaning=Cleaning(**stored.get("cleaning", {})),
    )


def _stored_vectors(vectors: Vectors, source: VectorSettings) -> dict[str, str | None]:
    path = str(source.path.resolve()) if source.path else None
    return {"name": source.name, "path": path, "fingerprint": vectors.fingerprint}


def _stored_features(settings: FeatureSettings) -> dict[str, Any]:
    """A model must not choose what its loader downloads, nor depend on the working folder."""
    reader = taught_reader_of(settings) or STATEMENTS
    features = settings.model_dump(mode="json") | {"download": False, "reader": reader}
    if settings.encoder and (folder := Path(settings.encoder).expanduser()).is_dir():
        features["encoder"] = str(folder.resolve())
    return {"features": features, "encoder_fingerprint": encoder_fingerprint(settings)}


def _features(stored: dict[str, Any]) -> FeatureSettings:
    # Formats 1 and 2 knew no other reader.
    features = {"reader": STATEMENTS} | stored["features"] | {"download": False}
    if needed := stored["encoder_fingerprint"]:
        if features["reader"] == STATEMENTS:
            moved = os.environ.get("REVENGE_ML_ENCODER")
            features["encoder"] = moved or _moved(features["encoder"])
        if (found := encoder_fingerprint(FeatureSettings(**features))) != needed:
            raise UserError(
                f"This is a different sentence encoder: the model needs fingerprint {needed} and "
                f"found {found}. Set REVENGE_ML_ENCODER to the folder that it was trained with."
            )
    return FeatureSettings(**features)


def _moved(name: str | None) -> str | None:
    """The name of a package or of a model on the hub stays as it is."""
    return str(found_again(Path(name))) if name and Path(name).is_absolute() else name


def _lexicons(stored: list[dict[str, Any]]) -> list[Lexicon]:
    return [Lexicon(fields["name"], tuple(fields["words"]), fields["stemmed"]) for fields in stored]


def _classifier(stored: dict[str, Any], parts: Mapping[str, Arrays], folder: Path) -> Plain:
    if stored["format"] == 1:
        return read_classifier(folder / "classifier.skops", stored["class_weight"])
    return from_arrays(stored["classifier"], parts["classifier"], stored["class_weight"])


def _vectors(stored: dict[str, Any], carried: Arrays | None, lexicons: list[Lexicon]) -> Vectors:
    remedy = "Set REVENGE_ML_VECTORS to the vector file that it was trained with."
    if stored["name"] == "encoder":
        remedy = "It needs the default sentence encoder; check REVENGE_ML_PRETRAINED."
    path = found_again(Path(stored["path"])) if stored["path"] else None
    if carried:
        keys = carried["keys"].astype(str).tolist()
        vectors = Vectors.from_arrays(keys, carried["matrix"], hashed=True)
    elif stored["name"] not in ("glove", "encoder") and (
        moved := os.environ.get("REVENGE_ML_VECTORS")
    ):
        vectors = read_vectors(Path(moved).expanduser())
    elif path and not path.is_file():
        raise UserError(f"The model's vectors are not at {path}. {remedy}")
    elif path:
        vectors = read_vectors(path, may_unpickle=False)
    else:
        vectors = load_vectors(VectorSettings(name=stored["name"]), lexicons)
    # Copies of GloVe may differ in rounding. The model's built-in texts show whether that matters.
    if vectors.fingerprint != stored["fingerprint"] and stored["name"] != "glove":
        raise UserError(
            f"These are different vectors: the model needs fingerprint {stored['fingerprint']} "
            f"and found {vectors.fingerprint}. {remedy}"
        )
    return vectors
