# usage: . common.sh NAME
# Sourced by the scripts in this folder, which mk/audit.mk runs from the project's root.
set -euo pipefail
export LC_ALL=C
unset QUADREL_MODE QUADREL_LOG QUADREL_AUDIT_EVERY

name=$1
here=$(dirname "$0")
lib=$PWD/build/lib
work=build/audit/runs/$name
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
