"""Terrain as the shading of any map."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from gravityviewer.field.model import GravityModel
from gravityviewer.library.terrains import bundled_terrain, how_to_get_terrain, load_terrain
from gravityviewer.scene.core.content import Content, Layer
from gravityviewer.scene.core.view import FileRef
from gravityviewer.terrain.choices import make_terrain_field
from gravityviewer.terrain.crust import USUAL


@lru_cache(8)
def _bare_body(body: str, radius: float) -> GravityModel:
    """So that one shading serves every model, and maps that have none."""
    return GravityModel(name=body.title(), body=body, gm=1.0, radius=radius, c=np.ones((1, 1)), s=np.zeros((1, 1)))


def shaded_by_terrain(content: Content, source: FileRef | None) -> Content:
    def shaded(layer: Layer) -> Layer:
        model = _bare_body(layer.body, layer.radius)
        field = make_terrain_field(
            model, "terrain", load_terrain(model, source.source if source else None), USUAL["earth"]
        )
        reference = replace(field.potential.reference, surface=layer.surface)
        return replace(layer, shading=replace(field, potential=replace(field.potential, reference=reference)))

    if source is None and (body := content.layers[0].body) not in bundled_terrain():
        return replace(content, notes=(*content.notes, how_to_get_terrain(body)))
    return replace(content, layers=tuple(shaded(x) if x.outlined and not x.own_scale else x for x in content.layers))
