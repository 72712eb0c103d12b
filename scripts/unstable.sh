# shellcheck shell=bash
# Fetches packages of Debian unstable with an apt of its own, which needs no root and leaves the system alone.
# shellcheck source=scripts/setup.sh
. "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

unstable() { apt-get -c "$staging/apt/apt.conf" -qq "$@"; }

# begin_unpacking FOLDER PROOF WHAT ADVICE: ends the script if FOLDER has the file PROOF already. Otherwise it sets
# $target and $staging, and enters the folder that `unstable` downloads into. $suite names another release.
begin_unpacking() {
  local release keyring mirror
  target=$(realpath -m "$1")
  mkdir -p "$(dirname "$target")"

  # Checks that start together take turns, and the later ones find it done.
  exec 9>"$target.lock"
  flock 9
  [[ ! -f $target/$2 ]] || exit 0
  [[ ! -e $target ]] || { say "$target exists and lacks $2. Remove it, or name another folder"; exit 2; }

  # The machine's own mirror is the one that serves its Debian release.
  release=$(. /etc/os-release && echo "${VERSION_CODENAME:-}")
  keyring=/usr/share/keyrings/debian-archive-keyring.gpg
  # shellcheck disable=SC2016 # apt fills in the field
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' "Release: $release" 'Component: main' | sed -n 1p)
  if [[ -z $mirror || ! -f $keyring ]]; then
    say "apt has no Debian mirror here. $4"
    exit 1
  fi

  say "unpacking $3 into $target (this can take a few minutes)"
  staging=$(mktemp -d "$target.XXXXXX")
  trap 'rm -rf "$staging"' EXIT
  mkdir -p "$staging"/{apt/lists/partial,debs/partial}
  cd "$staging/debs" || exit 1

  # An apt that believes nothing is installed fetches all that a package depends on, down to the C library.
  echo "deb [signed-by=$keyring] $mirror ${suite:-unstable} main" >"$staging/apt/sources.list"
  cat >"$staging/apt/apt.conf" <<CONF
Dir::State "$staging/apt";
Dir::State::status "/dev/null";
Dir::Cache "$staging/apt";
Dir::Cache::archives "$staging/debs";
Dir::Etc::sourcelist "$staging/apt/sources.list";
Dir::Etc::sourceparts "-";
APT::Install-Recommends "false";
APT::Sandbox::User "$(id -un)";
Acquire::Retries "3";
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
CONF
  unstable update --error-on=any
}
