"""Every method that Sage gives a linear code works, or says what it needs."""

from itertools import combinations

import pytest
from sage.coding.linear_code import AbstractLinearCode
from sage.combinat.permutation import Permutation
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF

from skewcodes import SkewBCHCode, SkewReedSolomonCode
from tests.examples import code, frobenius

CLASSES = [cls for cls in AbstractLinearCode.__mro__ if cls.__module__.startswith("sage.coding")]
METHODS = sorted({name for cls in CLASSES for name in vars(cls) if not name.startswith("_")})


def swap(C):
    return Permutation([2, 1, *range(3, C.length() + 1)])


def trivial_group(C):
    groups = pytest.importorskip("sage.groups.perm_gps.permgroup")
    return groups.PermutationGroup([[]], domain=range(1, C.length() + 1))


def arguments(name, C):
    word = C.random_element()
    if name == "module_composition_factors":
        return (trivial_group(C),)
    return {
        "assmus_mattson_designs": (1,),
        "binomial_moment": (2,),
        "construction_x": (C, C),
        "encode": ([1] * C.dimension(),),
        "galois_closure": (GF(2),),
        "is_information_set": (range(C.dimension()),),
        "is_permutation_automorphism": (swap(C),),
        "permuted_code": (swap(C),),
        **dict.fromkeys(["decode_to_code", "decode_to_message", "syndrome", "unencode"], (word,)),
        **dict.fromkeys(["punctured", "shortened"], ([0],)),
        **dict.fromkeys(["direct_sum", "juxtapose", "product_code", "u_u_plus_v_code"], (C,)),
        **dict.fromkeys(["is_subcode", "is_permutation_equivalent"], (C,)),
    }.get(name, ())


@pytest.mark.parametrize(
    "name", [m for m in METHODS if not m.startswith(("add_", "construction_x"))]
)
@pytest.mark.parametrize("field", ["finite", "moving constants", "cyclotomic"])
def test_it_works_or_says_what_it_needs(name, field, capsys):
    C = SkewBCHCode(frobenius(4), 4, 2) if field == "finite" else code(field)
    try:
        result = getattr(C, name)(*arguments(name, C))
    except (ValueError, NotImplementedError) as error:
        assert " needs " in str(error)
        assert field != "finite" or "Sage" in str(error) or "prime field" in str(error)
    else:
        assert (result is not None and repr(result)) or capsys.readouterr().out


def test_construction_x():
    C, inner = (SkewReedSolomonCode(frobenius(8), delta) for delta in (2, 3))
    assert C.construction_x(inner, inner).length() == 6


def test_binomial_moments_count_the_words_inside_sets_of_positions():
    C = SkewBCHCode(frobenius(4), 6, 2)
    supports = [set(c.support()) for c in C if c]
    for size in range(7):
        inside = sum(s <= set(chosen) for chosen in combinations(range(6), size) for s in supports)
        assert C.binomial_moment(size) * 3 == inside


def test_the_zeta_function_of_an_mds_code_has_the_size_of_the_field():
    zeta = SkewReedSolomonCode(frobenius(27), 2).zeta_function()
    variable = zeta.parent().gen()
    assert zeta == 1 / ((1 - variable) * (1 - 27 * variable))


def test_the_galois_closure_takes_all_conjugates():
    C = SkewReedSolomonCode(frobenius(32), 5)
    conjugates = matrix([[c ** (2**i) for c in C.gens()[0]] for i in range(5)])
    assert C.galois_closure(GF(2)).dimension() == conjugates.rank() > 2
    with pytest.raises(ValueError, match="F0 must be a subfield"):
        C.galois_closure(GF(4))
