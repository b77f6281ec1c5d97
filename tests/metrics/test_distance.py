from itertools import count
from random import Random
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.matrix.constructor import matrix
from sage.matrix.special import block_diagonal_matrix
from sage.misc.prandom import random
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.rational_field import QQ

from skewcodes import LimitError, limits
from skewcodes.fields.kinds import kind_of
from skewcodes.metrics.distance import DistanceSearch, _finite, _search, _specialised
from skewcodes.metrics.distance._methods import _enumeration
from tests.cases import OTHER, PAPER, other_sigma, table_1_code, table_2_code
from tests.metrics.oracles import (
    assert_solved,
    brute_force_weights,
    distance_by_ranks,
    shifts_of,
    skew_cyclic_matrix,
    skew_shift,
    sparse_matrix,
)

SMALL = [GF(2), GF(3), GF(4, "a"), GF(7), GF(8, "a", modulus=[1, 0, 1, 1]), GF(9, "a")]
INFINITE = [
    QQ,
    CyclotomicField(3),
    FunctionField(GF(2), "z"),
    FunctionField(GF(4, "a"), "z"),
    GF(3)["z"].fraction_field(),
    GF(9, "a")["z"].fraction_field(),
    FunctionField(QQ, "z"),
]


def solved(G, **options):
    search = DistanceSearch(G, **options)
    search.run()
    return search


def case_matrix(name):
    sigma, read = other_sigma(OTHER[name])
    generator = list(map(read, OTHER[name]["generator"]))
    return shifts_of(generator, OTHER[name]["n"], sigma), skew_shift(sigma)


def hopeless():
    return sparse_matrix(GF(5), 60, 120, Random(0))


@pytest.fixture
def ticks(monkeypatch):
    """Make every reading of the clock one second later than the last."""
    monkeypatch.setattr(_search, "time", SimpleNamespace(monotonic=count().__next__))


@pytest.mark.parametrize(
    "build, row",
    [(table_1_code, row) for row in PAPER["table_1"]]
    + [(table_2_code, row) for row in PAPER["table_2"]],
)
def test_tables_without_their_designed_distance(build, row):
    code, expected = build(row), row["true_distance"]
    G = code.generator_matrix()
    for shift in [code.shift, None] if row["n"] < 60 else [code.shift]:
        search = solved(G, shift=shift)
        assert search.lower == search.word.hamming_weight() == expected
        assert search.word in code


@pytest.mark.parametrize("name", [name for name, case in OTHER.items() if "d" in case])
def test_codes_from_other_sources(name):
    G, shift = case_matrix(name)
    assert_solved(solved(G, shift=shift), G, OTHER[name]["d"])


@given(st.sampled_from(SMALL), st.integers(1, 3), st.integers(1, 12), st.randoms())
def test_small_codes_against_every_word(field, k, n, rng):
    G = sparse_matrix(field, k, n, rng)
    weights = brute_force_weights(G)
    assert_solved(solved(G), G, next(w for w in range(1, n + 1) if weights[w]))


@given(st.sampled_from(SMALL), st.sampled_from([6, 12, 18]), st.integers(0, 1000))
def test_the_shift_changes_nothing(field, n, seed):
    G, shift = skew_cyclic_matrix(field, n, Random(seed))
    assert_solved(solved(G, shift=shift), G, solved(G).upper)


@pytest.mark.parametrize(
    "field",
    [
        GF(2**16, "a"),
        GF(3**11, "a"),
        GF(2**127 - 1),
        GF(3**16, "a"),
        GF(2**1024, "a", modulus=GF(2)["x"]({1024: 1, 19: 1, 6: 1, 1: 1, 0: 1})),
        *INFINITE,
    ],
    ids=str,
)
def test_large_and_infinite_fields_against_ranks(field):
    rng, a = Random(3), field.gen() + 2 * (field.gen() == 1)
    pool = [field.one(), -field.one(), a, a + 1, 1 / a, a**2 / (a + 1)]
    for _ in range(8):
        G = sparse_matrix(field, rng.randint(1, 4), rng.randint(3, 7), rng, pool, density=0.9)
        expected = distance_by_ranks(G)
        assert_solved(solved(G), G, expected)
        assert_solved(solved(G.stack(a * G[0] + G[-1])), G, expected)


@pytest.mark.parametrize("field", INFINITE, ids=str)
def test_witness_from_the_parity_checks(field, monkeypatch):
    monkeypatch.delattr(_specialised.SpecialisedSearch, "_words_from_rows")
    a = field.gen() + 2
    points = [a**i for i in range(7)]
    H = matrix(field, 3, 7, lambda i, j: points[j] ** i)
    H = H.augment(H.column(2) / a + H.column(5))
    G = matrix(field, 5, 5, lambda i, j: 1 + (i == j) * a) * H.right_kernel_matrix()
    assert_solved(solved(G, parity_check_matrix=H), G, 3)


def test_parity_checks_of_another_code_are_noticed():
    G = matrix(QQ, [[1, 1, 1, 1, 2], [1, 2, 3, 4, 8], [1, 4, 9, 16, 32], [2, 3, 5, 7, 11]])
    with pytest.raises(ValueError, match="parity_check_matrix is not the row space"):
        solved(G, parity_check_matrix=matrix(QQ, [[1, 1, 1, 1, 1]]))


@pytest.mark.parametrize("unlucky", [1, 2, 3])
@pytest.mark.parametrize("accident", ["light word", "pole", "rank"])
def test_unlucky_points_never_lower_the_answer(accident, unlucky):
    zero = ZZ.prod(kind_of(QQ).specialisation(i)[0].order() for i in range(unlucky))
    G = matrix(QQ, [[1, 1, 1, 1, 1], [1, 2, 3, 4, 4 + zero]])
    G[1] *= {"light word": 1, "pole": 1 / zero, "rank": zero}[accident]
    assert_solved(solved(G), G, 4)


@pytest.mark.parametrize("alpha", ["a^3*t+a", "a^3*t^2+a*t"])
@pytest.mark.parametrize("with_checks", [False, True])
def test_rotating_supports_survive_tiny_residue_fields(alpha, with_checks, monkeypatch):
    def tiny(attempt):
        point = GF(2 ** (2 + attempt // 3), "r").gen() ** (1 + attempt % 3)
        return point.parent(), lambda f: f.numerator()(point) / f.denominator()(point)

    code = table_2_code({**PAPER["table_2"][0], "alpha": alpha})
    G, H = code.generator_matrix(), code.parity_check_matrix()
    expected = solved(H).upper
    monkeypatch.setitem(vars(kind_of(G.base_ring())), "specialisation", tiny)
    search = solved(G, shift=code.shift, parity_check_matrix=H if with_checks else None)
    assert_solved(search, G, PAPER["example_4_7"]["true_distance_by_alpha"][alpha])
    search = solved(H, shift=code.shift, parity_check_matrix=G if with_checks else None)
    assert_solved(search, H, expected)


@pytest.mark.parametrize("field", [GF(4, "a"), FunctionField(GF(4, "a"), "z")], ids=str)
def test_direct_sum_of_different_codes(field):
    first, second = case_matrix("gf4_12_6_6")[0], matrix([[1, 1, 1, 1, 1, 0], [0, 1, 1, 1, 1, 1]])
    parts = [first.change_ring(field), matrix(field, 1, 2), second.change_ring(field)]
    G = block_diagonal_matrix(parts, subdivide=False)[:, Random(0).sample(range(20), 20)]
    assert_solved(solved(G), G, 2)


def test_interleaved_copies_cost_no_more_than_one():
    # Conjugating seven times is conjugating once, so g(x^7) generates seven copies of the code.
    sigma, read = other_sigma(OTHER["gf4_30_16_9"])
    spread = [c for text in OTHER["gf4_30_16_9"]["generator"] for c in [read(text)] + [0] * 6]
    G = shifts_of(spread[:-6], 210, sigma)
    with limits(work=10**8):
        assert_solved(solved(G, shift=skew_shift(sigma)), G, 9)


def test_a_proven_bound_ends_the_search():
    field = GF(211)
    G = matrix(field, 60, 120, lambda i, j: field(j + 1) ** i)
    assert_solved(solved(G, lower=61), G, 61)


def test_stop_below_returns_early_and_can_go_on():
    G, shift = case_matrix("gf4_40_16_15")
    search = DistanceSearch(G, shift=shift)
    search.run(stop_below=18)
    assert search.lower < 15 <= search.upper < 18
    search.run(stop_below=15)
    assert_solved(search, G, 15)


def test_hopeless_work_is_refused_and_its_bounds_kept(ticks):
    G = hopeless()
    search = DistanceSearch(G)
    with limits(work=10**7), pytest.raises(LimitError, match=r"about .*e\+.*distance_bounds"):
        search.run()
    lower, upper = search.lower, search.upper
    with limits(work=1):
        search.run(time_limit=3000)
    assert lower < search.lower < search.upper <= upper
    assert search.word.hamming_weight() == search.upper
    assert search.word in G.row_space()


def test_hopeless_work_is_refused_before_any_exact_elimination(monkeypatch):
    monkeypatch.delattr(_specialised, "_eliminate")
    rng = Random(0)
    with limits(work=10**6), pytest.raises(LimitError, match="distance_bounds"):
        solved(matrix(QQ, 30, 60, lambda i, j: rng.randrange(1, 1000)))


@pytest.mark.parametrize("name", ["gf4_30_16_9", "conv_9_5_gf8"])
def test_short_runs_add_up(name, ticks):
    G, shift = case_matrix(name)
    search, history = DistanceSearch(G, shift=shift), []
    while not search.exact:
        search.run(time_limit=3)
        history.append((search.lower, -search.upper))
    assert len(history) > 3
    assert all(list(bounds) == sorted(bounds) for bounds in zip(*history))
    assert_solved(search, G, OTHER[name]["d"])


def test_interruption_keeps_the_bounds(monkeypatch):
    def interrupted(code, weight, *others):
        if search.lower > 2:
            raise KeyboardInterrupt
        return original(code, weight, *others)

    monkeypatch.setattr(_finite, "_FIRST_BUDGET", 1e4)
    G, shift = case_matrix("gf4_40_16_15")
    search, original = DistanceSearch(G, shift=shift), _enumeration.tiles
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(_enumeration, "tiles", interrupted)
        search.run()
    assert 2 < search.lower < 15 and search.upper >= 15
    search.run()
    assert_solved(search, G, 15)


@given(st.sampled_from(SMALL), st.integers(0, 1000))
def test_many_rounds_give_the_same_distance(field, seed):
    G = sparse_matrix(field, 6, 18, Random(seed))
    expected = solved(G).upper
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_finite, "_FIRST_BUDGET", 100)
        assert_solved(solved(G), G, expected)


@pytest.mark.parametrize("field", [GF(5), GF(7**5, "c"), FunctionField(GF(7), "u")], ids=str)
def test_search_is_deterministic_and_touches_nothing(field, ticks):
    G = sparse_matrix(field, 5, 14, Random(0), [field.gen() + i for i in range(4)])
    copy, words = G.__copy__(), []
    for seed in 1, 2:
        set_random_seed(seed)
        expected = random()
        set_random_seed(seed)
        words.append(solved(G).word)
        assert random() == expected
    assert words[0] == words[1]
    assert copy == G and G.is_mutable()


def test_later_changes_to_the_matrix_do_not_matter():
    G = matrix(GF(3), [[1, 1, 1, 0], [0, 1, 2, 1]], sparse=True)
    search = DistanceSearch(G)
    G[0, 0] = 0
    search.run()
    assert search.upper == 3


def test_progress_is_shown_only_on_request(capsys):
    G = case_matrix("gf4_12_6_6")[0]
    DistanceSearch(G).run()
    assert not capsys.readouterr().err
    DistanceSearch(G).run(progress=True)
    assert "minimum distance" in capsys.readouterr().err


def test_bad_input():
    G = matrix(GF(3), [[1, 1, 1, 0], [0, 1, 2, 1]])
    for error, message, call in [
        (TypeError, "generator_matrix must be a Sage matrix", lambda: DistanceSearch([[1]])),
        (TypeError, "over a field, not Integer Ring", lambda: DistanceSearch(matrix([[1]]))),
        (ValueError, "zero code", lambda: DistanceSearch(0 * G)),
        (ValueError, "zero code", lambda: DistanceSearch(matrix(GF(3), 0, 4))),
        (TypeError, "lower must be an integer", lambda: DistanceSearch(G, lower=1.5)),
        (ValueError, "lower = 4 is not a lower bound", lambda: DistanceSearch(G, lower=4)),
        (TypeError, "shift must be a function", lambda: DistanceSearch(G, shift=True)),
        (ValueError, "shift must rotate", lambda: solved(G, shift=lambda word: word)),
        (ValueError, "shift must rotate", lambda: solved(G, shift=skew_shift(lambda c: c))),
        (ValueError, "4 columns", lambda: DistanceSearch(G, parity_check_matrix=G[:, :3])),
        (ValueError, "time_limit must be at least 0", lambda: DistanceSearch(G).run(-1)),
        (TypeError, "stop_below must be", lambda: DistanceSearch(G).run(stop_below="3")),
    ]:
        with pytest.raises(error, match=message):
            call()
