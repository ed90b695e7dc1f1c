"""Write the synthetic record of the `toughness` starter, whose true curve is J = 300 Δa^0.45."""

from pathlib import Path

import fem_crack
from studies.synthetic import toughness_record

if __name__ == "__main__":
    forces, openings = toughness_record("seb", 300, 0.45, rows=1800).values()
    rows = (f"{P / 1000:.4f},{v:.6f}\n" for P, v in zip(forces, openings, strict=True))
    path = Path(fem_crack.__file__).with_name("examples") / "toughness" / "toughness-test.csv"
    path.write_text("# Synthetic\nforce [kN],CMOD [mm]\n" + "".join(rows))
