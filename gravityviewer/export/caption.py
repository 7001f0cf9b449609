"""A figure's caption: what it shows and how that was made."""

from collections.abc import Sequence

from gravityviewer.scene.core.content import Plot
from gravityviewer.scene.core.describe import exaggeration_text, round_number
from gravityviewer.scene.maps.map_scene import MapScene
from gravityviewer.scene.maps.projections import PROJECTIONS, localness

_PHRASES = {
    "harmonic": "{}",
    "given": "{}",
    "reference": "reference: {}",
    "height_km": "{} km above it",
    "altitude_km": "altitude {} km",
    "smooth_km": "Gaussian smoothing of {} km",
    "taper": "tapered by a {}",
    "layer_radius_km": "layer radius {} km",
    "crust_km": "crust {} km thick",
    "assumes": "{}",
    "span": "the solution of {}",
    "baseline": "less the mean of {}",
    "filter": "{}",
    "corrections": "{}",
    "seasons": "annual and semiannual cycles {}",
    "margin": "with a 300 km margin of sea for {}",
    "cap": "inside {}",
    "fit": "fit: {}",
    "misfit_mgal": "misfit {} mGal",
    "left_out_misfit_mgal": "{} mGal where left out of the fit",
    "restored": "{} added back",
    "data": "data: {}",
    "arcs": "arcs: {}",
    "supported_degrees": "supported degrees {}",
    "means": "block means {}",
    "profile": "great circle {}",
}


def _sentence(settings: dict[str, str], label: str = "") -> str:
    subject = " minus ".join(filter(None, (settings.get("model"), settings.get("minus")))) or settings.get("source", "")
    band = f"degrees {settings['degrees']}".replace(":", "–") if "degrees" in settings else ""
    parts = [f"{label} of {subject}" if label and "model" in settings else subject, band]
    parts += [phrase.format(settings[key]) for key, phrase in _PHRASES.items() if settings.get(key, "0") != "0"]
    text = "; ".join(filter(None, parts))
    return f"{text[0].upper()}{text[1:]}." if "model" not in settings and text else f"{text}." * bool(text)


def _projection(scene: MapScene) -> str:
    viewport = scene.viewport
    if viewport.relief:
        factor = exaggeration_text(scene.scale.exaggeration, scene.layer.quantity)
        return f"Orthographic view of a sphere raised by the values. {factor}."
    share = localness(viewport.camera.zoom)
    automatic = (
        "oblique Mercator" if share == 1 else "between Equal Earth and oblique Mercator" if share else "Equal Earth"
    )
    names = PROJECTIONS | {"globe": "orthographic", "local": "oblique stereographic", "auto": automatic}
    return f"Projection: {names[viewport.kind]}."


def _overlays(scene: MapScene) -> list[str]:
    sentences = ["Land is shaded darker."] * scene.shaded_land
    if scene.layer.shading and scene.colours != "none":
        sentences.append(f"The shading is that of the terrain, from {scene.layer.shading.terrain.name}.")
    if any(line.kind == "plate" for line in scene.lines):
        sentences.append("Plate boundaries: NNR-MORVEL56.")
    if scene.layer.body == "earth" and any(mark.kind == "place" for mark in scene.marks):
        sentences.append("Cities: GeoNames.")
    return sentences


def caption_of(maps: Sequence[MapScene], plots: Sequence[Plot]) -> str:
    sentences = [_sentence(scene.layer.settings, scene.layer.quantity.label) for scene in maps]
    if maps:
        sentences.append(_projection(maps[0]))
        if interval := next((scene.interval for scene in maps if scene.interval), None):
            dashed = "; negative ones are dashed" * (maps[0].colours == "none")
            dashed += "; the zero contour is left out" * any(not scene.zero_line for scene in maps)
            sentences.append(
                f"Contours every {round_number(interval)} {maps[0].layer.quantity.unit_after_number}{dashed}."
            )
        sentences += [
            f"{scene.layer.title}: contours every {round_number(scene.interval)} {scene.layer.quantity.unit}."
            for scene in maps
            if scene.interval and scene.interval != interval
        ]
        sentences += _overlays(maps[0])
        sentences += [caution for scene in maps for caution in scene.layer.cautions]
    for plot in plots:
        if maps and plot.in_years:  # whose other settings are the map's
            sentences.append(_sentence({key: plot.settings.get(key, "0") for key in ("seasons", "margin")}))
        elif not (maps and "model" in plot.settings):
            sentences.append(_sentence(plot.settings))
        sentences += [f"{text}." for key, text in plot.settings.items() if key.startswith("fit_")]
        sentences += ["Dashed lines are the trends."] * ("fit_1" in plot.settings)
    return " ".join(dict.fromkeys(filter(None, sentences)))
