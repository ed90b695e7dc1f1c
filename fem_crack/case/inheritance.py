"""Fill in what a case leaves to a named law, and what a zone leaves to its case."""

import tomllib
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from fem_crack.case.growth_table import Growth
from fem_crack.core.errors import InputError, error_context, refuse_newer
from fem_crack.core.toml_files import read_toml

# What belongs to a law's data, rather than to how the case applies it.
_OWN = {"law", "source", "rate_unit", "k_unit"}
_MATERIAL_DATA = {"threshold", "threshold_exponent", "compression", "fitted_ratio"}
_MATERIAL_DATA |= {"fitted_range", "fitted_ratios"}
_HARDENING = {"curve", "ramberg_osgood"}
LAW_FORMAT = 1


@cache
def named_laws() -> dict[str, dict[str, Any]]:
    """Return the [growth] tables of the law library, by their lower-case names."""
    return tomllib.loads((files("fem_crack.case") / "law_library.toml").read_text("utf-8"))


def _library_law(growth: Any) -> dict[str, Any] | None:
    """Return the library's law that a stated [growth] table names, if it names one."""
    name = growth.get("law") if isinstance(growth, dict) else None
    return named_laws().get(name.lower()) if isinstance(name, str) else None


def _saved_law(growth: Any, place: str, folder: Path) -> dict[str, Any] | None:
    """Return the law that `dadn` saved in the file that a [growth] table names, if it names one."""
    if not (isinstance(growth, dict) and "file" in growth):
        return None
    with error_context(f"{place}.file: {growth['file']}"):
        saved = read_toml(folder / str(growth["file"]))
        refuse_newer(saved.get("format"), LAW_FORMAT)
        if not isinstance(law := saved.get("growth"), dict) or "law" not in law:
            raise InputError("holds no [growth] table with a law; name a law.toml from `dadn`")
        if "law" in growth:
            raise InputError(f"names its own law; drop {place}.law")
    return {"source": str(growth["file"]), **law}


def _spell_out(growth: Any, place: str, folder: Path) -> Any:
    """Return a [growth] table with its named or saved law filled in. `place` is its dotted key."""
    if (named := _saved_law(growth, place, folder) or _library_law(growth)) is None:
        return growth
    if unit_keys := [key for key in ("rate_unit", "k_unit") if key in growth]:
        name = growth.get("law") or growth["file"]
        raise InputError(f"{place}.{unit_keys[0]}: '{name}' carries its own units; drop the key")
    growth = {key: value for key, value in growth.items() if key != "file"}
    changed = ", ".join(key for key in growth if key in named and key not in _OWN)
    source = f"{named['source']}; with {changed} changed" if changed else named["source"]
    return {**named, **growth, "law": named["law"], "source": source}


def _zone_growth(case: Any, own: Any, place: str, folder: Path) -> Any:
    """Return a zone's `own` [growth] table, completed from that of the `case`.

    A zone keeps the case's constants only if it keeps its law.
    """
    if not (isinstance(case, dict) and isinstance(own, dict)):
        return _spell_out(own, place, folder)
    inherited = {key: value for key, value in case.items() if key != "source" or not own}
    is_whole = _library_law(own) or "file" in own
    if is_whole or own.get("law", case.get("law")) != case.get("law"):
        dropped = _OWN | _MATERIAL_DATA if is_whole else {"law", "fitted_range", "fitted_ratios"}
        inherited = {
            k: v for k, v in inherited.items() if k in Growth.model_fields.keys() - dropped
        }
    elif any(own.get(key, case.get(key)) != case.get(key) for key in ("rate_unit", "k_unit")):
        inherited.pop("C", None)  # it would mean another law in the zone's units
        inherited.pop("segments", None)
    return {**inherited, **_spell_out(own, place, folder)}


def complete_tables(stated: dict[str, Any], folder: Path) -> dict[str, Any]:
    """Return the stated tables with every law written out, and every zone's tables made whole."""
    tables = dict(stated)
    if "growth" in tables:
        tables["growth"] = _spell_out(tables["growth"], "growth", folder)

    def complete(zone: Any, place: str) -> Any:
        if not isinstance(zone, dict):
            return zone
        zone = dict(zone)
        if "growth" in zone or "growth" in tables:
            zone["growth"] = _zone_growth(
                tables.get("growth"), zone.get("growth", {}), f"{place}.growth", folder
            )
        material = tables.get("material"), zone.get("material", {})
        if isinstance(material[0], dict) and isinstance(material[1], dict):
            replaced = _HARDENING if _HARDENING & material[1].keys() else ()
            kept = {key: value for key, value in material[0].items() if key not in replaced}
            zone["material"] = kept | material[1]
        return zone

    if isinstance(zones := tables.get("zone"), list):
        tables["zone"] = [complete(zone, f"zone.{index}") for index, zone in enumerate(zones)]
    elif zones is not None:
        tables["zone"] = complete(zones, "zone")
    return tables


def stated_laws(tables: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Return each [growth] table of a valid case, by its dotted key."""
    zones = tables.get("zone", [])
    owners = (
        {f"zone.{k}.": z for k, z in enumerate(zones)}
        if isinstance(zones, list)
        else {"zone.": zones}
    )
    return {
        f"{key}growth": o["growth"] for key, o in {"": tables, **owners}.items() if "growth" in o
    }


def borrowed_laws(stated: dict[str, Any], whole: dict[str, Any]) -> dict[str, Any]:
    """Return the full table of each law that comes from the library or a file, by its key."""
    borrowed = [
        key for key, law in stated_laws(stated).items() if "file" in law or _library_law(law)
    ]
    return {key: stated_laws(whole)[key] for key in borrowed}
