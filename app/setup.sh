# Set-up that app/run and the test scripts share. Source it with $root set to the checkout.
# Its messages go to standard error.

build_packages=(g++ cmake ninja-build pkg-config python3-pip libeigen3-dev libhwy-dev
  libqhull-dev libnanoflann-dev libhdf5-dev libmatio-dev libzip-dev
  nlohmann-json3-dev libfmt-dev libcli11-dev libflint-dev libfast-float-dev)
# Arb is a package of its own up to Debian 12 and its offspring, and part of FLINT 3 after it.
! grep -qsE '^(12\.|bookworm)' /etc/debian_version || build_packages+=(libflint-arb-dev)
mpi_packages=(libopenmpi-dev openmpi-bin)

say() { echo "tdesign set-up: $*" >&2; }

# Installs those of the Debian packages that are missing. Without apt, CMake finds out what is.
need_packages() {
  command -v apt-get >/dev/null && command -v dpkg-query >/dev/null || return 0
  local package missing=() sudo=() installed log
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $installed$'\n' == installed\ "$package"$'\n'* || $installed$'\n' == *$'\n'installed\ "$package"$'\n'* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || sudo=(sudo)
  say "updating the package lists"
  log=$("${sudo[@]}" apt-get update -qq 2>&1 </dev/null) || say "the package lists could not be updated"
  say "installing ${missing[*]}"
  log+=$'\n'$("${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "${missing[@]}" 2>&1 </dev/null) || {
    echo "$log" >&2
    say "could not install: ${missing[*]}"
    exit 2
  }
}

# configure FOLDER [CMAKE OPTIONS]
configure() {
  local folder=$1 generator=()
  shift
  command -v cmake >/dev/null || {
    say "please install CMake 3.22 or later, and a C++20 compiler"
    exit 2
  }
  mkdir -p "$folder"
  [[ -f $folder/CMakeCache.txt ]] || ! command -v ninja >/dev/null || generator=(-G Ninja)
  # Another build folder need not fetch ducc0 again.
  local ducc
  ! ducc=$(compgen -G "$root/build/ducc/ducc0-*/") || generator+=("-DTDESIGN_DUCC_DIR=$ducc")
  cmake -S "$root" -B "$folder" "${generator[@]}" "$@" >"$folder/configure.log" 2>&1 </dev/null || {
    cat "$folder/configure.log" >&2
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
  "$venv/bin/pip" install --quiet --no-compile -r "$root/tests/requirements.txt" >&2
  cp "$root/tests/requirements.txt" "$venv"
}

declare -A release_commits=([1.0.0]=f6a0736 [1.1.0]=7d7b2c2 [1.2.0]=ab7929e [1.3.0]=4698105)

# build_release VERSION: its program and Python module in build/release-VERSION/build, to compare with.
build_release() {
  need_packages git
  need_packages libfftw3-dev libopenblas-openmp-dev
  [[ $1 != 1.0.0 ]] || need_packages liblapacke-dev libsharp-dev
  need_python
  local release=$root/build/release-$1
  [[ -d $release ]] || {
    say "building release $1 in $release"
    git -C "$root" archive --prefix="release-$1/" "${release_commits[$1]}" | tar -x -C "$root/build"
  }
  root=$release configure "$release/build" -DTDESIGN_PYTHON=ON -DPython_EXECUTABLE="$venv/bin/python"
  compile "$release/build" tdesign_program tdesign_python
}

# private_apt FOLDER ARCHITECTURE ARGUMENTS: apt-get with the system's archives, sources too, but with
# lists and downloads of its own and nothing installed. The system's packages stay as they are.
# $suite may name another release of Debian.
private_apt() {
  local folder=$1 architecture=$2 site release
  shift 2
  local options=(-qq -o "Dir::State=$folder" -o "Dir::State::status=$folder/status" -o "Dir::Cache=$folder"
    -o "Dir::Etc::sourcelist=$folder/sources.list" -o Dir::Etc::sourceparts=- -o Debug::NoLocking=1
    -o "APT::Architecture=$architecture" -o "APT::Architectures=$architecture" -o "APT::Sandbox::User=$(id -un)")
  if [[ ! -f $folder/updated ]]; then
    mkdir -p "$folder/lists/partial" "$folder/archives/partial"
    touch "$folder/status"
    apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' 'Component: main' 'Identifier: Packages' |
      grep " $(source /etc/os-release && echo "$VERSION_CODENAME")" | sort -u |
      while read -r site release; do
        [[ -z ${suite:-} ]] || release=$suite${release#"${release%%-*}"}
        printf '%s %s %s main\n' deb "$site" "$release" deb-src "$site" "$release"
      done >"$folder/sources.list"
    apt-get "${options[@]}" --error-on=any update >&2
    touch "$folder/updated"
  fi
  apt-get "${options[@]}" "$@" >&2
}
