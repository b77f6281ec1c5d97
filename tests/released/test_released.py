"""Names, signatures, texts, seeded results and pickles of the release stay as they were."""

import base64
import json
import pickle
from importlib import import_module
from pathlib import Path

import pytest

from tests.released import samples

RECORD = json.loads((Path(__file__).parent / "format_1.json").read_text())
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def test_every_path_leads_to_something_that_takes_the_same_calls():
    for path, before in RECORD["surface"].items():
        module, names = path.split(":")
        first, *rest = names.split(".")
        thing = getattr(import_module(module), first)
        now = samples.parameters(samples.member(thing, rest[0]) if rest else thing)
        if before is not None:
            ordered = [p for p in before if p[1] == "POSITIONAL_OR_KEYWORD"]
            assert now[: len(ordered)] == ordered and all(p in now for p in before), path
            added = [p for p in now if p not in before and p[1] not in VARIADIC]
            assert all("_empty" not in default for _, _, default in added), path


@pytest.mark.parametrize("name", RECORD["results"])
def test_results(name):
    assert repr(samples.results()[name]()) == RECORD["results"][name]


@pytest.mark.parametrize("name", RECORD["pickles"])
def test_pickles(name):
    text, data = RECORD["pickles"][name]
    loaded, built = pickle.loads(base64.b64decode(data)), samples.objects()[name]()
    assert repr(loaded) == repr(built) == text
    assert isinstance(built, type(loaded))
    # Exceptions, and Sage's information set decoders, compare by identity.
    assert loaded == built or isinstance(loaded, Exception) or "InformationSet" in name
    if hasattr(loaded, "decoding_radius") and "ErrorErasure" not in name:
        word = loaded.code().random_element()
        assert loaded.decode_to_code(word) == word
