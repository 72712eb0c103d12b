"""A wheel's platform tag, read from the programs and libraries in it."""
import re
import struct
from collections.abc import Iterator
from pathlib import Path

Version = tuple[int, int]

_MACH_O, _UNIVERSAL = b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"
_LC_VERSION_MIN_MACOSX, _LC_BUILD_VERSION = 0x24, 0x32


def platform_tag(runtime: str, engine: Path) -> str:
    system, processor = runtime.split("-")
    if system == "win":
        return "win_amd64"
    files = (path.read_bytes() for path in engine.iterdir() if path.is_file() and path.suffix != ".dll")
    if system == "linux":
        major, minor = max(version for file in files for version in _glibc_versions(file))
        return f"manylinux_{major}_{minor}_{'x86_64' if processor == 'x64' else 'aarch64'}"
    major, minor = max(version for file in files for version in _macos_versions(file))
    # From macOS 11 on, pip knows whole versions only.
    return f"macosx_{max(major + (minor > 0), 11)}_0_{'x86_64' if processor == 'x64' else 'arm64'}"


def _glibc_versions(file: bytes) -> Iterator[Version]:
    if file.startswith(b"\x7fELF"):
        yield from ((2, int(minor)) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", file))
        if b"\0GLIBC_ABI_DT_RELR\0" in file:
            yield 2, 36


def _macos_versions(file: bytes) -> Iterator[Version]:
    if file.startswith(_UNIVERSAL):
        for i in range(struct.unpack_from(">I", file, 4)[0]):
            start, size = struct.unpack_from(">II", file, 16 + 20 * i)
            yield from _macos_versions(file[start:start + size])
    elif file.startswith(_MACH_O):
        place = 32
        for _ in range(struct.unpack_from("<I", file, 16)[0]):
            command, size, first, second = struct.unpack_from("<4I", file, place)
            if command in (_LC_VERSION_MIN_MACOSX, _LC_BUILD_VERSION):
                oldest = second if command == _LC_BUILD_VERSION else first
                yield oldest >> 16, oldest >> 8 & 0xFF
            place += size
