import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval import paper
from bitretrieval.chapters import facets

CLAIMS = {
    claim.id: claim
    for claim in [facets.codimension.F1, facets.codimension.F2, facets.clustering.F3]
}


def by_hand(y):
    """The nearest vector with the autocorrelation (N, −1, …, −1)."""
    n, y_hat = len(y), np.fft.fft(y)
    return np.fft.ifft(np.sqrt([1] + [n + 1] * (n - 1)) * y_hat / abs(y_hat)).real


@pytest.fixture(scope="module")
def facet():
    return facets.flow_limit.find_facet()


@given(st.floats(0, 0.5), st.floats(0.001, 0.03))
def test_the_weight_of_a_known_peak_on_a_flat_background(weight, beta):
    pinned = round(weight * 20_000)
    x = np.concatenate([np.linspace(-beta, beta, pinned), np.linspace(-1, 1, 20_000 - pinned)])
    assert facets.peak_weight(x, beta) == pytest.approx(weight, abs=1e-3)


def test_the_share_of_pinned_components_falls_with_n_by_either_count():
    shares = facets.codimension.RECOUNT.stored().groupby("n").mean()
    assert list(shares.weight) == pytest.approx(list(shares.changing), abs=0.01)
    assert (shares.diff().dropna() < -0.005).all(axis=None)


def test_cluster_size_is_the_root_mean_square_distance_from_the_mean():
    signs, indices = br.random_signs(13, seed=4).astype(float), [1, 5, 6, 9]
    points = []
    for corner in itertools.product((2, -2), repeat=4):
        y = signs.copy()
        y[indices] = corner
        points.append(by_hand(y))
    expected = np.sqrt(np.mean([np.sum((p - np.mean(points, axis=0)) ** 2) for p in points]))
    assert facets.clustering.cluster_size(
        facets.flow_limit.flat_torus(13), signs, indices
    ) == pytest.approx(expected)


def test_the_flow_field_is_that_of_rrr(facet):
    x = facet.point.copy()
    assert np.flatnonzero(x == 0).tolist() == facet.pair.tolist()
    x[facet.pair] = offset = np.array([0.03, -0.02])
    expected = by_hand(2 * np.sign(x) - x) - np.sign(x)
    assert facet.velocity(offset) == pytest.approx(expected[facet.pair])


@pytest.mark.parametrize("beta", [0.002, 0.02])
def test_the_facet_attracts_to_within_a_step(facet, beta):
    starts = 0.03 * np.array(list(itertools.product((1, -1), repeat=2)))
    assert np.abs(facet.paths(starts, beta, duration=2)[-20:]).max() < 2 * beta


@pytest.mark.parametrize(("share", "verdict"), [(0.15, "agrees"), (0.11, "differs")])
def test_the_verdict_on_the_codimension_follows_the_data(share, verdict):
    n = np.repeat([21, 41, 81, 165], 12)
    weight = np.random.default_rng(0).normal(share, 0.005, len(n))
    table = pd.DataFrame({"n": n, "beta": 0.01, "weight": weight})
    assert CLAIMS["F2"].judge({"codimension": table}).verdict == verdict


def test_clusters_in_the_wrong_order_would_be_noticed():
    table = facets.clustering.FIGURE_13("quick")
    assert CLAIMS["F3"].judge({"figure-13": table}).verdict == "agrees"
    swapped = table.rename(columns={"rrr": "random", "random": "rrr"})
    assert CLAIMS["F3"].judge({"figure-13": swapped}).verdict == "differs"


def test_the_stored_histogram_holds_nearly_all_components():
    whole = facets.codimension.FIGURE_11.stored().query("view == 'whole'")
    mass = (whole.density * (whole.high - whole.low)).groupby(whole.beta).sum()
    assert mass.tolist() == pytest.approx([1, 1, 1], abs=0.005)


def test_a_line_through_short_lengths_predicts_long_ones_and_a_power_does_not():
    short, far = facets.CODIMENSION.stored(), facets.LONG_CODIMENSION.stored()
    for n, rows in far[far.beta == 0.01].groupby("n"):
        measured = n * rows.weight.mean()
        assert facets.codimension_line(short)(n) == pytest.approx(measured, rel=0.04)
        assert 2 ** facets.codimension_power(short)(np.log2(n)) < 0.93 * measured


@given(st.floats(0.3, 1.6), st.floats(-1.5, 1.5), st.sampled_from([0, 1]))
def test_with_two_signs_a_wall_is_sticky_where_p_a_lies_between_the_signs(radius, place, k):
    reach = 2 * radius / np.hypot(2, 2 - abs(place))  # Of p_A, across the wall.
    assume(abs(reach - 1) > 1e-6)
    assert facets.two_signs.is_sticky(place * np.eye(2)[1 - k], k, radius) == (reach < 1)


def test_with_two_signs_the_path_slides_along_one_wall_to_the_other():
    plane, history = facets.StickyWalls()(-1.5, -0.4, beta=0.02, radius=0.7).axes
    x1, x2 = (line.get_ydata() for line in history.lines[1:])
    caught = np.argmax(x2 > 0)
    assert x1[caught] < -0.5
    assert abs(x2[caught:]).max() < 0.02
    assert abs(x1[-20:]).max() < 0.02
    assert np.array_equal(plane.lines[-2].get_xydata().T, [x1, x2])


@pytest.mark.parametrize("n", [21, 165])
def test_the_drawn_stretch_has_a_spike_only_at_a_small_step(n):
    def spike(beta):
        shares = facets.draw_pinning(beta, n, seed=1).axes[1].patches[0].get_data().values
        return shares[30] / shares[[27, 28, 32, 33]].mean()

    assert spike(0.01) > 3 > 1.7 > spike(0.4)


@pytest.mark.parametrize(
    "lags", [[41] + [-1] * 40, br.autocorrelation(br.random_signs(96, seed=5))]
)
def test_rrr_s_guesses_are_nearer_to_the_torus_than_stalled_ones_and_those_than_random_ones(lags):
    radii = paper.torus_radii(lags)
    blind = np.random.default_rng(0).choice([-1, 1], (30, len(lags)))
    *_, stalled = paper.alternating_path(blind, lambda x: paper.project_torus(x, radii))
    rrr = np.sign(next(paper.flow(lags, 0.05, 30, settle=30, seed=1)))
    misfits = [abs(np.fft.rfft(each, norm="ortho")) - radii for each in (rrr, stalled, blind)]
    near, middling, far = np.linalg.norm(misfits, axis=-1).mean(axis=-1)
    assert 1.15 * near < middling < far / 1.15
