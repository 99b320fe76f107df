"""Makes up the hillside: its boreholes and its zones. Nothing here was measured."""

from pathlib import Path

import numpy as np

from designer.tables.writing import write_table

HERE = Path(__file__).parent
COLUMNS, ROWS, PITCH = 20, 10, 25.0  # zones of 25 m by 25 m
HOLES = [(x, y) for y in (40.0, 125.0, 210.0) for x in (60.0, 190.0, 310.0, 440.0)]


def height(x: float, y: float) -> float:
    """A hill in the north-east, and a spur that runs south-west from it."""
    hill = 42 * np.exp(-(((x - 370) / 150) ** 2) - ((y - 215) / 105) ** 2)
    return float(hill + 15 * np.exp(-(((x - 150) / 85) ** 2) - ((y - 120) / 70) ** 2))


def slope(x: float, y: float) -> float:
    rise = np.hypot(height(x + 1, y) - height(x - 1, y), height(x, y + 1) - height(x, y - 1)) / 2
    return round(float(np.degrees(np.arctan(rise))), 1)


def boreholes(rng: np.random.Generator) -> list[tuple[object, ...]]:
    """Loose sand over dense. The loose cover is thicker, and the water nearer, on low ground."""
    rows: list[tuple[object, ...]] = []
    for number, (x, y) in enumerate(HOLES, start=1):
        low = 1 - min(height(x, y) / 30, 1)
        cover, water = round(1.6 + 1.8 * low, 1), round(9 - 7 * low, 1) if low > 0.7 else None
        for depth in np.arange(1.15, 8):
            soil, bottom, mean = ("Silty sand", cover, 13 - 8 * low) if depth < cover else ("Sand", 8.5, 26 - 9 * low)
            blows = max(round(mean * rng.lognormal(0, 0.15)), 1)
            rows.append((f"B-{number}", round(depth, 2), blows, 300, soil, bottom, water if depth < 2 else None))
    return rows


def zones(rng: np.random.Generator) -> list[tuple[object, ...]]:
    rows: list[tuple[object, ...]] = []
    for row, column in np.ndindex(ROWS, COLUMNS):
        x, y = (column + 0.5) * PITCH, (row + 0.5) * PITCH
        nearest = int(np.argmin([np.hypot(x - east, y - north) for east, north in HOLES]))
        position = "edge" if row in (0, ROWS - 1) or column in (0, COLUMNS - 1) else "centre"
        name = f"{chr(ord('A') + row)}{column + 1:02d}"
        rows.append((name, f"B-{nearest + 1}", slope(x, y), position, 4 * int(rng.integers(10, 15)), x, y))
    return rows


def main() -> None:
    rng = np.random.default_rng(1)
    headers = ("borehole", "depth_m", "blows", "penetration_mm", "soil", "bottom_m", "water_m")
    write_table(HERE / "synthetic_boreholes.csv", headers, boreholes(rng))
    headers = ("zone", "borehole", "slope_deg", "position", "piles", "x_m", "y_m")
    write_table(HERE / "synthetic_zones.csv", headers, zones(rng))


if __name__ == "__main__":
    main()
