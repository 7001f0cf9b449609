"""Lets the user choose tables, and asks about their columns where those are unclear."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from gravityviewer.formats.tables.columns import Role
from gravityviewer.formats.tables.reader import Preview, preview_table
from gravityviewer.gui.controls.widgets import show_dialog
from gravityviewer.gui.dialogs.columns import ColumnDialog
from gravityviewer.scene.core.view import TableRef

if TYPE_CHECKING:
    from gravityviewer.gui.window import MainWindow

Columns = tuple[Sequence[Role], Sequence[Role]]  # required and optional
Receiver = Callable[[tuple[TableRef, ...]], object]


def choose_tables(window: "MainWindow", columns: Columns, several: bool, receive: Receiver) -> None:
    if paths := window.files.ask_to_read(
        "Open a table", "Tables (*.csv *.tsv *.txt *.dat *.xyz *.gz *.zip)", several=several
    ):
        open_tables(window, paths, columns, receive)


def open_tables(
    window: "MainWindow", paths: Sequence[Path], columns: Columns, receive: Receiver, done: tuple[TableRef, ...] = ()
) -> None:
    """Looks at each file in turn on the worker. Cancelling any question leaves everything as it was."""
    if not paths:
        receive(done)
        return

    def carry_on(ref: TableRef) -> None:
        open_tables(window, paths[1:], columns, receive, (*done, ref))

    def seen(preview: Preview) -> None:
        if not preview.problem:
            carry_on(TableRef(str(paths[0])))
            return
        dialog = ColumnDialog(preview, window)
        show_dialog(dialog, lambda: carry_on(TableRef(str(paths[0]), dialog.assignments())))

    window.worker.submit("table", lambda: preview_table(paths[0], *columns), seen, window.report, label="Reading")
