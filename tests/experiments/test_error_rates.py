import struct
from fractions import Fraction
from math import comb
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from skewcodes.experiments import Rate, SimulationResult, plot_error_rates


@given(st.integers(1, 150), st.data(), st.sampled_from([0.5, 0.95, 0.999]))
def test_the_ends_leave_the_right_tails(trials, data, confidence):
    count = data.draw(st.integers(0, trials))
    low, high = map(Fraction, Rate(count, trials, confidence).interval)

    def chance(p, counts):
        return float(sum(comb(trials, k) * p**k * (1 - p) ** (trials - k) for k in counts))

    tail = pytest.approx((1 - confidence) / 2)
    assert chance(low, range(count, trials + 1)) == tail if count else low == 0
    assert chance(high, range(count + 1)) == tail if count < trials else high == 1


def test_many_trials():
    # The Poisson limits for three events, and the normal approximation.
    assert Rate(3, 10**9).interval == pytest.approx((0.618672e-9, 8.767273e-9), rel=1e-4, abs=0)
    low, high = Rate(5 * 10**7, 10**8).interval
    assert (0.5 - low, high - 0.5) == pytest.approx((9.8e-5, 9.8e-5), rel=1e-3)


def result(label, noise, errors, name="errors per word"):
    return SimulationResult(label, noise, name, 100, *(Rate(c, 100) for c in (errors, errors, 0)))


def test_the_plot_shows_the_rates():
    pytest.importorskip("matplotlib")
    runs = [result("A", 3, 40), result("B", 2, 20), result("A", 2, 10), result("A", 1, 0)]
    (ax,) = plot_error_rates(runs).axes
    curves = {line.get_label(): line.get_xydata().tolist() for line in ax.lines}
    assert curves["A"] == [[2, 0.1], [3, 0.4]] and curves["B"] == [[2, 0.2]]
    assert [[1, Rate(0, 100).interval[1]]] in [line.get_xydata().tolist() for line in ax.lines]
    assert (ax.get_xlabel(), ax.get_yscale()) == ("errors per word", "log")
    (ax,) = plot_error_rates({"mine": runs[:2]}, rate="failure", x=[7, 8]).axes
    assert ax.lines[0].get_xydata().tolist() == [[7, 0.4], [8, 0.2]]


def test_curves_that_coincide_are_all_drawn_differently():
    pytest.importorskip("matplotlib")
    (ax,) = plot_error_rates([result(label, x, 9) for label in "ABCD" for x in (1, 2)]).axes
    lines = [line for line in ax.lines if line.get_label() in set("ABCD")]
    assert len({line.get_marker() for line in lines}) == 4
    assert len({line.get_linestyle() for line in lines}) == 4
    assert {line.get_fillstyle() for line in lines} == {"none"}


@pytest.mark.parametrize(
    "arguments, message",
    [
        (([],), "at least one result"),
        (([0.5],), "runs must be a list of results"),
        (([result("A", 1, 1)], "bit"), "rate must be one of"),
        (([result("A", 1, 1), result("A", 1, 2)],), "pass a dictionary"),
        (([result("A", None, 1, "")],), "give the positions"),
        (([result("A", 1, 1), result("A", 1, 1, "other")],), "give the positions"),
        (([result("A", 1, 1)], "failure", [1, 2]), "one position for each run"),
    ],
)
def test_bad_plots(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        plot_error_rates(*arguments)


@pytest.fixture
def picture():
    pytest.importorskip("matplotlib")
    return plot_error_rates([result("A", 1, 9)])


def test_a_picture_saves_like_those_of_sage(picture, tmp_path):
    picture.save(tmp_path / "a.pdf")
    picture.save(str(tmp_path / "a.png"), figsize=(3, 2), dpi=50)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert struct.unpack(">II", (tmp_path / "a.png").read_bytes()[16:24]) == (150, 100)
    assert picture.get_size_inches().tolist() == [6.4, 4.2]
    with pytest.raises(ValueError, match=r"filename must end in one of .*\.png"):
        picture.save(tmp_path / "a")


def test_a_picture_shows_in_a_script_and_in_a_notebook(picture, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr("shutil.which", lambda name: None)
    picture.show()
    (file,) = tmp_path.glob("*.png")
    assert str(file) in capsys.readouterr().out and file.read_bytes().startswith(b"\x89PNG")
    shown = []
    monkeypatch.setattr("IPython.get_ipython", lambda: SimpleNamespace(kernel=None))
    monkeypatch.setattr("IPython.display.display_png", lambda data, raw: shown.append(data))
    picture.show()
    assert shown == [file.read_bytes()]
