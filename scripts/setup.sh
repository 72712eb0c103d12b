# shellcheck shell=bash
# Set-up shared by the launcher, tests/run and .ci/run. Source it; it defines functions only.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${XDG_CACHE_HOME:-${HOME:-}/.cache}/arzcosim
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

say() { printf 'arzcosim: %s\n' "$*" >&2; }

need_dotnet() {
  command -v dotnet >/dev/null && return
  say "the .NET 10 SDK is missing. Get it from https://dotnet.microsoft.com/download"
  exit 1
}

# Installs those of the named Debian packages that are missing. Fails where apt or the right to use it is missing.
install_packages() {
  command -v apt-get >/dev/null || return 1
  local package missing=() as_root=() log
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || return 1
    as_root=(sudo)
  fi
  say "installing ${missing[*]} with apt-get (this can take a few minutes)"
  log=$(mktemp)
  local apt=(${as_root[@]+"${as_root[@]}"} env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=600)
  # One unreachable source fails the update, though the install may still work.
  "${apt[@]}" update >"$log" 2>&1 || true
  if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >>"$log" 2>&1; then
    tail -n 15 "$log" >&2
    rm -f "$log"
    return 1
  fi
  rm -f "$log"
}

need_packages() {
  install_packages "$@" && return
  say "could not install: $*. These are Debian's names; install them or their equivalents, then try again."
  exit 1
}

# A failure is no error: the experiment may name its own SUMO, and the program says how to get a missing one.
offer_sumo() {
  local folder
  command -v sumo >/dev/null && return
  for folder in "${SUMO_HOME:-}/bin" "$(dirname "${ARZCOSIM_PYTHON:-/}")" "${HOME:-}/.local/bin"; do
    [[ ! -x $folder/sumo ]] || return 0
  done
  install_packages sumo || true
}

# Makes a current SUMO the one that is found: the folder that ARZCOSIM_CURRENT_SUMO names, else ours in the cache.
use_current_sumo() {
  export SUMO_HOME=${ARZCOSIM_CURRENT_SUMO:-$cache/current-sumo}
  [[ -x $SUMO_HOME/bin/sumo ]] || "$root/scripts/install-current-sumo" "$SUMO_HOME"
  export PATH=$SUMO_HOME/bin:$PATH
}

# Readies Debian's own Python for our package. Gymnasium is in Debian unstable only, and goes into our cache.
use_python_packages() {
  need_packages python3-grpcio python3-protobuf python3-numpy python3-pandas "$@"
  /usr/bin/python3 -c 'import gymnasium' 2>/dev/null && return
  local folder=$cache/gymnasium
  "$root/scripts/install-gymnasium" "$folder"
  export PYTHONPATH=$folder${PYTHONPATH:+:$PYTHONPATH}
}

program=$root/artifacts/bin/ArzCoSim.Cli/release/ArzCoSim.Cli.dll
build_stamp=$root/artifacts/built

is_older_than_sources() {
  [[ ! -f $1 ]] ||
    [[ -n $(cd "$root" && find src protos sumo-scenarios ./*.props global.json -name __pycache__ -prune -o -newer "$1" -print -quit) ]]
}

is_stale() { [[ ! -f $program ]] || is_older_than_sources "$build_stamp"; }

build_if_stale() {
  is_stale || return 0
  mkdir -p "$root/artifacts"
  (
    # Launchers that start together take turns, and the later ones find the build done.
    if command -v flock >/dev/null; then flock 9; fi
    is_stale || exit 0
    say "building (the first time takes a minute)"
    touch "$build_stamp.started"
    cd "$root" || exit 1
    if ! dotnet build src/ArzCoSim.Cli -c Release --disable-build-servers >artifacts/build.log 2>&1 9>&-; then
      tail -n 20 artifacts/build.log >&2
      exit 1
    fi
    mv "$build_stamp.started" "$build_stamp"
  ) 9>"$root/artifacts/build.lock"
}
