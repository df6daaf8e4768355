"""The tour: its pictures show what its sentences say."""

import numpy as np

from bitretrieval import canonical, random_signs
from bitretrieval.chapters import tour
from bitretrieval.chapters.tour import molecule, own_picture, searches
from bitretrieval.projections import project_signs


def test_the_waves_add_up_to_the_molecule_only_with_their_own_phases():
    known, lost = (molecule.waves(80, scrambled).sum(axis=0) for scrambled in (False, True))
    assert np.allclose(abs(np.fft.fft2(known)), abs(np.fft.fft2(lost)))
    likeness = np.corrcoef([molecule.molecule().ravel(), known.ravel(), lost.ravel()])[0]
    assert likeness[1] > 0.95 > 0.3 > abs(likeness[2])


def test_taking_turns_stalls_within_the_slider_and_rrr_goes_on_to_the_duck():
    for seed in range(20):
        assert np.array_equal(searches.after_turns(5, seed), searches.after_turns(6, seed))
    signs = project_signs(tour.escape().iterates)
    assert np.array_equal(signs[0], searches.after_turns(5))
    assert np.array_equal(signs[0], signs[3])
    assert not np.array_equal(canonical(signs[0]), canonical(tour.DUCK))
    assert np.array_equal(canonical(signs[-1]), canonical(tour.DUCK))


def test_a_frame_of_the_readers_picture_does_not_depend_on_the_frames_before_it():
    played, linked = tour.OwnPicture(), tour.OwnPicture()
    for pixels, frame in (random_signs(64, seed=0), 9), (tour.CAT, 40), (tour.CAT, 7):
        played(pixels, 0, frame)
    for draw in played, linked:
        draw(tour.CAT, 0, 20)
    assert np.array_equal(played.search.x, linked.search.x)
    assert not played.finished
    assert played(tour.CAT, 0, 60).axes[3].get_title("left") == "found it"
    assert played.finished


def test_a_blank_picture_is_found_and_every_search_ends():
    draw = tour.OwnPicture()
    assert draw(np.ones(64, dtype=int), 0, 30).axes[3].get_title("left") == "found it"
    steps = [own_picture.steps_by(frame) for frame in range(1000)]
    assert steps[:4] == [0, 1, 2, 3]
    assert (sorted(steps), steps[-1]) == (steps, tour.GIVE_UP)
