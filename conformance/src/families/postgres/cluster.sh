# Makes a throwaway PostgreSQL cluster, and passes each request to `answer` of adapter.sql in it.
# "$0" is the program `postgres`. The cluster listens only on a Unix socket in its own folder.
bin=$(dirname "$(readlink -f "$(command -v "$0")")")

# The server refuses to run as root. An empty environment keeps PGHOSTADDR and its like from
# leading to another server.
if [ "$(id -u)" = 0 ]; then owner="setpriv --reuid=65534 --regid=65534 --clear-groups"; fi
run() { $owner env -i LC_ALL=C.UTF-8 "$@"; }

statements() {
    printf '%s\n' "$functions" "SELECT 'ready';"
    # A request is letters, digits and a few marks, with no quote among them.
    while read -r request; do printf "SELECT answer('%s');\n" "$request"; done
}

serve() {
    set -e
    functions=$(cat adapter.sql)
    folder=$(mktemp -d "${TMPDIR:-/tmp}/dialex-XXXXXX")
    trap 'run "$bin/pg_ctl" stop -D data -m immediate >/dev/null 2>&1 || :; rm -rf "$folder"' EXIT
    trap exit HUP INT PIPE TERM
    cd "$folder"
    [ -z "$owner" ] || chown 65534:65534 .
    run "$bin/initdb" -D data -U dialex -A trust -E UTF8 --locale=C.UTF-8 --no-sync >/dev/null
    run "$bin/pg_ctl" start -D data -l log >/dev/null \
        -o "-h '' -k '$folder' -F -c statement_timeout=5s -c jit=off" || { cat log >&2; exit 1; }
    statements | run "$bin/psql" -XqAt -v ON_ERROR_STOP=1 -h "$folder" -U dialex postgres
}

# The harness kills this shell when it is done. The subshell then meets the end of its input, and
# lives long enough to remove the cluster.
(serve)
exit
