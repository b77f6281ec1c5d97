import copy
import pickle

import pytest
from sage.categories.homset import End
from sage.categories.morphism import SetMorphism
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing
from sage.rings.real_mpfr import RealField

from skewcodes import automorphism, skew_polynomial_ring
from skewcodes._compat import apply_morphism
from skewcodes.fields.automorphisms import as_automorphism
from skewcodes.fields.kinds import field_from_dict, kind_of
from tests.examples import SIGMAS, frobenius, moebius, nonzero, relative_extension


@pytest.mark.parametrize("name", SIGMAS)
def test_order_powers_and_inverse_agree_with_iterating_the_map(name):
    given, order = SIGMAS[name][0](), SIGMAS[name][1]
    sigma, plain = automorphism(given), as_automorphism(given)
    assert plain.order == order
    start = value = given.domain().random_element() + given.domain().gen()
    for power in range(order):
        assert (sigma**power)(start) == value == (plain ** (power - 10**20 * order))(start)
        assert (sigma**-power)(value) == start
        value = apply_morphism(given, value)
    assert value == start


@pytest.mark.parametrize("name", SIGMAS)
def test_copies_are_equal_and_hash_alike(name):
    sigma = automorphism(SIGMAS[name][0]())
    for other in automorphism(SIGMAS[name][0]()), pickle.loads(pickle.dumps(sigma)):
        assert other == sigma and hash(other) == hash(sigma)
    assert copy.copy(sigma) == sigma


@pytest.mark.parametrize("name", SIGMAS)
def test_fields_and_elements_survive_their_description(name):
    field = SIGMAS[name][0]().domain()
    kind = kind_of(field)
    assert field_from_dict(kind.to_dict()) is field
    for value in field.zero(), field.one(), nonzero(field) / nonzero(field):
        assert kind.load(kind.dump(value)) == value


@pytest.mark.parametrize("fraction_field", [False, True])
def test_maps_that_differ_only_on_constants_get_different_rings(fraction_field):
    plain = moebius(4, lambda z, b: z + 1, fraction_field)
    moving = moebius(4, lambda z, b: z + 1, fraction_field, lambda b: b**2)
    field = plain.domain()
    b = field(GF(4, "b").gen())
    assert automorphism(plain) != automorphism(moving)
    for given, image in (plain, b), (moving, b**2):
        for ring in skew_polynomial_ring(given), OrePolynomialRing(field, automorphism(given), "x"):
            assert ring.gen() * b == image * ring.gen()


def test_composition_keeps_the_order():
    sigma = automorphism(SIGMAS["moving constants"][0]())
    assert (sigma * sigma).order() == 3 and (sigma * ~sigma).is_identity()


def test_relative_number_field():
    theta = relative_extension().theta()
    assert theta.order() == 4 and pickle.loads(pickle.dumps(theta)) == theta


def test_a_huge_order_is_found_without_iterating():
    assert automorphism(moebius(2**61 - 1, lambda z, b: z + 1)).order() == 2**61 - 1
    field = GF(2**32, "b")
    order = automorphism(moebius(2**32, lambda z, b: b**3 * z)).order()
    assert order == (field.gen() ** 3).multiplicative_order()


@pytest.mark.parametrize(
    "build, error, words",
    [
        (lambda: 3, TypeError, "sigma must be an automorphism"),
        (lambda: lambda c: c, TypeError, "sigma must be an automorphism"),
        (lambda: moebius(0, lambda z, b: z + 1), ValueError, "order is infinite"),
        (lambda: moebius(0, lambda z, b: 2 * z, True), ValueError, "order is infinite"),
        (lambda: moebius(3, lambda z, b: z**2), ValueError, "bijective"),
        (lambda: GF(4).hom(GF(16)), ValueError, "to itself"),
        (lambda: SetMorphism(End(GF(8)), lambda c: c**3), ValueError, "not a root"),
        (lambda: SetMorphism(End(GF(5)), lambda c: 2 * c), ValueError, "sums and products"),
        (lambda: ZZ.hom(ZZ), TypeError, "must be a finite field"),
        (lambda: RealField().hom(RealField()), TypeError, "must be a finite field"),
    ],
)
def test_bad_sigma(build, error, words):
    sigma = build()
    with pytest.raises(error, match=words):
        automorphism(sigma)


def test_elements_are_coerced_and_never_converted():
    kind = kind_of(GF(101**2, "b"))
    assert kind.element("c", GF(101)(3)) == kind.element("c", 3) == kind.element("c", ZZ(3))
    for foreign in GF(101**3, "b").gen(), GF(101**2, "c").gen(), GF(7)(1), 0.5, "b", None, True:
        with pytest.raises(TypeError, match="c must lie in"):
            kind.element("c", foreign)


def test_a_subfield_is_ordinary_input_only_where_sage_fixes_the_embedding():
    large = frobenius(2**8).domain()
    with pytest.raises(TypeError, match="map it into the field"):
        kind_of(large).element("c", GF(16, "c").gen())
    with pytest.raises(TypeError, match="another modulus"):
        kind_of(GF(16, "c", modulus=[1, 1, 1, 1, 1])).element("c", GF(16, "c").gen())
    assert kind_of(large).element("c", large.subfield(4).gen()) == large.gen() ** 17
