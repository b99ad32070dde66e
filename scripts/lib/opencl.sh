# shellcheck shell=bash
# Finds out what OpenCL lacks on this machine. Source this file; it runs nothing by itself.

# Debian's drivers do not depend on the loader, so it is checked apart. A GPU toolkit's own loader counts.
has_opencl_loader() {
    [[ $(PATH=$PATH:/sbin ldconfig -p 2>/dev/null) == *libOpenCL.so* ]]
}

# Installs the loader if there is none, and PoCL if there is no driver at all. Needs packages.sh.
ensure_opencl_device() {
    local missing=()
    has_opencl_loader || missing+=(ocl-icd-libopencl1)
    compgen -G '/etc/OpenCL/vendors/*.icd' >/dev/null || missing+=(pocl-opencl-icd)
    [ "${#missing[@]}" -eq 0 ] || ensure_packages "${missing[@]}"
}
