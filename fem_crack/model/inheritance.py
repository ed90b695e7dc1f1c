"""Fill in what a case leaves to a named law, and what a zone leaves to its case."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from fem_crack.model.errors import InputError
from fem_crack.model.growth_rules import Growth

# What belongs to a law's data, rather than to how the case applies it.
_OWN = {"law", "source", "rate_unit", "k_unit"}
_MATERIAL_DATA = {"threshold", "threshold_exponent", "compression", "fitted_ratio"}


@cache
def named_laws() -> dict[str, dict[str, Any]]:
    return tomllib.loads((files("fem_crack.model") / "law_library.toml").read_text("utf-8"))


def _named(growth: Any) -> dict[str, Any] | None:
    name = growth.get("law") if isinstance(growth, dict) else None
    return named_laws().get(name.lower()) if isinstance(name, str) else None


def _spelt_out(growth: Any, place: str) -> Any:
    if (named := _named(growth)) is None:
        return growth
    for key in {"rate_unit", "k_unit"} & growth.keys():
        raise InputError(f"{place}.{key}: '{growth['law']}' carries its own units; drop the key")
    changed = ", ".join(key for key in growth if key in named and key not in _OWN)
    source = named["source"] + f"; with {changed} changed" * bool(changed)
    return {**named, **growth, "law": named["law"], "source": source}


def _zone_growth(case: Any, own: Any, place: str) -> Any:
    """A zone keeps the case's constants only if it keeps its law."""
    if not (isinstance(case, dict) and isinstance(own, dict)):
        return _spelt_out(own, place)
    inherited = {key: value for key, value in case.items() if key != "source" or not own}
    if _named(own) or own.get("law", case.get("law")) != case.get("law"):
        dropped = _OWN | _MATERIAL_DATA if _named(own) else {"law"}
        inherited = {
            k: v for k, v in inherited.items() if k in Growth.model_fields.keys() - dropped
        }
    elif any(own.get(key, case.get(key)) != case.get(key) for key in ("rate_unit", "k_unit")):
        inherited.pop("C", None)  # it would mean another law in the zone's units
        inherited.pop("segments", None)
    return {**inherited, **_spelt_out(own, place)}


def completed(stated: dict[str, Any]) -> dict[str, Any]:
    tables = dict(stated)
    if "growth" in tables:
        tables["growth"] = _spelt_out(tables["growth"], "growth")

    def complete(zone: Any, place: str) -> Any:
        if not isinstance(zone, dict):
            return zone
        zone = dict(zone)
        if "growth" in zone or "growth" in tables:
            zone["growth"] = _zone_growth(
                tables.get("growth"), zone.get("growth", {}), f"{place}.growth"
            )
        material = tables.get("material"), zone.get("material", {})
        if isinstance(material[0], dict) and isinstance(material[1], dict):
            zone["material"] = {**material[0], **material[1]}
        return zone

    if isinstance(zones := tables.get("zone"), list):
        tables["zone"] = [complete(zone, f"zone.{index}") for index, zone in enumerate(zones)]
    elif zones is not None:
        tables["zone"] = complete(zones, "zone")
    return tables
