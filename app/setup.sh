# Set-up that app/run and the test scripts share. Source it with $root set to the checkout.
# Its messages go to standard error.

build_packages=(g++ cmake ninja-build pkg-config libopenblas-openmp-dev libeigen3-dev libhwy-dev
  libfftw3-dev libqhull-dev libnanoflann-dev libhdf5-dev libmatio-dev libzip-dev
  nlohmann-json3-dev libfmt-dev libcli11-dev libflint-arb-dev)
mpi_packages=(libopenmpi-dev openmpi-bin)

say() { echo "tdesign set-up: $*" >&2; }

# Installs those of the Debian packages that are missing. Without apt, CMake finds out what is.
need_packages() {
  command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
  local package missing=() sudo=() installed
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $installed$'\n' == installed\ "$package"$'\n'* || $installed$'\n' == *$'\n'installed\ "$package"$'\n'* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "installing ${missing[*]}"
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq >&2 </dev/null || say "the package lists could not be updated"
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    "${missing[@]}" >&2 </dev/null || {
    say "could not install: ${missing[*]}"
    exit 2
  }
}

# Names the tools and libraries that a system without apt lacks.
name_missing() {
  local name missing=()
  for name in c++ cmake pkg-config; do command -v $name >/dev/null || missing+=("$name"); done
  for name in openblas eigen3 libhwy fftw3 fftw3f qhull_r hdf5 matio libzip zlib fmt; do
    pkg-config --exists $name 2>/dev/null || missing+=("$name")
  done
  for name in nanoflann.hpp nlohmann/json.hpp CLI/CLI.hpp flint/flint.h; do
    c++ -E -include $name -x c++ /dev/null >/dev/null 2>&1 || missing+=("$name")
  done
  ((${#missing[@]} == 0)) || say "please install: ${missing[*]}"
}

# configure FOLDER [CMAKE OPTIONS]
configure() {
  local folder=$1 generator=()
  shift
  mkdir -p "$folder"
  [[ -f $folder/CMakeCache.txt ]] || ! command -v ninja >/dev/null || generator=(-G Ninja)
  cmake -S "$root" -B "$folder" "${generator[@]}" "$@" >"$folder/configure.log" 2>&1 </dev/null || {
    cat "$folder/configure.log" >&2
    name_missing
    exit 2
  }
}

# compile FOLDER [TARGETS]
compile() {
  local folder=$1
  shift
  cmake --build "$folder" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "${@:-all}" \
    >"$folder/build.log" 2>&1 </dev/null || {
    cat "$folder/build.log" >&2
    exit 2
  }
}

# Brings build/bin/tdesign up to date. Concurrent callers take turns.
build_program() (
  mkdir -p "$root/build"
  exec 9>"$root/build/.lock"
  ! command -v flock >/dev/null || flock 9
  [[ -x $root/build/bin/tdesign ]] || say "building in $root/build, which takes a few minutes once"
  [[ -f $root/build/build.ninja || -f $root/build/Makefile ]] || configure "$root/build"
  compile "$root/build" tdesign_program
)

# Makes build/venv with the Python packages that the tests and linters need.
need_python() {
  venv=$root/build/venv
  cmp -s "$root/tests/requirements.txt" "$venv/requirements.txt" && return
  say "installing tests/requirements.txt into $venv"
  python3 -m venv "$venv"
  "$venv/bin/pip" install --quiet -r "$root/tests/requirements.txt" >&2
  cp "$root/tests/requirements.txt" "$venv"
}

# Builds the program and the Python module of release 1.0.0 in build/release/build, to compare with.
build_release() {
  need_packages git liblapacke-dev libsharp-dev
  need_python
  local release=$root/build/release
  [[ -d $release ]] || {
    say "building release 1.0.0 in $release"
    git -C "$root" archive --prefix=release/ f6a0736 | tar -x -C "$root/build"
  }
  root=$release configure "$release/build" -DTDESIGN_PYTHON=ON -DPython_EXECUTABLE="$venv/bin/python"
  compile "$release/build" tdesign_program tdesign_python
}
