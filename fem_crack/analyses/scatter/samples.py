"""The samples of a scatter that share a K history, as growth takes them."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np

from fem_crack.analyses.grow.materials import revise
from fem_crack.case.growth_table import Growth
from fem_crack.core.arrays import Floats, Mask
from fem_crack.growth import kernels
from fem_crack.growth.material import GrowthMaterial, MaterialZone

SampledParameter = tuple[str, str, Floats]  # "growth" or "material", a key of it, and its values


@dataclass(frozen=True)
class Samples:
    """What differs between samples whose crack takes one path."""

    zones: list[MaterialZone]
    lengths: Floats | None  # initial, if they vary
    scales: Floats  # on the cycles
    sampled: list[list[SampledParameter]]  # for each zone
    reversed: Mask  # the load is drawn past zero, so the crack may take another path

    def __len__(self) -> int:
        return len(self.scales)

    def __getitem__(self, chosen: Any) -> "Samples":
        lengths = None if self.lengths is None else self.lengths[chosen]
        sampled = [[(t, k, values[chosen]) for t, k, values in own] for own in self.sampled]
        return Samples(self.zones, lengths, self.scales[chosen], sampled, self.reversed[chosen])

    @property
    def margin(self) -> float:
        """The most by which a sample's load is higher, and its strength lower, than the case's."""
        weakest = [
            getattr(zone.material.properties, key) / values.min()
            for zone, own in zip(self.zones, self.sampled, strict=True)
            for table, key, values in own
            if table == "material"
        ]
        return float(self.scales.max()) * max([1.0, *weakest])

    def material(self, zone: int, sample: int) -> GrowthMaterial:
        """Return one zone's material with one sample's values."""
        own = self.zones[zone].material
        changes: dict[str, dict[str, float]] = defaultdict(dict)
        for table, key, values in self.sampled[zone]:
            changes[table][key] = values.item(sample)
        growth, properties = own.growth, own.properties
        if "growth" in changes:
            growth = growth.model_copy(update=changes["growth"])
        if properties and "material" in changes:
            properties = properties.model_copy(update=changes["material"])
        return revise(own, growth, properties) if changes else own

    def arrays(self, zone: int) -> tuple[Floats, Floats, Floats]:
        """Return one zone's constants, parameters and flow stresses for the kernels, by sample.

        To build each sample's material would cost more than the solves, so a law's own constants
        and the toughness are put straight into the arrays.
        """
        own, sampled = self.zones[zone].material, self.sampled[zone]
        rest = {key: values.tolist() for _, key, values in sampled if key != "toughness"}
        if rest.keys() <= type(own.growth).model_fields.keys() - {"Kc", *Growth.model_fields}:
            changes = (
                dict(zip(rest, row, strict=True)) for row in zip(*rest.values(), strict=True)
            )
            built = [own.growth.model_copy(update=c).build(own.properties) for c in changes]
            each, laws = [own], built or [own.law]
        else:
            each = [self.material(zone, sample) for sample in range(len(self))]
            laws = [material.law for material in each]
        law, closure = (
            np.array([law.constants for law in laws]),
            np.array([r.closure.constants for r in each]),
        )
        constants = np.zeros((len(self), 2, max(law.shape[1], closure.shape[1])))
        constants[:, 0, : law.shape[1]], constants[:, 1, : closure.shape[1]] = law, closure
        everyone = np.ones((len(self), 1))
        parameters = everyone * [material.parameters for material in each]
        for values in (values for _, key, values in sampled if key == "toughness"):
            parameters[:, kernels.TOUGHNESS] = np.minimum(
                values, [r.growth.critical_K for r in each]
            )
        return constants, parameters[:, None], everyone * [[r.flow_stress] for r in each]
