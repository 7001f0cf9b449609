"""Settings are named by dotted strings, which mypy cannot check."""

import ast
import dataclasses
import re
from pathlib import Path
from typing import get_args, get_type_hints

import gravityviewer
from gravityviewer.scene.tabs import TABS


def paths_in(kind, prefix=""):
    for part in (kind, *get_args(kind)):
        if dataclasses.is_dataclass(part):
            for name, hint in get_type_hints(part).items():
                yield prefix + name
                yield from paths_in(hint, f"{prefix}{name}.")


def test_every_dotted_path_in_the_source_names_a_setting():
    known = {path for tab in TABS for path in paths_in(tab.view)}
    dotted = re.compile(rf"({'|'.join({path.partition('.')[0] for path in known if '.' in path})})(\.\w+)+")
    used = {
        node.value
        for file in Path(gravityviewer.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and dotted.fullmatch(node.value)
    }
    assert len(used) > 40
    assert used - known == set()


def test_every_row_of_the_list_of_tabs_has_its_tab(user):
    assert [type(tab.view) for tab in user.window.tabs.all] == [row.view for row in TABS]
