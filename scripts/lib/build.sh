# shellcheck shell=bash disable=SC2154
# Builds the command's jar in a checkout. The launcher sources this file, and supplies root, jar, java and fail.

unfinished=$root/hrs-cli/target/launcher.unfinished
log=$root/hrs-cli/target/launcher.log

needs_build() {
    local module sources=("$root/pom.xml")
    if [ ! -f "$jar" ] || [ -e "$unfinished" ]; then
        return 0
    fi
    for module in "$root"/hrs-*/; do
        case ${module#"$root"/} in
            hrs-arrow/ | hrs-bench/ | hrs-guice/ | hrs-spark/) ;; # not part of the jar
            *) sources+=("${module}pom.xml" "${module}src") ;;
        esac
    done
    [ -n "$(find "${sources[@]}" -name test -prune -o -newer "$jar" -print 2>/dev/null)" ]
}

build() {
    local modules
    modules=$("$java" --list-modules 2>/dev/null) ||
        fail "Java cannot start to build the jar; check ulimit -v, JDK_JAVA_OPTIONS and JAVA_TOOL_OPTIONS"
    if [[ $modules != *jdk.compiler* ]]; then
        fail "$java has no compiler to build with; install a JDK 17 or later and set JAVA_HOME"
    fi
    if ! command -v mvn >/dev/null; then
        # shellcheck source=scripts/lib/packages.sh
        . "$root/scripts/lib/packages.sh"
        if ! ensure_packages maven || ! command -v mvn >/dev/null; then
            fail "building needs Maven 3.8 or later; install it and put mvn on the PATH"
        fi
    fi
    echo "hrs: building $jar" >&2
    # shellcheck source=scripts/lib/kernels.sh
    . "$root/scripts/lib/kernels.sh"
    can_build_kernels || echo "hrs: leaving out the native kernels, which need g++ 12 or later on x86-64 Linux; Java sorts instead" >&2
    # An interrupted build can leave a partial jar that is newer than every source.
    touch "$unfinished"
    if ! (cd "$root" && mvn -B -q -pl hrs-cli -am -Dmaven.test.skip=true -Dhrs.jarOnly package) </dev/null >"$log" 2>&1; then
        cat "$log" >&2
        fail "the build failed; Maven's messages are above"
    fi
    touch "$jar"
    rm -f "$unfinished"
}

ensure_built() {
    if needs_build; then
        if ! mkdir -p "$root/hrs-cli/target" 2>/dev/null || [ ! -w "$root/hrs-cli/target" ]; then
            fail "$jar must be built, but its folder is not writable; run hrs once as the folder's owner"
        fi
        # Both ends of a pipeline may get here at once; the second finds the jar built.
        {
            if command -v flock >/dev/null; then
                flock 9 || true
            fi
            if needs_build; then
                build
            fi
        } 9>"$root/hrs-cli/target/launcher.lock"
    fi
}
