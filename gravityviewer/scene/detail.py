"""How many pixels a gesture's previews get: fewer on a machine that cannot draw sixty a second."""

from typing import NamedTuple

PREVIEW_PIXELS = 280_000
CLOSE_UP = 0.5  # of them, for a map that fills the pane
_SLOW, _QUICK = 0.0135, 0.008  # seconds to compose a frame
_PATIENCE = 3  # frames, since the first at a new size is always slow


class Detail(NamedTuple):
    share: float  # of PREVIEW_PIXELS
    least: float
    run: int = 0  # of slow frames, or if negative of quick ones

    def after(self, seconds: float) -> "Detail":
        """For the frame that follows one that took so long."""
        run = max(self.run, 0) + 1 if seconds > _SLOW else min(self.run, 0) - 1 if seconds < _QUICK else 0
        if abs(run) < _PATIENCE:
            return self._replace(run=run)
        return Detail(min(max(self.share * (0.7 if run > 0 else 1.2), self.least), 1.0), self.least)


MOVING, STILL = Detail(CLOSE_UP, 0.3), Detail(1.0, 0.5)  # as a gesture starts, by what its camera does
