"""The citations of the data and the methods in a study."""

from gravityviewer.scene.water.study import Study

_BUNDLED = (
    "Center for Space Research, GRACE Level 2 monthly gravity fields, Release 6. NASA PO.DAAC, doi:10.5067/GRGSM-20C06."
)
_LOVE = (
    "Han and Wahr (1995), The viscoelastic relaxation of a realistically stratified earth, and a further analysis "
    "of postglacial rebound. Geophysical Journal International."
)
_BY_WORD = {
    "TN-13": "Sun, Riva and Ditmar (2016), Optimizing estimates of annual variations and trends in geocenter motion "
    "and J2 from a combination of GRACE data and geophysical models. The basis of GRACE Technical Note 13.",
    "TN-14": "Loomis and others (2020), Replacing GRACE/GRACE-FO C30 with satellite laser ranging. GRACE Technical "
    "Note 14, doi:10.1029/2019GL085488.",
    "DDK": "Kusche, Schmidt, Petrovic and Rietbroek (2009), Decorrelated GRACE time-variable gravity solutions by GFZ, "
    "and their validation using a hydrological model. Journal of Geodesy.",
    "destriped": "Swenson and Wahr (2006), Post-processing removal of correlated errors in GRACE data. Geophysical "
    "Research Letters.",
}


def citations_of(study: Study, bundled: bool) -> tuple[str, ...]:
    series, used = study.series, f"{study.filter.label} {study.settings['corrections']}"
    own = f"{series.centre}, Monthly gravity fields, {series.period}. Cite the release that you opened."
    rebound = [f"{x.removeprefix('GIA from ')}: cite its authors." for x in study.anomalies.applied if "GIA" in x]
    found = [text for word, text in _BY_WORD.items() if word in used]
    return _BUNDLED if bundled else own, *found, *rebound, _LOVE
