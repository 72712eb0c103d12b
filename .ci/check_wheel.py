"""Holds a wheel's tag against its binaries, and looks for the licences: check_wheel.py WHEEL..."""
import re
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

# What manylinux_2_27 and later promise beside glibc (PEP 600), and the newest versions of it.
LIBRARIES = re.compile(r"(lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)|ld-linux-(x86-64|aarch64))\.so\.\d")
NEWEST = {"GLIBCXX": (3, 4, 24), "CXXABI": (1, 3, 11), "GCC": (7, 0, 0)}
MACHINES = {"x86_64": "X86-64", "aarch64": "AArch64"}


def output(*command: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, capture_output=True, text=True).stdout


def version(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split(".")))


def starting_with(engine: Path, *magic: bytes) -> list[Path]:
    return [path for path in engine.iterdir() if path.read_bytes()[:4] in magic]


def check_linux(engine: Path, tag: str) -> None:
    _, major, minor, machine = tag.split("_", 3)
    glibc = []
    for path in starting_with(engine, b"\x7fELF"):
        read = output("readelf", "--file-header", "--dynamic", "--version-info", "--wide", path)
        assert MACHINES[machine] in read, path
        for library in re.findall(r"\(NEEDED\).*\[(.*)\]", read):
            assert LIBRARIES.fullmatch(library) or (engine / library).exists(), f"{path.name} needs {library}"
        for family, needed in re.findall(r"Name: ([A-Z]+)_(\S+)", read.partition("Version needs section")[2]):
            if family == "GLIBC":
                glibc.append(version(needed))
            else:
                assert version(needed) <= NEWEST[family], f"{path.name} needs {family}_{needed}"
    assert max(glibc)[:2] == (int(major), int(minor)), f"it needs glibc {max(glibc)}"


def check_macos(engine: Path, tag: str) -> None:
    _, major, minor, machine = tag.split("_", 3)
    oldest: list[tuple[int, ...]] = []
    for path in starting_with(engine, b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"):
        read = output("llvm-objdump", "--macho", "--private-headers", f"--arch={machine}", path)
        assert "LC_CODE_SIGNATURE" in read, f"macOS runs nothing unsigned, and {path.name} is"
        oldest += map(version, re.findall(r"minos (\S+)", read))
    assert max(oldest) == (int(major), int(minor)), f"it needs macOS {max(oldest)}"


def check(wheel: Path, folder: Path) -> None:
    tag = wheel.stem.rpartition("-")[2]
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
        program = archive.getinfo(f"arzcosim/engine/ArzCoSim.Cli{'.exe' if tag == 'win_amd64' else ''}")
    if tag == "win_amd64":
        assert "coff-x86-64" in output("llvm-objdump", "--file-headers", folder / program.filename)
    else:
        assert program.external_attr >> 16 & 0o111 == 0o111, "the engine cannot be started"
        {"manylinux": check_linux, "macosx": check_macos}[tag.split("_")[0]](folder / "arzcosim" / "engine", tag)

    [info] = folder.glob("*.dist-info")
    assert "License-File: NOTICES.txt" in (info / "METADATA").read_text("utf-8")
    assert "Apache License" in (info / "licenses" / "NOTICES.txt").read_text("utf-8")
    bundled = (folder / "arzcosim" / "THIRD-PARTY-NOTICES.txt").read_text("utf-8")
    for package in "microsoft.netcore.app.runtime", "microsoft.aspnetcore.app.runtime", "skiasharp.native", "scottplot":
        assert re.search(rf"^{package}\S*NOTICES", bundled, re.MULTILINE | re.IGNORECASE), package
    assert wheel.stat().st_size < 100e6, "PyPI takes no file over 100 MB"
    print(f"{wheel.name}, {wheel.stat().st_size / 1e6:.0f} MB: its tag is true, and it has the licences")


for name in sys.argv[1:]:
    with tempfile.TemporaryDirectory() as scratch:
        check(Path(name), Path(scratch))
