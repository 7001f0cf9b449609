"""Opens and downloads model files, asks about what they leave open, and keeps the pickers' list."""

import os
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from gravityviewer.formats.models.header import Overrides, UnsettledError
from gravityviewer.gui.controls.model_picker import Listed, bundled_models
from gravityviewer.gui.controls.widgets import show_dialog
from gravityviewer.gui.dialogs.downloads import DownloadDialog
from gravityviewer.gui.dialogs.model import ModelDialog
from gravityviewer.library.catalogue import catalogue
from gravityviewer.library.downloads import Published, download
from gravityviewer.library.opened import Opened, opened_models, remember
from gravityviewer.scene.core.describe import ModelInfo, model_info
from gravityviewer.scene.core.view import ModelRef

if TYPE_CHECKING:
    from gravityviewer.gui.window import MainWindow


class ModelOpener:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._bundled = bundled_models()
        self._set_recent(opened_models())

    def _set_recent(self, recent: tuple[Opened, ...]) -> None:
        self.recent = recent
        own = [Listed(ModelRef(m.path, "", **vars(m.overrides)), m.name, m.body, m.max_degree, m.path) for m in recent]
        self.listed = [*self._bundled, *sorted(own, key=lambda model: (model.name, model.about))]

    def open(self, source: str, then: Callable[[], object] | None = None) -> None:
        """A catalogue id or a path. A file keeps the answers that were given about it before."""
        source = source.lower() if source.lower() in catalogue() else os.path.abspath(source)
        known = next((model.ref for model in self.listed if model.ref.source == source), None)
        self._load(known or ModelRef(source), ask=known is None, then=then)

    def _load(self, ref: ModelRef, *, ask: bool, then: Callable[[], object] | None = None) -> None:
        def loaded(info: ModelInfo) -> None:
            listed = self.add(info)
            self._window.tabs.setCurrentWidget(self._window.explore)
            self._window.explore.choose_model(listed._replace(ref=ref))
            if ask and info.assumed:
                self.ask_about(info)
            if then:
                then()

        def failed(error: BaseException) -> None:
            if isinstance(error, UnsettledError):
                text = f"{error.path.name}: {error.cause}. If it is a gravity model, give its constants."
                self._ask(ModelDialog(ref, error.guess, text, self._window, loaded=False))
            else:
                self._window.report(error)
            if then:
                then()

        self._window.worker.submit("open", lambda: model_info(ref), loaded, failed, label="Opening", patient=True)

    def add(self, info: ModelInfo) -> Listed:
        """Puts a model first among the recent ones."""
        ref = info.ref
        if ref.source not in catalogue():
            entry = Opened(
                ref.source,
                info.name,
                info.body,
                info.max_degree,
                Overrides(ref.body, ref.gm, ref.radius, ref.normalized),
            )
            self._keep((entry, *(other for other in self.recent if other.path != ref.source)))
        return next(model for model in self.listed if model.ref.source == ref.source)

    def forget_all(self) -> None:
        self._keep(())
        self._window.tab.sync()

    def _keep(self, recent: tuple[Opened, ...]) -> None:
        if recent != self.recent:
            self._set_recent(recent)
            self._window.worker.submit("recent", lambda: remember(recent), lambda _: None, self._window.report)

    def ask_about(self, info: ModelInfo) -> None:
        facts = f"{info.name}, to degree {info.max_degree}. Tide system: {info.tide_system.replace('_', '-')}."
        text = "\n\n".join(filter(None, (facts, *info.notes, info.citation[:500])))
        dialog = ModelDialog(info.ref, Overrides(info.body, info.gm, info.radius), text, self._window, loaded=True)
        for widget in (dialog.body, dialog.gm, dialog.radius, dialog.scaling):
            widget.setEnabled(info.ref.source not in catalogue())
        self._ask(dialog)

    def _ask(self, dialog: ModelDialog) -> None:
        show_dialog(dialog, lambda: self._load(dialog.answer(), ask=False))

    def offer_downloads(self) -> None:
        dialog = DownloadDialog(self._window)
        show_dialog(dialog, lambda: self._download(dialog.chosen()))

    def _download(self, model: Published) -> None:
        ref = ModelRef(gm=model.gm, radius=model.radius)
        self._window.worker.submit(
            f"download {model.name}",
            lambda: download(model),
            lambda path: self._load(replace(ref, source=str(path)), ask=True),
            self._window.report,
            label="Downloading",
            patient=True,
        )
