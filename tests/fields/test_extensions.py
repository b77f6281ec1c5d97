import hashlib
import pickle
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.arith.misc import primes
from sage.matrix.constructor import matrix
from sage.misc.prandom import random
from sage.misc.randstate import set_random_seed
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField

from skewcodes import LimitError, extend_automorphism, limits, wide_extension
from skewcodes._compat import apply_morphism
from skewcodes.fields.kinds._moduli import has_conway_polynomial
from tests.cases import PAPER, block_sigma
from tests.examples import (
    SIGMAS,
    cyclotomic,
    finite_sigmas,
    frobenius,
    moebius,
    nonzero,
    quadratic_in_cyclotomic,
    ramified_extension,
    relative_extension,
)


def conjugates(extension, value):
    found, theta = [value], extension.theta()
    while len(found) < extension.order():
        found.append(theta(found[-1]))
    return found


def has_independent_conjugates(extension, value):
    row = conjugates(extension, value)
    return matrix([row[i:] + row[:i] for i in range(len(row))]).rank() == len(row)


def check_definition(extension, sigma, degree):
    embed, theta, small = extension.embedding(), extension.theta(), extension.base_field()
    u, v = nonzero(small), nonzero(small)
    assert embed(u / v + v) == embed(u) / embed(v) + embed(v)
    assert (
        theta(embed(u)) == embed(apply_morphism(sigma, u)) and embed.preimage(embed(u / v)) == u / v
    )
    alpha = extension.normal_element()
    assert len(set(conjugates(extension, alpha))) == extension.order()
    assert theta(conjugates(extension, alpha)[-1]) == alpha and extension.degree() == degree
    # The trace is fixed by theta, so it must lie in the fixed field of sigma.
    trace = embed.preimage(sum(conjugates(extension, alpha * embed(u))))
    assert apply_morphism(sigma, trace) == trace
    assert pickle.loads(pickle.dumps(extension)) == extension


@given(finite_sigmas(), st.integers(1, 4))
def test_finite_fields_meet_the_definition(sigma, degree):
    extension = extend_automorphism(sigma, degree)
    check_definition(extension, sigma, degree)
    assert extension.field().order() == sigma.domain().order() ** degree
    for alpha in extension.normal_element(), extension.field().random_element(), 0, 1:
        expected = has_independent_conjugates(extension, extension.field()(alpha))
        assert extension.is_normal(alpha) == expected


@pytest.mark.parametrize(
    "name, degree",
    [
        ("identity", 3),
        ("prime field", 2),
        ("own modulus", 3),
        ("unnamed field", 2),
        ("function field", 2),
        ("fraction field", 1),
        ("prime fraction field", 2),
        ("binary fraction field", 4),
        ("moving constants", 3),
        ("only constants", 2),
        ("rational constants", 1),
        ("cyclotomic", 1),
    ],
)
def test_every_kind_meets_the_definition(name, degree):
    sigma = SIGMAS[name][0]()
    extension = extend_automorphism(sigma, degree)
    check_definition(extension, sigma, degree)
    assert (
        type(extension.field().gen()).__module__.split(".")[2][:8]
        == (type(sigma.domain().gen()).__module__.split(".")[2][:8])
    )
    if extension.order() <= 6:
        rng = Random(1)
        for alpha in extension.normal_element(), extension.random_normal_element(rng):
            assert has_independent_conjugates(extension, alpha)


@pytest.mark.parametrize("build", [quadratic_in_cyclotomic, relative_extension, ramified_extension])
def test_extensions_of_the_user(build):
    extension = build()
    check_definition(extension, extension.sigma(), 2)
    with pytest.raises(ValueError, match="image"):
        extension.embedding().preimage(extension.field().gen())


def test_normality_over_rational_functions_is_exact():
    extension = extend_automorphism(moebius(2, lambda z, b: 1 / (z + 1)), 2)
    field = extension.field()
    t, a = field.gen(), field.constant_field().gen()
    candidates = [c * t**i + d for c in (1, a) for d in (0, 1, a) for i in (-1, 1, 2, 3)]
    found = [extension.is_normal(alpha) for alpha in candidates]
    assert found == [has_independent_conjugates(extension, alpha) for alpha in candidates]
    assert set(found) == {True, False}


@pytest.mark.parametrize("row", PAPER["table_1"], ids=lambda row: row["row"])
def test_default_theta_is_that_of_table_1(row):
    extension = extend_automorphism(block_sigma(row), row["s"])
    a = extension.field().gen()
    assert extension.theta()(a) == a ** (row["p"] ** row["theta_frobenius_power"])
    cofactor = (extension.field().order() - 1) // (extension.base_field().order() - 1)
    assert extension.embedding()(extension.base_field().gen()) == a**cofactor


DEFAULTS = {
    "conway": (lambda: frobenius(2**8, 3), 2),
    "own modulus": (SIGMAS["own modulus"][0], 3),
    "past the tables": (lambda: frobenius(2**8), 32),
    "in the later tables only": (lambda: frobenius(2**10), 11),
    "odd, past the tables": (lambda: frobenius(3**4), 13),
    "large prime": (lambda: GF(2**61 - 1).frobenius_endomorphism(), 4),
    "function field": (SIGMAS["function field"][0], 3),
    "translation": (lambda: moebius(7, lambda z, b: z + 1), 2),
    "scaling": (SIGMAS["fraction field"][0], 1),
    "cyclotomic": (lambda: cyclotomic(9, 2), 1),
}
# The defaults are promised never to change, so a digest of each is pinned.
DIGESTS = {
    "conway": "84724b28c91b",
    "own modulus": "b8d0d93669c5",
    "past the tables": "6793f3b2a6ff",
    "in the later tables only": "1e22ed873fbc",
    "odd, past the tables": "6277e7be2c30",
    "large prime": "5e718984f1c6",
    "function field": "fad2bb517c37",
    "translation": "391a95530f73",
    "scaling": "9bf9a0b83f3e",
    "cyclotomic": "1d0f581fdb77",
}


@pytest.mark.parametrize("name", DEFAULTS)
def test_defaults_never_change_and_leave_the_random_state_alone(name):
    sigma = DEFAULTS[name][0]()
    set_random_seed(1)
    expected = random()
    set_random_seed(1)
    extension = extend_automorphism(sigma, DEFAULTS[name][1])
    alpha = extension.normal_element()
    assert random() == expected
    check_definition(extension, sigma, DEFAULTS[name][1])
    text = repr((extension.tower.to_dict(), extension.tower.theta.kind.dump(alpha)))
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == DIGESTS[name]


def test_the_conway_table_that_defaults_rely_on_has_not_grown():
    known = sum(has_conway_polynomial(int(p), n) for p in primes(110) for n in range(1, 410))
    assert known == 1394


def test_a_named_field_without_coercion():
    sigma, large = frobenius(16, name="u"), GF(2**8, "v", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1])
    extension = extend_automorphism(sigma, 2, field=large)
    assert extension.field() is large
    check_definition(extension, sigma, 2)


def test_wide_extension():
    sigma, theta = frobenius(8, 2), frobenius(64, 2, "a")
    assert wide_extension(sigma, theta).order() == 3
    with pytest.raises(ValueError, match="wide_extension"):
        extend_automorphism(sigma, 2, theta=theta)


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda s: extend_automorphism(s, 0), "degree must be at least 1"),
        (lambda s: extend_automorphism(s, 2, field=GF(2**9)), "degree is 2"),
        (lambda s: extend_automorphism(s, 2, field=GF(2**4)), "no subfield"),
        (lambda s: extend_automorphism(s, 2, field=GF(3**6)), "no subfield"),
        (lambda s: extend_automorphism(s, 2, field=GF(29)), "no subfield"),
        (lambda s: extend_automorphism(s, 2, field=FunctionField(GF(64), "t")), "no subfield"),
        (lambda s: extend_automorphism(s, 2, theta=frobenius(64, 5)), "must agree with sigma"),
        (lambda s: extend_automorphism(s, 2, GF(64, "c"), theta=frobenius(64)), "agree on the"),
        (lambda s: extend_automorphism(s, 2, embedding=GF(4).hom(GF(16))), "must start at"),
        (lambda s: extend_automorphism(cyclotomic(5, 2), 2), "pass field, embedding and theta"),
        (lambda s: extend_automorphism(moebius(2, lambda z, b: z + 1), 2), "coprime"),
    ],
)
def test_bad_extensions(call, words):
    with pytest.raises(ValueError, match=words):
        call(frobenius(8))


def test_limits_refuse_and_can_be_raised():
    with pytest.raises(LimitError, match="limits.length"):
        extend_automorphism(frobenius(4), 10**9)
    with pytest.raises(LimitError, match="limits.infinite_field_length"):
        extend_automorphism(moebius(65537, lambda z, b: z + 1), 1)
    with limits(field_bits=10), pytest.raises(LimitError, match="limits.field_bits"):
        extend_automorphism(frobenius(4), 6)
    assert extend_automorphism(frobenius(4), 6).order() == 12
