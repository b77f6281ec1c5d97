import csv
import json
import pickle
from collections import Counter
from functools import cache

import pytest
from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_constructor import GF

from skewcodes import code_from_dict, limits, search_codes, skew_cyclic_codes, survey
from skewcodes.experiments.surveys import _Cell
from tests.experiments.jobs import record_calls

SIGMA = GF(4, "a").frobenius_endomorphism()


def distance(code):
    return min(word.hamming_weight() for word in code if word)


@pytest.mark.parametrize(
    "sigma, lengths, options",
    [
        (SIGMA, [4, 3, 4], {}),
        (SIGMA, [6, 8], {"duality": "self-orthogonal", "hermitian": True}),
        (GF(9, "a").frobenius_endomorphism(), [4], {"constant": -1}),
    ],
)
def test_against_brute_force(sigma, lengths, options):
    best, counts = Counter(), Counter()
    for n in sorted(set(lengths)):
        for code in skew_cyclic_codes(sigma, n, **options):
            if 0 < (k := code.dimension()) < n:
                best[n, k], counts[n, k] = max(best[n, k], distance(code)), counts[n, k] + 1
    table = survey(sigma, lengths, **options)
    assert [((r.length, r.dimension), r.distance) for r in table] == list(best.items())
    for row in table:
        assert distance(row.code) == row.distance and row.total == counts[row.length, row.dimension]
        assert row.tried == row.total or row.distance == row.length - row.dimension + 1


KNOWN = {(12, 3): (9, 9), (12, 4): 7, (12, 6): (5, 6), (14, 7): (6, 7), (14, 6): 5}


def compared(trials=60, **options):
    options = {"dimensions": range(3, 8), "best_known": KNOWN, "seed": 2, **options}
    return survey(SIGMA, options.pop("lengths", [12, 14]), trials, **options)


expected = cache(compared)


def test_marks_and_codes():
    table = expected()
    statuses = [table[key].status for key in [(12, 3), (12, 4), (12, 5), (12, 6)]]
    assert statuses == ["below", "ties", "", "improves"]
    assert table[12, 3].code is None and table[12, 6].tried < 60 == table[14, 7].tried
    for row in table:
        (code,) = search_codes(SIGMA, row.length, row.dimension, 60, seed=2, keep=1)
        assert row.code == (code if code.minimum_distance() >= (row.lower or 0) else None)
    assert {row.status for row in table.records()} == {"ties", "improves"}
    assert r"12 & 6 & \mathbf{6}^* & 5\text{--}6 \\" in latex(table)
    assert str(pickle.loads(pickle.dumps(table))) == str(table)
    with pytest.raises(KeyError, match=r"\(13, 4\)"):
        table[13, 4]


def test_any_executor_gives_the_same_table(executor):
    assert compared(executor=executor) == expected()


def test_a_file_supplies_the_targets_and_the_csv_rebuilds_the_codes(tmp_path):
    (tmp_path / "known").write_text("12 3 9 9\n12 4 7\n12 6 5 6\n14 7 6 7\n14 6 5\n")
    assert compared(best_known=tmp_path / "known") == expected()
    expected().to_csv(tmp_path / "out.csv")
    with open(tmp_path / "out.csv", newline="") as file:
        saved = list(csv.DictReader(file))
    assert [line["status"] for line in saved] == [row.status for row in expected()]
    for line, row in zip(saved, expected()):
        assert (code_from_dict(json.loads(line["code"])) if line["d"] else None) == row.code


def test_one_checkpoint_serves_a_growing_survey(tmp_path, monkeypatch):
    path, whole, longer = tmp_path / "run", expected(), expected(90)
    compared(lengths=[12], checkpoint=path)
    path.write_bytes(path.read_bytes()[:-20])
    assert compared(checkpoint=path) == whole
    assert compared(90, checkpoint=path) == longer
    assert compared(checkpoint=path) == whole
    tried = record_calls(monkeypatch, _Cell, "some_trials")
    assert compared(90, checkpoint=path) == longer and not tried
    assert compared(best_known=None, checkpoint=path) == compared(best_known=None)
    for change in {"seed": 3}, {"duality": "lcd"}:
        with pytest.raises(ValueError, match="belongs to a different run"):
            compared(checkpoint=path, **change)


def test_a_wrong_table_is_noticed():
    with pytest.warns(UserWarning, match=r"no \[12, 4\] code has a distance above 2"):
        table = survey(SIGMA, 12, dimensions=4, best_known={(12, 4): (2, 2)})
    assert table[0].status == "contradicts" and not table.records()
    with pytest.warns(UserWarning, match="none of the lengths"):
        survey(SIGMA, 4, best_known={(5, 2): 4})


def test_a_distance_past_the_limit_spoils_no_other_row():
    with limits(work=10**7), pytest.warns(UserWarning, match=r"no result for \[60, 30\]"):
        table = survey(SIGMA, 60, 3, dimensions=[30, 59])
    assert [(row.status, row.distance) for row in table] == [("refused", None), ("", 2)]


def test_progress_and_long_tables(capsys):
    table = survey(SIGMA, range(2, 13), 1, progress=True)
    assert "survey" in capsys.readouterr().err
    assert latex(table).count(r"\begin{array}") == -(-len(table) // 40) == 2
    assert str(survey(SIGMA, 5, duality="self-dual")).endswith(": none")


@pytest.mark.parametrize(
    "changes, message",
    [
        ({"lengths": []}, "lengths must hold at least one"),
        ({"lengths": "12"}, "lengths must be a list of integers"),
        ({"lengths": [4, 0]}, "each of lengths must be at least 1"),
        ({"lengths": [4, 10**6]}, "limits.length"),
        ({"dimensions": [1.5]}, "each of dimensions must be an integer"),
        ({"index": 3}, "index must divide the length 4"),
        ({"trials": 0}, "trials must be at least 1"),
        ({"duality": "selfdual"}, "duality must be"),
        ({"executor": 2}, "executor must be"),
        ({"best_known": [(4, 2, 3)]}, "best_known must be the path of a file, or a dictionary"),
        ({"best_known": {4: 3}}, r"has 4: 3, but it must map \(n, k\)"),
        ({"best_known": {(2, 4): 3}}, "above the length"),
        ({"best_known": {(4, 2): "3"}}, "lower must be an integer"),
    ],
)
def test_bad_input(changes, message, tmp_path):
    with pytest.raises((TypeError, ValueError), match=message):
        survey(**{"sigma": SIGMA, "lengths": [4], "checkpoint": tmp_path / "run", **changes})
    assert not list(tmp_path.iterdir())
