"""Channels and decoders as users write them. Frozen checkpoints name this module."""

from functools import cached_property

from sage.coding.channel import Channel, StaticErrorRateChannel
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.hamming_code import HammingCode
from sage.coding.punctured_code import PuncturedCode
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.rings.finite_rings.finite_field_constructor import GF

HAMMING = HammingCode(GF(2), 3)


class Holding(Channel):
    """Add the first row of what it holds, if that is a matrix."""

    def __init__(self, content):
        super().__init__(HAMMING.ambient_space(), HAMMING.ambient_space())
        self.content = content

    @cached_method
    def error(self):
        return self.content[0] if hasattr(self.content, "nrows") else self.nothing

    @cached_property
    def nothing(self):
        return self.input_space().zero()

    def transmit_unsafe(self, word):
        return word + self.error()


def tall(weight):
    """Return a matrix that Sage prints without its entries."""
    return matrix(GF(2), 20, 7, [1] * weight + [0] * (140 - weight))


def punctured(strategy):
    """Return a code, a channel, a number of trials and a decoder."""
    code = PuncturedCode(GeneralizedReedSolomonCode(GF(11).list()[1:], 4), 3)
    channel = StaticErrorRateChannel(code.ambient_space(), 3)
    return code, channel, 12, code.decoder("OriginalCode", strategy=strategy)
