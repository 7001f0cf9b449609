"""Lets the user choose tables, and asks about their columns where those are unclear."""

from collections.abc import Callable, Sequence
from pathlib import Path

from gravityviewer.formats.tables.choice import Assignment
from gravityviewer.formats.tables.columns import Columns
from gravityviewer.formats.tables.reader import Preview, preview_table
from gravityviewer.gui.controls.widgets import show_dialog
from gravityviewer.gui.dialogs.columns import ColumnDialog
from gravityviewer.gui.dialogs.files import ask_to_read
from gravityviewer.gui.work.worker import Pace
from gravityviewer.gui.work.workspace import Workspace
from gravityviewer.scene.core.view import TableRef

Receiver = Callable[[tuple[TableRef, ...]], object]


def choose_tables(space: Workspace, columns: Columns, several: bool, receive: Receiver) -> None:
    if paths := ask_to_read(
        space,
        "Open a table",
        "Tables (*.csv *.tsv *.txt *.dat *.xyz *.pos *.xlsx *.xls *.ods *.gpx *.kml *.kmz *.geojson *.gz *.zip)",
        several=several,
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

    review_columns(space, TableRef(str(paths[0])), columns, carry_on, always=False)


def review_columns(
    space: Workspace, ref: TableRef, columns: Columns, receive: Callable[[TableRef], object], always: bool = True
) -> None:
    """Shows the table's preview: ``always``, or only if something about it is unclear."""

    def seen(preview: Preview) -> None:
        if not (always or preview.problem or preview.encoding or len(preview.sheets) > 1):
            receive(ref)
            return
        dialog = ColumnDialog(preview, ref.columns, space.frame)

        def reread(assigned: tuple[Assignment, ...]) -> None:
            review_columns(space, TableRef(ref.source, assigned), columns, receive)
            dialog.reject()

        dialog.reread.connect(reread)
        show_dialog(dialog, lambda: receive(TableRef(ref.source, dialog.assignments())))

    space.worker.submit(
        "table",
        lambda: preview_table(Path(ref.source), *columns, ref.columns),
        seen,
        space.report,
        label="Reading",
        pace=Pace.SLOW,
    )
