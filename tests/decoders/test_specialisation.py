"""Over F(z), an unlucky place must cost time and never the right answer."""

from itertools import count

import pytest
from sage.matrix.constructor import matrix

from skewcodes import DecodingError, SkewBCHCode, SkewReedSolomonCode
from skewcodes.fields._maps import Automorphism
from skewcodes.fields.kinds import kind_of
from tests.examples import code, moebius, nonzero


def vanishing_at(decoder, number):
    """Return a polynomial in z that is zero at one of the decoder's places."""
    z, (_, reduce) = decoder.code().base_field().gen(), decoder._reduction(number)
    point = reduce(decoder._embedding(z))
    for degree in count(1):
        relations = matrix([(point**i)._vector_() for i in range(degree + 1)]).left_kernel()
        if relations.dimension():
            return sum(c * z**i for i, c in enumerate(relations.basis()[0]))


@pytest.mark.parametrize("places", [[0], [0, 1]])
@pytest.mark.parametrize("exponent", [1, -1])
def test_zeros_and_poles_at_the_places(places, exponent):
    C = SkewReedSolomonCode(moebius(5, lambda z, b: z + 1), 5)
    decoder, space, value = C.decoder(), C.ambient_space(), 1
    for number in places:
        value *= vanishing_at(decoder, number) ** exponent
    c = C.random_element()
    assert decoder.decode_to_code(c + space([0, value, 0, 1, 0])) == c
    assert decoder.decode_to_code(value * c + space([0, 1, 0, 0, 0])) == value * c
    with pytest.raises(DecodingError):
        decoder.decode_to_code(c + space([value, value * C.base_field().gen(), 0, 1, 0]))


@pytest.mark.parametrize(
    "name", ["function field", "fraction field", "moving constants", "ramified"]
)
def test_the_place_respects_theta(name):
    theta = code(name).extension().tower.theta.working
    (field, images), reduce = theta.kind.equivariant_specialisation(theta, 0)
    reduced = Automorphism(kind_of(field), images)
    u, v = nonzero(theta.field), nonzero(theta.field)
    assert reduced.order == theta.order
    assert reduce(theta(u)) == reduced(reduce(u)) and reduce(u * v + v) == reduce(u + 1) * reduce(v)


def test_a_large_prime_field_of_constants():
    C = SkewBCHCode(moebius(2**31 - 1, lambda z, b: 1 / (1 - z)), 6, 3)
    c = C.random_element()
    assert C.decode_to_code(c + C.ambient_space().gen(2)) == c
