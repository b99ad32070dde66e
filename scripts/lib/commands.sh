# shellcheck shell=bash
# Runs the command lines of a release, which docs/development.md describes. Source this file; it runs nothing by itself.

# The two programs that a line may call, from the built checkout in HRS_CHECKOUT.
hrs() {
    "$HRS_CHECKOUT/hrs" "$@"
}

# The jar that holds every backend, under spark-submit on this machine alone.
hrs-spark() {
    local module=$HRS_CHECKOUT/hrs-spark spark
    spark=$(tr : '\n' <"$module/target/classpath" | grep -vE '/hrs-[^/]*\.jar$' | paste -sd :)
    SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=localhost "${JAVA_HOME:+$JAVA_HOME/bin/}java" \
        "@$module/src/test/resources/jvm.options" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -cp "$spark" \
        -Dlogback.configurationFile="$HRS_CHECKOUT/tools/logback-test.xml" -Dhrs.log=OFF \
        org.apache.spark.deploy.SparkSubmit --master 'local[2]' --conf spark.ui.enabled=false \
        "$module/target/hrs-spark-$HRS_VERSION-all.jar" "$@"
}

# run_commands FILE
# Runs each line in the current folder, and prints it followed by its standard output. Stops at the first that fails.
run_commands() {
    local line errors
    export -f hrs hrs-spark
    while IFS= read -r line; do
        echo "\$ $line"
        if ! { errors=$(env -u HRS_BACKEND bash -e -o pipefail -c "$line" 2>&1 >&3 </dev/null); } 3>&1; then
            printf 'this line of %s failed: %s\n%s\n' "$1" "$line" "$errors" >&2
            return 1
        fi
    done < <(grep -vE '^(#|$)' "$1")
}

# require_every_flag FILE...
# Fails unless the lines of the files use every command and flag that --help lists.
require_every_flag() {
    local commands command help flags flag status=0
    commands=$(hrs --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z-]*\) .*/hrs \1/p')
    while read -r command; do
        help=$($command --help </dev/null | sed -E 's/--\[no-\]([a-z-]+)/--\1, --no-\1/')
        flags=$(grep -oE '^ {2,6}-[[:alnum:]-]+(, -[[:alnum:]-]+)*' <<<"$help" | tr , ' ')
        for flag in '' $flags; do
            case $flag in
                -h | --help | -V | --version) continue ;;
            esac
            if ! grep -qE -- "^([^#].*)?$command${flag:+( [^|;&]*)? $flag}([ =;]|\$)" "$@"; then
                echo "no command line uses \"$command${flag:+ $flag}\"; add one to releases/next-commands.txt" >&2
                status=1
            fi
        done
    done <<<"$commands"$'\nhrs-spark'
    return "$status"
}
