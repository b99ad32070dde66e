# shellcheck shell=bash
# Finds out what OpenCL lacks on this machine. Source this file; it runs nothing by itself.

# has_library PATH_OR_NAME
# A name's version is ignored, since the linker's cache may list a shorter one.
has_library() {
    [[ $1 == /* && -e $1 ]] || [[ $(PATH=$PATH:/sbin ldconfig -p 2>/dev/null) == *"${1%%.so*}.so"* ]]
}

# Debian's drivers do not depend on the loader, so it is checked apart. A GPU toolkit's own loader counts.
has_opencl_loader() {
    has_library libOpenCL.so
}

# has_opencl_driver ICD_FILE...
# Removing a driver's package leaves its file behind, so the library that the file names must be there too.
has_opencl_driver() {
    local file
    for file in "$@"; do
        [ -s "$file" ] && has_library "$(<"$file")" && return
    done
    return 1
}

# Installs the loader if there is none, and PoCL if there is no driver at all. Needs packages.sh.
ensure_opencl_device() {
    local missing=()
    has_opencl_loader || missing+=(ocl-icd-libopencl1)
    has_opencl_driver /etc/OpenCL/vendors/*.icd || missing+=(pocl-opencl-icd)
    [ "${#missing[@]}" -eq 0 ] || ensure_packages "${missing[@]}"
}
