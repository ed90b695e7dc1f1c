"""Seeded random cracks in solids. A case's number alone fixes it, and its family."""

import math
from random import Random
from typing import Any

Tables = dict[str, Any]
_LONGEST = 0.85  # of the room beside a crack


class Dice(Random):
    """The draws that the families share. Sizes are in mm."""

    def spread(self, low: float, high: float) -> float:
        """Return a number whose logarithm is uniform."""
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def share(self) -> float:
        """Return a/t. A third of the draws are below 0.1."""
        return self.spread(0.005, 0.1) if self.random() < 1 / 3 else self.uniform(0.1, 0.95)

    def ellipse(self, wall: float, room: float) -> tuple[float, float]:
        """Return a and c, shrunk together if c would not fit in that room."""
        a = self.share() * wall
        c = a / self.spread(0.1, 2)
        fit = min(1, _LONGEST * room / c)
        return fit * a, fit * c

    def surface(self, wall: float, room: float) -> Tables:
        a, c = self.ellipse(wall, room)
        return {"shape": "surface", "depth": a, "half_length": c}

    def corner(self, wall: float, room: float) -> Tables:
        a, c = self.ellipse(wall, room)
        return {"shape": "corner", "depth": a, "length": c}

    def embedded(self, wall: float, room: float) -> Tables:
        a, c = self.ellipse(wall / 2, room)
        ligament = (wall / 2 - a) * self.uniform(0.1, 1)
        return {"shape": "embedded", "height": 2 * a, "half_length": c, "ligament": ligament}

    def at_a_mouth(self, thickness: float, room: float) -> Tables:
        """Return a corner, bore or through crack."""
        shape = self.choice(["corner", "corner", "surface", "through"])
        if shape == "corner":
            return self.corner(thickness, room)
        if shape == "surface":
            return self.surface(min(room, thickness), thickness / 2)
        return {"shape": "through", "length": max(self.share() * room, 0.05 * thickness)}


def plate(dice: Dice) -> Tables:
    t = dice.spread(1, 100)
    width = t * dice.spread(3, 200)
    part = {"kind": "surface-cracked-plate", "thickness": t, "width": width, "height": 2 * width}
    crack = dice.choice([dice.surface, dice.surface, dice.embedded])(t, width / 2)
    loads = [{"stress": 100}], [{"bending_stress": 100}], [{"stress": 50}, {"bending_stress": 80}]
    return {"part": part, "crack": crack, "load": dice.choice(loads)}


def hole(dice: Dice) -> Tables:
    t = dice.spread(1, 30)
    radius = t * dice.spread(0.25, 8)
    width = radius * dice.spread(4, 30)
    part = {"kind": "plate-with-hole", "thickness": t, "width": width, "height": 2 * width}
    part |= {"radius": radius, "cracks": dice.choice([1, 1, 2])}
    return {"part": part, "crack": dice.at_a_mouth(t, width / 2 - radius), "load": {"stress": 100}}


def lug(dice: Dice) -> Tables:
    t = dice.spread(2, 40)
    radius = t * dice.spread(0.3, 4)
    width = radius * dice.uniform(3, 8)
    part = {"kind": "lug", "thickness": t, "width": width, "radius": radius}
    part |= {"cracks": dice.choice([1, 1, 2]), "contact_angle": dice.choice([90, 90, 60])}
    crack = dice.at_a_mouth(t, width / 2 - radius)
    return {"part": part, "crack": crack, "load": {"force": 50 * width * t}}


def toe(dice: Dice) -> Tables:
    t = dice.spread(5, 60)
    part = {"kind": dice.choice(["t-joint", "cruciform"]), "width": t}
    part |= {"thickness": t * dice.spread(2, 12), "attachment": t * dice.uniform(0.4, 1.2)}
    part |= {"leg": t * dice.uniform(0.25, 0.8), "weld_angle": dice.uniform(25, 60)}
    if dice.random() < 0.5:
        part["toe_radius"] = t * dice.spread(0.02, 0.2)
    load = dice.choice([{"stress": 100}, {"moment": 100 * part["thickness"] * t**2 / 6}])
    return {"part": part, "crack": dice.surface(t, part["thickness"] / 2), "load": load}


def cylinder(dice: Dice) -> Tables:
    t = dice.spread(2, 50)
    radius = t * dice.spread(2, 100)
    length = radius * dice.uniform(3, 6)
    orientation = dice.choice(["axial", "circumferential"])
    room = length / 4 if orientation == "axial" else radius * math.pi / 2
    if dice.random() < 0.15:
        crack = {"shape": "through", "half_length": min(t * dice.spread(1, 20), room)}
    else:
        crack = dice.choice([dice.surface] * 4 + [dice.embedded])(t, room)
        crack["side"] = dice.choice(["inner", "outer"])
    force = 100 * math.tau * radius * t
    loads = [{"pressure": 100 * t / radius}, {"force": force}, {"moment": force * radius / 2}]
    return {
        "part": {"kind": "cylinder", "inner_radius": radius, "thickness": t, "length": length},
        "crack": crack | {"orientation": orientation},
        "load": loads[0] if orientation == "axial" else dice.choice(loads),
    }


def shaft(dice: Dice) -> Tables:
    radius = dice.spread(3, 150)
    a = dice.share() * radius
    crack = {"depth": a, "half_length": a / dice.spread(0.1, 2)}
    moment, torque = {"moment": 80 * radius**3}, {"torque": 100 * radius**3}
    load = dice.choice([[{"stress": 100}], [moment], [moment, torque], [torque]])
    return {"part": {"kind": "round-bar", "radius": radius}, "crack": crack, "load": load}


def outline(dice: Dice) -> Tables:
    """Return a pinned or clamped link, with a kinked crack, a slanted one, or two."""
    w = dice.spread(10, 200)
    t, h = w * dice.spread(0.03, 0.6), w * dice.uniform(1.2, 2)
    corners = [[0, -h], [w, -h], [w, h], [0, h]]
    part = {"kind": "outline", "outline": corners, "thickness": t}
    tables: Tables = {"part": part, "support": {"on": corners[:2], "fix": "xy"}}
    if dice.random() < 0.5:
        center = [w / 2, h - w / 2]
        part["holes"] = [{"center": center, "radius": w * dice.uniform(0.1, 0.25)}]
        tables["load"] = {"on": {"hole_near": center}, "pin": [0, 50 * w * t]}
    else:
        tables["load"] = {"on": corners[2:], "traction": [dice.uniform(-5, 5), 100]}
    if dice.random() < 0.4:
        top = -w * dice.uniform(0.4, 0.8)
        polygon = [[-1, -h - 1], [w + 1, -h - 1], [w + 1, top], [-1, top]]
        tables["zone"] = {"name": "soft", "polygon": polygon, "material": {"E": 7e4}}
    a, turn = w * dice.uniform(0.1, 0.35), dice.uniform(-0.8, 0.8)
    x, y = a * math.cos(turn), a * math.sin(turn)
    line = [[w / 2 - x / 2, -y / 2], [w / 2 + x / 2, y / 2]]
    kink = dice.uniform(0.1, 0.8)
    mouths = [0, 0], [w, w * dice.uniform(-0.2, 0.2)]
    cracks = (
        {"points": [[0, 0], [a, 0], [a + kink * x, kink * y]]},
        {"points": line},
        {"points": line} | dice.surface(t, 0.35 * w),
        [{"mouth_near": mouth} | dice.at_a_mouth(t, 0.45 * w) for mouth in mouths],
    )
    return tables | {"crack": dice.choice(cracks)}


# An odd count, so that every tenth case runs through them all.
FAMILIES = (plate, hole, toe, cylinder, lug, shaft, outline, plate, cylinder)


def family(number: int) -> str:
    return FAMILIES[number % len(FAMILIES)].__name__


def random_tables(number: int) -> Tables:
    """Return the tables of that case."""
    dice = Dice(number)
    tables = FAMILIES[number % len(FAMILIES)](dice)
    tables["part"]["state"] = "3d"
    return tables | {"material": {"E": 2e5, "nu": dice.choice([0.25, 0.3, 0.3, 0.35])}}
