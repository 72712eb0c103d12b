#!/usr/bin/python3
"""Fails unless a run's fields are within 5 % of SUMO's edgeData on every edge of 200 m or more.

Usage: against_edge_data.py RUN_FOLDER EDGE_DATA
"""
import csv
import json
import sys
from pathlib import Path
from xml.etree import ElementTree


def main(run: Path, edge_data: Path) -> bool:
    theirs = {edge.attrib["id"]: edge.attrib for edge in ElementTree.parse(edge_data).iter("edge")}
    with (run / "fields.csv").open() as table:
        rows = [(row["time_s"], float(row["x_m"]), float(row["density_vpkm"]), float(row["speed_mps"] or 0))
                for row in csv.DictReader(table)]
    ratios = []
    for edge in json.loads((run / "summary.json").read_text())["road"]["edges"]:
        if edge["end_m"] - edge["start_m"] >= 200:
            inside = [row for row in rows if edge["start_m"] < row[1] < edge["end_m"]]
            mass = sum(row[2] for row in inside)
            density = mass / len({row[:2] for row in inside}) / float(theirs[edge["id"]]["density"])
            speed = sum(row[2] * row[3] for row in inside) / mass / float(theirs[edge["id"]]["speed"])
            print(f"{edge['id']}: ours over SUMO's density {density:.3f}, speed {speed:.3f}")
            ratios += [density, speed]
    return max(abs(ratio - 1) for ratio in ratios) <= 0.05


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1]), Path(sys.argv[2])) else 1)
