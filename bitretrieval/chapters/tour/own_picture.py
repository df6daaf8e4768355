"""A picture that the reader draws, and RRR bringing it back from its pattern."""

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation
from ...arguments import Integers
from ...page.style import needs_background, new_figure
from ...projections import Magnitudes, project_signs, rrr_step
from ..crystals.frames import registration
from ..crystals.pictures import draw_pixels, draw_spots
from .searches import BETA

SIDE, GIVE_UP = 8, 100_000
_TOP_SPEED_AT = 160  # The frame after which a frame's steps would take too long in a browser.
_CAT = """
    #.#.....
    ###....#
    ###....#
    .#####.#
    .######.
    .#####..
    .#...#..
    ........
"""
CAT: Integers = np.array([-1 if dot == "#" else 1 for dot in "".join(_CAT.split())])


def pixel_places() -> list[tuple[int, int]]:
    return [(column, row) for row in range(SIDE) for column in range(SIDE)]


def steps_by(frame: int) -> int:
    """One step a frame at first, and then more, so that a long run stays watchable."""
    rising = min(frame, _TOP_SPEED_AT)
    return min(frame + rising**2 * (3 * frame - 2 * rising) // 500, GIVE_UP)


class Search:
    """RRR on a problem, as far as it has been asked to go."""

    def __init__(self, problem: ExactProblem, seed: int) -> None:
        self.problem, self.project_a = problem, Magnitudes.of(problem).project
        self.x, self.steps = np.random.default_rng(seed).uniform(-1, 1, problem.shape), 0

    @property
    def solved(self) -> bool:
        return self.problem.accepts(project_signs(self.x))

    def run_to(self, steps: int) -> None:
        while self.steps < steps and not self.solved:
            self.x = rrr_step(self.x, self.project_a, project_signs, BETA)
            self.steps += 1


class OwnPicture:
    """The search gets only the pattern. The picture serves to line up and mark its guess."""

    def __init__(self) -> None:
        self._instance: object = None
        self.finished = False

    def __call__(self, pixels: Integers, seed: int, frame: int) -> Figure:
        picture, instance = pixels.reshape(SIDE, SIDE), (pixels.tolist(), seed)
        if instance != self._instance or steps_by(frame) < self.search.steps:
            self._instance = instance
            self.search: Search = Search(ExactProblem(autocorrelation(picture)), seed)
        search = self.search
        search.run_to(steps_by(frame))
        self.finished = search.solved or search.steps == GIVE_UP

        x = registration(project_signs(search.x), picture, signs=(1, -1))(search.x)
        guess = project_signs(x)
        wrong = np.count_nonzero(guess != picture)
        verdict = f"{'gave up' if self.finished else 'its signs'}: {wrong} wrong"
        if search.solved:
            verdict = "a rival with your pattern!" if wrong else "found it"

        figure, panels = new_figure(2, 2, height=4.8, background=instance)
        (drawn, pattern), (tally, answer) = panels
        draw_pixels(tally, x, f"RRR's tally, step {search.steps:,}")
        draw_pixels(answer, guess, verdict)
        if needs_background(figure):
            draw_pixels(drawn, picture, "your picture")
            edges = np.arange(SIDE - 1) + 0.5
            for lines in drawn.hlines, drawn.vlines:
                lines(edges, -0.5, SIDE - 0.5, color="white", linewidth=0.8)
            draw_spots(pattern, search.problem.power, "its pattern")
        return figure
