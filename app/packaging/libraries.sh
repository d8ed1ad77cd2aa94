# Builds libraries from Debian's sources, for a compiler that cannot use Debian's own builds. Source it
# after app/setup.sh, with $work set to a folder and $cmake_options to those that choose the compiler.
prefix=$work/prefix
jobs=$(getconf _NPROCESSORS_ONLN)

# The packages whose source comes from another release of Debian than the system's.
declare -A source_suites=()
highway_options=()

# source_of PACKAGE: prints its unpacked folder.
source_of() {
  local folder=$work/sources/$1 suite=${source_suites[$1]:-}
  mkdir -p "$folder"
  compgen -G "$folder/*/debian" >/dev/null ||
    (cd "$folder" && private_apt "$work/apt$suite" "$(dpkg --print-architecture)" source "$1")
  dirname "$folder"/*/debian
}

# cmake_library PACKAGE TARGET [CMAKE OPTIONS]
cmake_library() {
  local package=$1 target=$2
  shift 2
  cmake -G "${generator:-Ninja}" -S "$(source_of "$package")" -B "$work/libraries/$package" \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_PREFIX="$prefix" \
    -DCMAKE_INSTALL_LIBDIR=lib -DBUILD_TESTING=OFF "${cmake_options[@]}" "$@"
  cmake --build "$work/libraries/$package" --parallel "$jobs" --target "$target"
}

# link_headers NAMES: of /usr/include, whose other headers would not fit the compiler.
link_headers() {
  mkdir -p "$prefix/include"
  local name
  for name; do ln -sfn "$(compgen -G "/usr/include/$name" || compgen -G "/usr/include/*-linux-gnu/$name")" "$prefix/include/${name##*/}"; done
}

# All that the core needs but ducc0, as static libraries.
build_core_libraries() {
  link_headers eigen3 nanoflann.hpp fast_float nlohmann
  cmake_library fmtlib install -DFMT_{TEST,DOC}=OFF
  cmake_library highway install -DHWY_ENABLE_{CONTRIB,EXAMPLES,TESTS}=OFF -DHWY_FORCE_STATIC_LIBS=ON \
    "${highway_options[@]}"
  cp -r "$(source_of highway)/hwy/contrib" "$prefix/include/hwy" # For its headers alone.
  # Where shared libraries turn static, two of its targets have one file, which Ninja refuses.
  generator="Unix Makefiles" cmake_library qhull qhullstatic_r
  cp "$work/libraries/qhull/libqhullstatic_r.a" "$prefix/lib/libqhull_r.a"
  cp -r "$(source_of qhull)/src/libqhull_r" "$prefix/include"
}

# once NAME FUNCTION: with its output in a log, unless it has succeeded before.
once() {
  [[ ! -f $work/$1.complete ]] || return 0
  mkdir -p "$work"
  say "building $1, which takes a few minutes once; see $work/$1.log"
  ("$2") >"$work/$1.log" 2>&1
  touch "$work/$1.complete"
}
