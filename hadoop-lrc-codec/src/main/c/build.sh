#!/bin/sh
# Usage: build.sh JDK_HOME CLASSES_DIRECTORY WORK_DIRECTORY
# Compiles the native kernels for each Linux architecture that this machine has a compiler for.
# An architecture with no working compiler is left out, and runs on the Java kernel; .ci/native
# fails if that happens in CI.
set -eu

jdk=$1
classes=$(cd "$2" && pwd)
work=$(mkdir -p "$3" && cd "$3" && pwd)
cd "$(dirname "$0")"

programs=$work/policy_programs.h
"$jdk/bin/java" -cp "$classes" io.hadooplrc.kernel.PolicyPrograms "$programs.new"
cmp -s "$programs.new" "$programs" || cp "$programs.new" "$programs"

compile() {
  "$compiler" -std=gnu11 -I"$work" -I"$jdk/include" -I"$jdk/include/linux" "$@"
}

# Sets $compiler to the first that targets Linux on architecture $1 and finds the headers.
find_compiler() {
  for compiler in "${CC:-cc}" "$1-linux-gnu-gcc" gcc clang; do
    case $("$compiler" -dumpmachine 2>/dev/null) in
      "$1"-*linux*) echo '#include <jni.h>' | compile -fsyntax-only -xc - 2>/dev/null && return ;;
    esac
  done
  return 1
}

LC_ALL=C # the order of ./*.c
for architecture in x86_64 aarch64; do
  library=$classes/io/hadooplrc/kernel/libhadooplrc-linux-$architecture.so
  if ! find_compiler $architecture; then
    rm -f "$library"
    echo "No C compiler with JNI headers for linux-$architecture: it will use the Java kernel."
    continue
  fi
  if [ -f "$library" ] && [ -z "$(find . "$programs" -type f -newer "$library")" ]; then
    continue
  fi
  # No C library, build id or symbols: it loads on any glibc or musl, and every build is the same.
  compile -O3 -Wall -Wextra -fPIC -fvisibility=hidden -ffreestanding \
    -fno-stack-protector -U_FORTIFY_SOURCE -fno-ident -shared -nostdlib -s \
    -Wl,-z,defs,-z,noexecstack,-z,relro,--build-id=none,--hash-style=both \
    -o "$library" ./*.c || {
    rm -f "$library"
    echo "$compiler could not build for linux-$architecture: it will use the Java kernel." >&2
  }
done
