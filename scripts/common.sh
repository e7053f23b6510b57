# shellcheck shell=bash
# What the scripts share: they run in the project's root, install what is missing, and build.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Debian and Ubuntu packages.
build_packages=(gcc libc6-dev make cmake pkg-config protobuf-c-compiler protobuf-compiler
  libprotobuf-c-dev libgraphviz-dev graphviz libgmp-dev libjansson-dev libarchive-dev zlib1g-dev
  liblzma-dev)
test_packages=("${build_packages[@]}" libcunit1-dev g++ libprotobuf-dev dpkg-dev file locales
  python3 python3-venv parallel openmpi-bin fonts-liberation man-db time util-linux)
clang_packages=(clang libclang-rt-dev llvm)

have() { command -v "$1" >/dev/null; }

# Installs those of the packages that are missing. Without apt it can only list them.
need() {
  if ! have apt-get || ! have dpkg-query; then
    echo "This is not Debian or Ubuntu. Should the next step fail, install your system's" >&2
    echo "equivalents of: $*" >&2
    return
  fi
  local missing=() package
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq -y --no-install-recommends "${missing[@]}" >/dev/null
}

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { echo "$output" >&2; return 1; }
}

# build FOLDER [CMAKE OPTION...]: builds $targets, or else everything.
build() {
  local folder=$1
  shift
  echo "Building in $folder" >&2
  quietly cmake -S . -B "$folder" "$@"
  # shellcheck disable=SC2086
  quietly cmake --build "$folder" --parallel "$(nproc)" --target ${targets:-all}
}
