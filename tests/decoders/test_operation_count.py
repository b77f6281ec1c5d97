from benchmarks.operations import operations
from skewcodes import SkewReedSolomonCode
from tests.examples import frobenius, random_error


def test_doubling_the_length_at_most_quadruples_the_field_operations():
    for values in None, [1]:
        counts = []
        for n in 32, 64:
            C = SkewReedSolomonCode(frobenius(2**n), n // 2 + 1)
            counts.append(operations(C, random_error(C.ambient_space(), n // 4, values)))
        assert 3 * counts[0] < counts[1] < 4.1 * counts[0]
