"""Listing, searching and designing give codes over the caller's field, however it was made."""

import json
import shutil
from functools import partial
from pathlib import Path

import pytest
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.finite_field_givaro import FiniteField_givaro

from skewcodes import design_code, random_skew_cyclic_code, search_codes, skew_cyclic_codes
from skewcodes.experiments.search import _Search
from skewcodes.fields.kinds import kind_of
from tests.experiments.jobs import record_calls

MODULUS = GF(2)["x"]([1, 1, 0, 0, 1])
FIELDS = {
    "pari": GF(16, "a", impl="pari_ffelt"),
    "ntl": GF(16, "a", impl="ntl"),
    "no proof": GF(16, "a", proof=False),
    "logarithms": GF(16, "a", repr="log"),
    "by its class": FiniteField_givaro(16, "a", MODULUS),
    "residues": MODULUS.parent().residue_field(MODULUS),
}


def outcome(field, codes):
    assert codes and all(code.base_field() is field for code in codes)
    assert all(code.minimum_weight_codeword().base_ring() is field for code in codes)
    dump = kind_of(field).dump
    return [(list(map(dump, C.generator_polynomial())), C.minimum_distance()) for C in codes]


def search(field, **options):
    return outcome(field, search_codes(field.frobenius_endomorphism(), 8, 3, 30, keep=2, **options))


def design(field, **options):
    return outcome(field, [design_code(field.frobenius_endomorphism(), 8, 3, 3, **options)])


@pytest.mark.parametrize("name", FIELDS)
def test_listing(name):
    def listed(field):
        codes = partial(skew_cyclic_codes, field.frobenius_endomorphism(), 4)
        return outcome(field, [*codes(2), *codes(1, duality="lcd", hermitian=True)][-24:])

    field = FIELDS[name]
    assert listed(field) == listed(GF(16, "a"))
    assert random_skew_cyclic_code(field.frobenius_endomorphism(), 8, 4).base_field() is field


@pytest.mark.parametrize("call", [search, design])
@pytest.mark.parametrize("name", FIELDS)
def test_workers_and_checkpoints(name, call, executor, tmp_path):
    expected, path = call(GF(16, "a")), tmp_path / "run"
    assert call(FIELDS[name], executor=executor, checkpoint=path) == expected
    written = path.read_bytes()
    assert call(FIELDS[name], checkpoint=path) == expected and path.read_bytes() == written
    assert "options" not in json.dumps(json.loads(written.splitlines()[0]))


@pytest.mark.parametrize("name", FIELDS)
def test_quasi_cyclic_codes(name):
    found = search_codes(FIELDS[name].frobenius_endomorphism(), 8, 3, 30, keep=1, index=2)
    assert [(C.base_field() is FIELDS[name], C.minimum_distance()) for C in found] == [(True, 6)]


def test_format_1_had_no_options(tmp_path, monkeypatch):
    field = GF(4, "a", proof=False)
    search = partial(search_codes, field.frobenius_endomorphism(), 14, 7, 12, keep=3)
    expected = outcome(field, search())
    path = shutil.copy(Path(__file__).parent / "format_1" / "search.jsonl", tmp_path)
    tried = record_calls(monkeypatch, _Search, "trial")
    assert outcome(field, search(checkpoint=path)) == expected and tried == [8, 9, 10, 11]
