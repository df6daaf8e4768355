"""A run of RRR that the reader starts, watches and steers."""

from collections import deque

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, NoisyProblem, add_noise, autocorrelation, random_signs
from ...page.style import GAP, GREY, INK, MEASURED, MINUS, PLUS, SOLUTION, WRONG, new_figure
from ...projections import Magnitudes, project_signs, rrr_step
from .stripes import Stripes

WINDOW = 150  # The steps in view.
LINGER = 45  # A run goes on for this long after it is solved, to show the gap close.
GIVE_UP = 100_000


class SteeredRun:
    """RRR on a random instance, with a step size that may change as it goes.

    Attributes:
        recent: The iterate, the gap and the step size of each step in view.
    """

    def __init__(self, n: int, delta: float, noisy: bool, seed: int) -> None:
        rng = np.random.default_rng(seed)
        lags, self.x = autocorrelation(random_signs(n, delta, rng)), rng.uniform(-1, 1, n)
        self.problem = NoisyProblem(add_noise(lags, rng)) if noisy else ExactProblem(lags)
        self.torus = Magnitudes.of(self.problem)
        self.steps, self.solved_at = 0, 0 if self.at_solution else None
        self.recent: deque[tuple[np.ndarray, float, float]] = deque(maxlen=WINDOW)

    @property
    def at_solution(self) -> bool:
        return self.problem.accepts(project_signs(self.x))

    @property
    def finished(self) -> bool:
        return self.steps >= (GIVE_UP if self.solved_at is None else self.solved_at + LINGER)

    def advance(self, steps: int, beta: float) -> None:
        for _ in range(steps):
            if self.finished:
                break
            before, self.x = self.x, rrr_step(self.x, self.torus.project, project_signs, beta)
            self.steps += 1
            self.recent.append((self.x, float(np.linalg.norm(self.x - before)) / beta, beta))
            if self.solved_at is None and self.at_solution:
                self.solved_at = self.steps


class Bench:
    """The iterate and the gap, now and lately. Each tick of the clock adds `speed` steps."""

    def __init__(self) -> None:
        ratios = {"width_ratios": [7, 2], "height_ratios": [8, 4, 2]}
        self.figure, ((past, now), (gap, lags), (betas, spare)) = new_figure(3, 2, 4.2, **ratios)
        lags.set_subplotspec(spare.get_gridspec()[1:, 1])
        spare.remove()
        past.set(xlim=(-WINDOW, 0), xticks=[], yticks=[], ylabel="entries of x")
        past.spines[:].set_visible(False)
        gap.set(xlim=(-WINDOW, 0), xticks=[], ylim=(0, 1), yticks=[0, 0.5], ylabel="gap ÷ √N")
        betas.set(xlim=(-WINDOW, 0), ylim=(0, 1.5), yticks=[0, 1], xlabel="steps ago", ylabel="β")
        betas.set_xticks(range(-WINDOW, 1, 50), map(str, range(WINDOW, -1, -50)))
        now.set(xlim=(-1.6, 1.6), xticks=[], title="x now")
        lags.set(xlim=(-20, 20), xticks=[-12, 0, 12], xlabel="lag errors")
        for axes in now, lags:
            axes.set(ylim=(0, 1), yticks=[])
            axes.spines["left"].set(position="zero", color=GREY)
        self.figure.align_ylabels([past, gap, betas])

        self._past = Stripes(WINDOW)
        past.add_artist(self._past)
        self._past.set_animated(True)
        self._bars = [now.plot([], [], c, solid_capstyle="butt")[0] for c in (PLUS, MINUS)]
        self._errors = [lags.plot([], [], "o", color=c, ms=3.5)[0] for c in (SOLUTION, WRONG)]
        (self._gaps,) = gap.plot([], [], color=GAP)
        (self._betas,) = betas.plot([], [], "o-", color=MEASURED, markevery=[-1], clip_on=False)
        self._marks = [axes.axvline(0, color=SOLUTION, linewidth=2) for axes in (past, gap)]
        # Text that was drawn before is nearly free, so the count of steps stands apart.
        self._title = past.set_title("Lags", animated=True)
        self._count = past.set_title("step 0", loc="right", color=GREY, animated=True)
        self._hint = past.text(-WINDOW / 2, 0.5, "Press Play", ha="center", animated=True)
        for line in *self._bars, *self._errors, self._gaps, self._betas, *self._marks:
            line.set(animated=True, in_layout=False)
        self._instance: object = None
        self._frame = 0

    @property
    def finished(self) -> bool:
        return self._instance is not None and self.run.finished

    def __call__(
        self, beta: float, n: int, delta: float, data: str, seed: int, frame: int, speed: int = 1
    ) -> Figure:
        instance = n, delta, data == "noisy", seed
        if instance != self._instance or frame < self._frame:
            self.run, self._instance, self._frame = SteeredRun(*instance), instance, 0
        self.run.advance((frame - self._frame) * speed, beta)
        self._frame = frame
        self._show_past(beta)
        self._show_present()
        return self.figure

    def _show_past(self, beta: float) -> None:
        run, ago = self.run, np.arange(-len(self.run.recent), 0) + 1
        iterates, gaps, betas = zip(*run.recent, strict=True) if run.recent else ((), (), ())
        self._past.set_iterates(np.reshape(iterates, (-1, len(run.x))), WINDOW - len(ago))
        self._hint.set_visible(not run.steps)
        self._gaps.set_data(ago, np.divide(gaps, np.sqrt(len(run.x))))
        self._betas.set_data([*ago, 0], [*betas, beta])
        for mark in self._marks:
            mark.set_visible(run.solved_at is not None)
            mark.set_xdata([(run.solved_at or 0) - run.steps] * 2)

    def _show_present(self) -> None:
        run, n = self.run, len(self.run.x)
        heights = (np.arange(n) + 0.5) / n
        strokes = np.stack([np.outer(run.x, [0, 1, np.nan]), np.outer(heights, [1, 1, 1])])
        for bars, side in zip(self._bars, (run.x >= 0, run.x < 0), strict=True):
            bars.set_data(strokes[:, side].reshape(2, -1))
            bars.set_linewidth(105 / n)

        errors = (autocorrelation(project_signs(run.x)) - run.problem.lags)[1 : n // 2 + 1]
        fits = np.abs(errors) == run.problem.lag_error
        for dots, kind in zip(self._errors, (fits, ~fits), strict=True):
            dots.set_data(errors[kind].clip(-19, 19), heights[1::2][kind])

        title = f"{fits.sum()} of {len(fits)} lags fit{'; giving up' * run.finished}"
        if run.solved_at is not None:
            title = f"Solved at {run.solved_at:,}{'' if fits.all() else ', then lost'}"
        self._title.set_text(title)
        self._title.set_color(INK if run.solved_at is None else SOLUTION)
        self._count.set_text(f"step {run.steps:,}")
