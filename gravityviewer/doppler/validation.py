"""Chooses the damping by how well each pass is predicted from all the others."""

from typing import NamedTuple

import numpy as np

from gravityviewer.base.arrays import Array


class Trial(NamedTuple):
    """One damping. Data and misses are in units of the assumed noise, whose variance ``scale`` corrects."""

    score: float  # twice the negative log likelihood of the passes left out
    damping: float
    scale: float
    spare: Array  # [pass, bin, bin]: the identity less the pass's influence on its own fit
    missed: Array  # [pass, bin]: the data, less what the other passes predict


class Validation:
    """The design [pass, bin, mode] has orthogonal columns, whose squares sum to ``strengths``.

    Leaving a pass out then needs no new fit: its miss is its residual over ``spare``.
    """

    def __init__(self, design: Array, strengths: Array, values: Array, count: int) -> None:
        self._design, self.strengths, self._values, self._count = design, strengths, values, count
        self.along = values.ravel() @ design.reshape(values.size, -1)

    def trial(self, damping: float) -> Trial:
        design, gain = self._design, 1 / (self.strengths + damping)
        residual = self._values - design @ (gain * self.along)
        if design.shape[1] == 1:
            spare = 1 - np.einsum("pbm,pbm,m->pb", design, design, gain)[..., None]
        else:
            spare = np.eye(design.shape[1]) - (design * gain) @ design.mT
        spare += 1e-12 * np.eye(design.shape[1])
        missed = np.linalg.solve(spare, residual[..., None])[..., 0]
        scale = max(float((residual * missed).sum()) / self._count, 1e-30)
        score = self._count * np.log(scale) - np.linalg.slogdet(spare)[1].sum()
        return Trial(float(score), damping, scale, spare, missed)

    def best(self, start: float, least: float) -> Trial:
        """Walks downhill from ``start`` in factors of four, and ends on the parabola through the last three."""
        most = 10 * float(self.strengths.max()) + least
        middle = self.trial(min(max(start, least), most))
        lower, upper = self.trial(middle.damping / 4), self.trial(middle.damping * 4)
        while upper.score < middle.score and upper.damping < most:
            lower, middle, upper = middle, upper, self.trial(upper.damping * 4)
        while lower.score < middle.score and lower.damping > least:
            lower, middle, upper = self.trial(lower.damping / 4), lower, middle
        curve = lower.score + upper.score - 2 * middle.score
        step = float(np.clip((lower.score - upper.score) / (2 * curve), -1, 1)) if curve > 0 else 0.0
        return self.trial(max(middle.damping * 4**step, least)) if abs(step) > 0.1 else middle
