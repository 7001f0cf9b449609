"""Undo and redo, as a list of views with a cursor."""

from typing import Generic, TypeVar

T = TypeVar("T")
_MOST = 500


class History(Generic[T]):
    def __init__(self, first: T) -> None:
        self._views, self._index = [first], 0

    @property
    def current(self) -> T:
        return self._views[self._index]

    @property
    def can_undo(self) -> bool:
        return self._index > 0

    @property
    def can_redo(self) -> bool:
        return self._index < len(self._views) - 1

    def record(self, view: T, *, merge: bool = False) -> None:
        """With ``merge``, the view replaces the latest step, so that a whole drag is one step."""
        kept = self._views[: self._index + (not merge or self._index == 0)][-_MOST:]
        self._views = kept if kept[-1] == view else [*kept, view]
        self._index = len(self._views) - 1

    def move(self, steps: int) -> T:
        self._index = min(max(self._index + steps, 0), len(self._views) - 1)
        return self.current

    def abandon(self, good: T) -> None:
        """Forget the current view, which failed, and stand on the last one that worked."""
        failed = self.current
        earlier = [view for view in self._views[: self._index] if view != failed]
        later = [view for view in self._views[self._index + 1 :] if view != failed]
        if good in later[:1]:
            self._views, self._index = earlier + later, len(earlier)
            return
        if good in earlier:
            earlier = earlier[: len(earlier) - 1 - earlier[::-1].index(good)]
        self._views, self._index = [*earlier, good, *later], len(earlier)
