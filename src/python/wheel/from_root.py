"""Hatchling as a build backend, run in the repository's root wherever pip has started it."""
import os
from pathlib import Path

from hatchling.build import build_editable, build_sdist, build_wheel

__all__ = ["build_editable", "build_sdist", "build_wheel"]

os.chdir(Path(__file__).resolve().parents[3])
