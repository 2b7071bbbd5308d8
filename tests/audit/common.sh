# usage: . common.sh NAME
# Sourced by the scripts in this folder, which mk/audit.mk runs from the project's root.
set -euo pipefail
export LC_ALL=C
unset QUADREL_MODE QUADREL_LOG QUADREL_AUDIT_EVERY QUADREL_AUDIT_ISOLATE QUADREL_AUDIT_FOLDER

name=$1
here=$(dirname "$0")
lib=$PWD/build/lib
gsl_drop_in=("-L$lib" "-Wl,-rpath,$lib" -lquadrel_gsl)
work=$PWD/build/audit/runs/$name
log=$work/log
rm -rf "$work"
mkdir -p "$work"

fail() {
    echo "audit $name: $*" >&2
    exit 1
}

# usage: tally WORD LOG
# Adds up one count of the summaries in a log.
tally() {
    sed -n "s/^quadrel.*: summary:.* $1 \([0-9]*\).*/\1/p" "$2" | awk '{ n += $1 } END { print n + 0 }'
}

# usage: run SCENARIO, with the variables in front. Runs $program with $preload, and leaves stdout
# in $out and stderr in the log.
run() {
    scenario="$1 ($program)"
    out=$(LD_PRELOAD=${preload-} "$work/$program" "$1" 2>"$log") || fail "$scenario ended with $?: $(cat "$log")"
}
audit() { QUADREL_MODE=audit run "$1"; }
is() { [ "$1" = "$2" ] || fail "$scenario gave '$1', not '$2': $(cat "$log")"; }
lines() { is "$(grep -cE -- "$2" "$log")" "$1"; }
counts() { is "$(for word in calls right wrong undecided; do tally $word "$log"; done | xargs)" "$1"; }
