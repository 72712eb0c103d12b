"""Builds the wheel: the Python package, with the engine inside it, compiled ahead of time so that it needs no .NET.

ARZCOSIM_RUNTIME names another system to build for, and ARZCOSIM_SYSROOT an older C library to link against.
"""
import contextlib
import json
import os
import platform
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

HERE = Path(__file__).resolve().parent
PACKAGE = HERE.parent / "arzcosim"
REPOSITORY = HERE.parents[2]
BUILD = REPOSITORY / "artifacts" / "wheel"
RUNTIMES = {
    ("Linux", "x86_64"): "linux-x64",
    ("Linux", "aarch64"): "linux-arm64",
    ("Windows", "AMD64"): "win-x64",
    ("Darwin", "arm64"): "osx-arm64",
    ("Darwin", "x86_64"): "osx-x64",
}

COMMON = {
    "ForWheel": "true",
    "DebugType": "none",
    # Restoring for one platform would rewrite the repository's lock files.
    "NuGetLockFilePath": "unused.lock.json",
    "RestorePackagesWithLockFile": "false",
}
NATIVE = {
    "PublishAot": "true",
    # Data that is stored packed takes longer to unpack than all the rest of the start.
    "IlcDehydrate": "false",
    # The libraries' own warnings are no reason to stop: .ci/packages tries what they warn of.
    "IlcTreatWarningsAsErrors": "false",
    "TreatWarningsAsErrors": "false",
    "CustomAfterMicrosoftCommonTargets": str(HERE / "old-glibc.targets"),
}
# The last is for tracing, and needs a library that no manylinux system promises.
UNUSED = ["*.xml", "*.dbg", "*.pdb", "libcoreclrtraceptprovider.so"]


class Metadata(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext(".//Version")


class Engine(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            raise SystemExit(f"error: to edit the package, put {HERE.parent} on PYTHONPATH. It then uses the launcher.")
        own = RUNTIMES.get((platform.system(), platform.machine()))
        runtime = os.environ.get("ARZCOSIM_RUNTIME") or own
        if runtime is None or runtime not in RUNTIMES.values():
            known = ", ".join(RUNTIMES.values())
            raise SystemExit(f"error: there is no wheel for {runtime or platform.platform()}, only for {known}.")
        build = publish(runtime, is_own=runtime == own)
        files = {
            **{path: path.name for path in PACKAGE.iterdir() if path.is_file()},
            build / "engine": "engine",
            gather_notices(build): "THIRD-PARTY-NOTICES.txt",
        }
        build_data["force_include"].update({str(path): f"arzcosim/{name}" for path, name in files.items()})
        build_data["pure_python"] = False
        platform_tag = runpy.run_path(str(HERE / "platform_tag.py"))["platform_tag"]
        build_data["tag"] = f"py3-none-{platform_tag(runtime, build / 'engine')}"


def publish(runtime: str, is_own: bool) -> Path:
    """Returns the folder of the build, in which the engine is."""
    if shutil.which("dotnet") is None:
        raise SystemExit("error: building needs the .NET 10 SDK, from https://dotnet.microsoft.com/download")
    # Native code starts in a tenth of the time, but needs that system's C toolchain to link it.
    if is_own and sys.platform == "linux":
        if shutil.which("clang") or shutil.which("gcc"):
            with contextlib.suppress(subprocess.CalledProcessError):
                return publish_as(runtime, BUILD / "native", NATIVE)
        print("arzcosim: native code cannot be linked here, so the engine takes its runtime along", file=sys.stderr)
    try:
        return publish_as(runtime, BUILD / "with-runtime", {"PublishReadyToRun": "true"})
    except subprocess.CalledProcessError:
        raise SystemExit(f"error: dotnet could not build the engine for {runtime}. Its messages are above.") from None


def publish_as(runtime: str, build: Path, own: dict[str, str]) -> Path:
    engine = build / "engine"
    # MSBuild would not link again for another C library.
    for earlier in engine, *build.glob("bin/*/*/native"):
        shutil.rmtree(earlier, ignore_errors=True)
    properties = {**COMMON, **own, "ArtifactsPath": str(build)}
    subprocess.run(
        ["dotnet", "publish", "src/ArzCoSim.Cli", "-c", "Release", "-r", runtime, "--self-contained", "-o", engine,
         "--disable-build-servers", "-v", "quiet", *(f"-p:{name}={value}" for name, value in properties.items())],
        cwd=REPOSITORY, env={**os.environ, "DOTNET_NOLOGO": "1", "DOTNET_CLI_TELEMETRY_OPTOUT": "1"}, check=True,
        stdout=sys.stderr,
    )
    for pattern in UNUSED:
        for unused in engine.glob(pattern):
            unused.unlink()
    return build


def gather_notices(build: Path) -> Path:
    """.NET, Skia and ScottPlot bundle others' work in their turn, and come with the notices for it."""
    assets = json.loads((build / "obj" / "ArzCoSim.Cli" / "project.assets.json").read_text("utf-8"))
    packages = [library["path"] for library in assets["libraries"].values() if library["type"] == "package"]
    for framework in assets["project"]["frameworks"].values():
        for pack in framework.get("downloadDependencies", []):
            packages.append(f"{pack['name'].lower()}/{pack['version'].strip('[]').split(',')[0]}")

    owners: dict[str, list[str]] = {}
    for package in sorted(packages):
        for store in assets["packageFolders"]:
            for path in sorted([*Path(store, package).glob("*"), *Path(store, package).glob("Notices/*")]):
                if path.is_file() and re.search("licen[sc]e|notice", path.name, re.IGNORECASE):
                    owners.setdefault(path.read_text("utf-8-sig", "replace"), []).append(f"{package}/{path.name}")
    notices = build / "THIRD-PARTY-NOTICES.txt"
    notices.write_text("".join("\n".join(["=" * 79, *names, "", text, ""]) for text, names in owners.items()), "utf-8")
    return notices
