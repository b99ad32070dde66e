# shellcheck shell=bash disable=SC2154
# The sections of scripts/bench that time the command as a whole process. It supplies work, an empty folder, and program.

# timed FORMAT NAME COMMAND...
# Appends the command's time, in bash's TIMEFORMAT, to the file NAME.
timed() {
    local TIMEFORMAT=$1
    { time LC_ALL=C "${@:3}" 2>&3; } 3>&2 2>>"$work/$2"
}

# nth N NAME
# Prints the Nth least of the times in the file NAME, each the sum of its line.
nth() {
    awk '{ print $1 + $2 }' "$work/$2" | sort -g | sed -n "$1p"
}

time_startup() {
    local version home flags round
    mkdir "$work/bin" "$work/lib"
    ./hrs --version >/dev/null
    cp hrs "$work/bin"
    cp hrs-cli/target/hrs.jar "$work/lib"
    printf '3\n1\n2\n' >"$work/numbers.txt"
    echo 'public class Empty { public static void main(String[] arguments) {} }' >"$work/Empty.java"
    "${JAVA_HOME:+$JAVA_HOME/bin/}javac" --release 17 "$work/Empty.java"
    echo '| Command | JDK | Milliseconds | An empty Java program | Times as long |'
    echo '|---|---|---|---|---|'
    for version in 17 25; do
        home=$(find_jdk "$version") || continue
        for flags in '' --stable; do
            rm -f "$work/ours" "$work/empty"
            for ((round = 0; round < 31; round++)); do
                JAVA_HOME=$home XDG_CACHE_HOME=$work/cache timed '%3U %3S' ours \
                    "$work/bin/hrs" sort ${flags:+"$flags"} "$work/numbers.txt" >"$work/sorted.txt"
                timed '%3U %3S' empty "$home/bin/java" -cp "$work" Empty
            done
            sort "$work/numbers.txt" | cmp - "$work/sorted.txt"
            awk -v flags="${flags:+ $flags}" -v jdk="$version" -v ours="$(nth 16 ours)" -v empty="$(nth 16 empty)" 'BEGIN {
                printf "| `hrs sort%s` | %d | %.0f | %.0f | %.2fx |\n", flags, jdk, 1000 * ours, 1000 * empty, ours / empty }'
        done
    done
}

# race_sort NAME
race_sort() {
    local round
    rm -f "$work/ours" "$work/theirs"
    for ((round = 0; round < 3; round++)); do
        rm -f "$work/ours.txt" "$work/theirs.txt"
        timed %R ours ./hrs sort "$work/input.txt" -o "$work/ours.txt"
        timed %R theirs sort -n "$work/input.txt" -o "$work/theirs.txt"
    done
    cmp "$work/ours.txt" "$work/theirs.txt"
    awk -v name="$1" -v ours="$(nth 1 ours)" -v theirs="$(nth 1 theirs)" \
        'BEGIN { printf "| %s | %.2f | %.2f | %.2fx |\n", name, ours, theirs, theirs / ours }'
}

# time_text LINES
time_text() {
    local bits
    echo "| Lines | \`hrs sort\`, seconds | \`sort -n\` | Speed-up |"
    echo '|---|---|---|---|'
    for bits in 32 64; do
        ./hrs generate "$work/input.txt" --type "i$bits" --count "$1" --seed 1
        race_sort "$bits-bit integers"
    done
    # In fixed notation, because sort -n does not read exponents.
    ./hrs generate - --type f64 --count "$1" --distribution gaussian --seed 1 |
        LC_ALL=C awk '{ printf "%.6f\n", $1 * 1000 }' >"$work/input.txt"
    race_sort 'Decimals with six places'
}

# time_files MEMORY_MIB
time_files() {
    local fifths count seconds kib duckdb
    ensure_packages time || true
    echo '| GiB | Seconds | Nanoseconds a key | Peak resident MiB | Speed-up over DuckDB |'
    echo '|---|---|---|---|---|'
    for fifths in 16 40 160; do
        count=$(($1 * 131072 * fifths / 5))
        ./hrs generate "$work/keys.bin" --type u64 --count "$count"
        sync "$work/keys.bin"
        command time -f '%e %M' -o "$work/time" \
            ./hrs sort "$work/keys.bin" -o "$work/sorted.bin" --type u64 --memory "$1m" --spill-folder "$work"
        read -r seconds kib <"$work/time"
        ./hrs check --type u64 "$work/sorted.bin" >"$work/check"
        grep -qx "count: $count" "$work/check"
        rm "$work/keys.bin" "$work/sorted.bin"
        duckdb=
        if [ "$fifths" = 40 ]; then
            duckdb=$(program hetero.DuckDbSort "$count" "$1" "$work")
            rm "$work"/*.parquet
        fi
        awk -v n="$count" -v s="$seconds" -v k="$kib" -v d="$duckdb" 'BEGIN {
            printf "| %.1f | %.1f | %.1f | %.0f | %s |\n", n / 2^27, s, s * 1e9 / n, k / 1024, d ? sprintf("%.2fx", d / s) : "" }'
    done
}
