"""Lets the user choose tables, and asks about their columns where those are unclear."""

from collections.abc import Callable, Sequence
from pathlib import Path

from gravityviewer.formats.tables.columns import Columns
from gravityviewer.formats.tables.reader import Preview, preview_table
from gravityviewer.gui.controls.widgets import show_dialog
from gravityviewer.gui.dialogs.columns import ColumnDialog
from gravityviewer.gui.dialogs.files import ask_to_read
from gravityviewer.gui.work.workspace import Workspace
from gravityviewer.scene.core.view import TableRef

Receiver = Callable[[tuple[TableRef, ...]], object]


def choose_tables(space: Workspace, columns: Columns, several: bool, receive: Receiver) -> None:
    if paths := ask_to_read(
        space, "Open a table", "Tables (*.csv *.tsv *.txt *.dat *.xyz *.gz *.zip)", several=several
    ):
        open_tables(space, paths, columns, receive)


def open_tables(
    space: Workspace, paths: Sequence[Path], columns: Columns, receive: Receiver, done: tuple[TableRef, ...] = ()
) -> None:
    """Looks at each file in turn on the worker. Cancelling any question leaves everything as it was."""
    if not paths:
        receive(done)
        return

    def carry_on(ref: TableRef) -> None:
        open_tables(space, paths[1:], columns, receive, (*done, ref))

    def seen(preview: Preview) -> None:
        if not preview.problem:
            carry_on(TableRef(str(paths[0])))
            return
        dialog = ColumnDialog(preview, space.frame)
        show_dialog(dialog, lambda: carry_on(TableRef(str(paths[0]), dialog.assignments())))

    space.worker.submit("table", lambda: preview_table(paths[0], *columns), seen, space.report, label="Reading")
