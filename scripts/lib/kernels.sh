# shellcheck shell=bash disable=SC2034
# How the CPU kernels are compiled. Source this file; it runs nothing by itself.

kernel_flags=(-std=c++17 -Wall -Wextra -fno-exceptions -fno-rtti -fno-strict-aliasing)
avx2_flags=(-mavx2 -mbmi -mbmi2 -mpopcnt)
avx512_flags=("${avx2_flags[@]}" -mavx512f -mavx512vl -mavx512dq -mavx512bw)

# The kernels' shuffles need GCC 12, or any Clang.
can_build_kernels() {
    [ "$(uname -sm)" = 'Linux x86_64' ] &&
        "${CXX:-g++}" -x c++ -fsyntax-only - 2>/dev/null <<<'static_assert(__has_builtin(__builtin_shufflevector));'
}
