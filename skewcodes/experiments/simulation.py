r"""
Error rates by simulation

Each trial sends a random codeword through a channel and decodes what arrives. Sage's random state
is seeded anew for each trial, from the seed of the run and the number of the trial, so the counts
do not depend on who runs which trial.

EXAMPLES:

A perfect code never fails, and miscorrects whenever there are too many errors::

    sage: from skewcodes import simulate
    sage: C = codes.HammingCode(GF(2), 3)
    sage: simulate(C, channels.StaticErrorRateChannel(C.ambient_space(), 2), 100)
    Simulation of [7, 4] code over GF(2), Syndrome decoder, errors per word 2
      word error rate:    1 (100 of 100; 95% interval 0.964 to 1)
      failure rate:       0 (0 of 100; 95% interval 0 to 0.0362)
      miscorrection rate: 1 (100 of 100; 95% interval 0.964 to 1)
"""

from __future__ import annotations

from concurrent.futures import Executor
from functools import cached_property
from itertools import product

from sage.coding.channel import Channel, ErrorErasureChannel
from sage.coding.decoder import Decoder, DecodingError
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.misc.randstate import seed as sage_seed
from sage.misc.randstate import set_random_seed

from skewcodes._checks import brief
from skewcodes._types import Field, Json, Matrix
from skewcodes.experiments._identity import code_identity, former_identities, identity, was_hidden
from skewcodes.experiments.error_rates import Rate, SimulationResult
from skewcodes.experiments.running._runner import Job, run
from skewcodes.experiments.running.checkpoints import FilePath
from skewcodes.fields.kinds import kind_of
from skewcodes.metrics.rank import RankErrorChannel


def simulate(
    code: AbstractLinearCodeNoMetric,
    channel: Channel,
    trials: int,
    decoder: Decoder | str | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    checkpoint: FilePath | None = None,
    confidence: float = 0.95,
    progress: bool | None = None,
) -> SimulationResult:
    r"""
    Return the word error, failure and miscorrection rates of a code over a channel.

    INPUT:

    - ``code`` -- any Sage linear code
    - ``channel`` -- any Sage channel whose input space is the ambient space of the code; it must
      take its random numbers from Sage for ``seed`` to have effect
    - ``trials`` -- the number of words to send
    - ``decoder`` -- a decoder of the code, or its name; by default that of ``code.decoder()``, or
      ``"ErrorErasure"`` for a channel with erasures. A list decoder fails unless its list has
      exactly one word.
    - ``seed`` -- an integer, the only source of randomness: ``set_random_seed`` has no effect, and
      the same call gives the same counts. Sage's own random state is left as it was.
    - ``executor`` -- a ``concurrent.futures.Executor`` to share the trials among workers
    - ``checkpoint`` -- path of a file that records finished work; the same call resumes from it,
      and one with more ``trials`` continues it
    - ``confidence`` -- the level of the intervals
    - ``progress`` -- whether to show a progress bar; by default, in interactive sessions

    OUTPUT: a :class:`~skewcodes.SimulationResult`

    EXAMPLES::

        sage: from skewcodes import simulate
        sage: C = codes.GeneralizedReedSolomonCode(GF(11).list()[1:], 4)
        sage: channel = channels.QarySymmetricChannel(C.ambient_space(), 0.3)
        sage: result = simulate(C, channel, 300, decoder="Gao", confidence=0.9999)
        sage: low, high = result.word_error.interval
        sage: low < 1 - channel.probability_of_at_most_t_errors(3) < high
        True

    With erasures::

        sage: channel = channels.ErrorErasureChannel(C.ambient_space(), 1, 4)
        sage: simulate(C, channel, 20).word_error
        0 (0 of 20; 95% interval 0 to 0.168)
    """
    if not isinstance(code, AbstractLinearCodeNoMetric):
        raise TypeError(f"code must be a Sage linear code, not {brief(code)}")
    if not isinstance(channel, Channel):
        raise TypeError(
            "channel must be a Sage channel, such as "
            f"channels.QarySymmetricChannel(code.ambient_space(), 0.1), not {brief(channel)}"
        )
    if channel.input_space() != code.ambient_space():
        raise ValueError(
            f"channel must be built on code.ambient_space(), the {brief(code.ambient_space())}, "
            f"not on the {brief(channel.input_space())}"
        )
    Rate(0, trials, confidence)  # refuses bad values before the work, not after it
    with sage_seed(0):
        job = _Simulation(code, channel, _decoder(code, channel, decoder), trials, seed)
        failures, miscorrections = run(job, "simulate", executor, checkpoint, progress)
    counts = failures + miscorrections, failures, miscorrections
    rates = (Rate(count, job.trials, confidence) for count in counts)
    return SimulationResult(_label(code, job.decoder), *_noise(channel), job.trials, *rates)


def _decoder(
    code: AbstractLinearCodeNoMetric, channel: Channel, given: Decoder | str | None
) -> Decoder:
    decoder: Decoder = given
    names = sorted(code.decoders_available())
    if decoder is None and isinstance(channel, ErrorErasureChannel) and "ErrorErasure" in names:
        decoder = "ErrorErasure"
    if decoder is None or isinstance(decoder, str):
        if decoder is not None and decoder not in names:
            raise ValueError(f"decoder must be one of {', '.join(names)}, not {decoder!r}")
        decoder = code.decoder(decoder)
    elif not isinstance(decoder, Decoder):
        raise TypeError(f"decoder must be a Sage decoder or its name, not {brief(decoder)}")
    # Not ==, under which different BCH codes of Sage are equal.
    elif decoder.code() is not code and _row_space(decoder.code()) != _row_space(code):
        raise ValueError("decoder belongs to another code; take it from code.decoder(name)")
    if decoder.input_space() != channel.output_space():
        raise ValueError(
            f"decoder, the {brief(decoder)}, cannot read the output of channel, the "
            f"{brief(channel)}; erasures need an error-erasure decoder, and other channels do not"
        )
    return decoder


def _row_space(code: AbstractLinearCodeNoMetric) -> tuple[Field, Matrix]:
    return code.base_field(), code.generator_matrix().echelon_form()


class _Simulation(Job[list[int], None]):
    """A result is the pair of the numbers of failures and of miscorrections."""

    independent = True

    def __init__(
        self,
        code: AbstractLinearCodeNoMetric,
        channel: Channel,
        decoder: Decoder,
        trials: int,
        seed: int,
    ) -> None:
        super().__init__(trials, seed)
        self.code, self.channel, self.decoder = code, channel, decoder

    def description(self) -> Json:
        description = self._described(
            identity("channel", self.channel), identity("decoder", self.decoder)
        )
        if self.code.generator_matrix() != self.decoder.code().generator_matrix():
            description["sender"] = code_identity(self.code)
        return description

    def former_descriptions(self) -> list[Json]:
        pairs = product(former_identities(self.channel), former_identities(self.decoder))
        return [self._described(*pair) for pair in pairs]

    def former_doubt(self) -> str:
        names = [name for name in ("channel", "decoder") if was_hidden(getattr(self, name))]
        return " or ".join(f"all that its {name} holds" for name in names)

    def _described(self, channel: str, decoder: str) -> Json:
        code = code_identity(self.decoder.code())
        return {"kind": "simulate", "code": code, "channel": channel, "decoder": decoder}

    def merge(self, *results: list[int]) -> list[int]:
        return [sum(result[i] for result in results) for i in range(2)]

    def status(self, known: list[int]) -> str:
        return f"{sum(known)} word errors"

    def trial(self, number: int, hint: None) -> list[int]:
        give_ups = self._give_ups
        set_random_seed(self.random_bits(128, number))
        sent = self.code.random_element()
        # A copy, in case the channel works in place.
        received = self.channel.transmit_unsafe(sent.__copy__())
        try:
            decoded = self.decoder.decode_to_code(received)
        except give_ups:
            return [1, 0]
        if isinstance(decoded, list):
            if len(decoded) != 1:
                return [1, 0]
            decoded = decoded[0]
        return [0, int(decoded != sent)]

    @cached_property
    def _give_ups(self) -> tuple[type[Exception], ...]:
        """The exceptions by which the decoder gives up. Any other is a bug, and stops the run."""
        # Caches that draw random numbers as they fill must do so before the first trial.
        word = self.code.random_element()
        self.channel.transmit_unsafe(word.__copy__())
        if not type(self.decoder).__module__.startswith("sage."):
            return (DecodingError,)
        # Sage's Gao and BCH decoders leak other exceptions past their radius. One that cannot
        # even decode a codeword is broken, though, and must not pass for failing.
        if self.decoder.input_space() == self.code.ambient_space():
            self.decoder.decode_to_code(word)
        return DecodingError, ValueError, ZeroDivisionError


def _label(code: AbstractLinearCodeNoMetric, decoder: Decoder) -> str:
    classes = code.decoders_available(classes=True)
    names = [name for name in sorted(classes) if classes[name] is type(decoder)]
    name = f"{names[0]} decoder" if names else type(decoder).__name__
    field = kind_of(code.base_field()).short_name()
    return f"[{code.length()}, {code.dimension()}] code over {field}, {name}"


def _noise(channel: Channel) -> tuple[float | None, str]:
    if hasattr(channel, "error_probability"):
        return float(channel.error_probability()), "symbol error probability"
    if isinstance(channel, RankErrorChannel):
        return float(channel._rank), "rank of the error"
    if hasattr(channel, "number_erasures"):
        total = 2 * _mean(channel.number_errors()) + _mean(channel.number_erasures())
        return total, "2 * errors + erasures"
    if hasattr(channel, "number_errors"):
        return _mean(channel.number_errors()), "errors per word"
    return None, ""


def _mean(bounds: tuple[int, int] | int) -> float:
    return float(sum(bounds)) / 2 if isinstance(bounds, (tuple, list)) else float(bounds)
