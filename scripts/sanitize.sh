#!/usr/bin/env bash
# Runs tests on a copy of the package that is compiled with sanitizers. Needs gcc, on Linux.
#   memory:  the tests marked `sanitized`, under ASan and UBSan, with an allocator that can refuse
#   threads: the tests marked `threaded`, under ThreadSanitizer
# With no argument it does both. Further arguments go to pytest.
set -euo pipefail
if [ $# = 0 ]; then
  "$0" memory
  exec "$0" threads
fi
kind=$1
shift
cd "$(dirname "$0")/.."
root=$PWD python="$PWD/.venv/bin/python"
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT

# Arguments: the compiler's flags, a file of tests/native to link in, and the linker's flags.
compile() {
  cp -r revsynth "$copy"
  rm -f "$copy"/revsynth/*.so
  # shellcheck disable=SC2086
  cc $1 -Inative -fPIC -c "tests/native/$2" -o "$copy/linked.o"
  CFLAGS="$1" LDFLAGS="$1 $copy/linked.o ${3-}" "$python" setup.py --quiet build_ext --force \
    --build-lib "$copy" --build-temp "$copy/objects"
  cd "$copy"
}

case $kind in
  memory)
    compile "-fsanitize=address,undefined -fno-sanitize-recover=all -fno-wrapv -g1" scarce_memory.c \
      "$(printf -- '-Wl,--wrap=%s ' malloc calloc realloc posix_memalign free mmap munmap pthread_create)"
    # Python itself leaks by design; scarce_memory.c counts what the C code leaves behind.
    export ASAN_OPTIONS=detect_leaks=0 REVSYNTH_TEST_SCARCE_MEMORY=1
    marker=sanitized runtime=libasan.so
    ;;
  threads)
    compile "-fsanitize=thread -g1" racing.c -Wl,--wrap=rs_check
    export TSAN_OPTIONS=halt_on_error=1
    marker=threaded runtime=libtsan.so
    ;;
  *)
    echo "Usage: $0 [memory|threads [ARGUMENTS FOR PYTEST]]" >&2
    exit 2
    ;;
esac

# Newer kernels may put a mapping where gcc 12's sanitizers keep their own. Containers may forbid
# the remedy.
if setarch -R true 2>/dev/null; then start=(setarch -R env); else start=(env); fi
# A sanitizer must find C++'s runtime as it starts, or Stim's first exception ends it.
sanitized() { "${start[@]}" LD_PRELOAD="$(cc -print-file-name=$runtime) libstdc++.so.6" "$python" "$@"; }

sanitized -c "import revsynth._native as n; assert n.__file__.startswith('$PWD'), n.__file__"
if [ "$kind" = threads ]; then
  plant="import ctypes, revsynth._native as n; ctypes.CDLL(n.__file__).planted_race()"
  if sanitized -c "$plant" 2>report || ! grep -q "data race .*count_unguarded" report; then
    cat report >&2
    echo "ThreadSanitizer did not report the planted race." >&2
    exit 1
  fi
fi
sanitized -m pytest -q --capture=sys -m "$marker" "$root/tests" "$@"
