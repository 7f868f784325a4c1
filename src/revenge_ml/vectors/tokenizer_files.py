"""Read an encoder's ``tokenizer.json``, whichever version of the library saved it."""

import json
from collections.abc import Callable
from pathlib import Path

_MOST_TOKENS = 256


def read_tokenizer(file: Path) -> Callable[[str], list[int]]:
    from tokenizers import Tokenizer

    # tokenizers 1 saves a version "2.0", and transformers holds us at the library before it.
    stored = {key: value for key, value in json.loads(file.read_bytes()).items() if value}
    template = stored.get("post_processor", {})
    if stored["version"] == "2.0" and "single" in template:
        del stored["post_processor"]
    else:
        template = {"single": [{}]}
    tokenizer = Tokenizer.from_str(json.dumps(stored | {"version": "1.0"}))
    tokenizer.no_padding()
    tokenizer.enable_truncation(_MOST_TOKENS - len(template["single"]) + 1)

    def tokenize(text: str) -> list[int]:
        ids = tokenizer.encode(text).ids
        return [id for piece in template["single"] for id in piece.get("ids", ids)]

    return tokenize
