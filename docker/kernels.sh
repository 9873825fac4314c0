#!/bin/sh
# Makes Numba's compiled code portable between processors.
#
#   kernels.sh compile FOLDER COMMAND...   runs COMMAND once for each target, caching in FOLDER
#   kernels.sh use FOLDER COMMAND...       becomes COMMAND, with the best target that is cached
#   kernels.sh check FOLDER COMMAND...     like use, but fails if COMMAND had to compile anything
#
# By default Numba compiles for the exact processor, and misses its cache on any other.
set -eu
mode=$1 folder=$2
shift 2

has() {
    for flag; do grep -qw "$flag" "${CPUINFO:-/proc/cpuinfo}" || return 1; done
}

# What this processor can run, best first. x86-64-v3 has 256-bit vector instructions.
targets=generic
if has avx avx2 bmi1 bmi2 f16c fma abm movbe xsave; then targets="x86-64-v3 generic"; fi
export NUMBA_CPU_FEATURES=""

if [ "$mode" = compile ]; then
    for target in $targets; do
        NUMBA_CPU_NAME=$target NUMBA_CACHE_DIR=$folder/$target "$@"
    done
    chmod -R a+rX "$folder"
    exit
fi

for target in $targets; do
    if [ -d "$folder/$target" ]; then break; fi
done
# Numba ignores a cache that it cannot write to. /dev/shm is writable in a read-only container.
export TMPDIR="${TMPDIR:-/tmp}"
if [ ! -w "$TMPDIR" ]; then TMPDIR=/dev/shm; fi
export NUMBA_CPU_NAME="$target" NUMBA_CACHE_DIR="$TMPDIR/kernels-$target"
if ! { mkdir -p "$NUMBA_CACHE_DIR" && cp -Rf --no-preserve=mode "$folder/$target/." "$NUMBA_CACHE_DIR"; }
then echo "The compiled solver could not be copied to $TMPDIR, so it is compiled anew." >&2; fi
if [ "$mode" = use ]; then exec "$@"; fi
"$@"
diff -rq "$folder/$target" "$NUMBA_CACHE_DIR"
rm -r "$NUMBA_CACHE_DIR"
