#!/bin/sh
# Runs one attempt in this folder and records how it ended in _job.exit.
# Usage: sh _job.sh TAG [MILLISECONDS]. USR1 means that time is up; TERM cancels.
job_tag=$1
job_limit=${2:-}

job_solve() {
  export TAILRUN_JOB="$job_tag"
  # bin/tailrun may have changed the locale for Java's sake; the solver gets the caller's.
  case ${TAILRUN_CALLER_LC_ALL-none} in
    none) ;;
    unset) unset LC_ALL ;;
    *) LC_ALL=${TAILRUN_CALLER_LC_ALL#set:} ;;
  esac
  unset TAILRUN_CALLER_LC_ALL
  exec setsid '/usr/bin/sh' '-c' 'test -n "$MAKING_FIXTURE" && cat in.txt'
}

# Sets job_alive to the solver's processes: those that carry its tag or are in its session, and
# their descendants. Each test alone misses some, such as a daemon or a child of 'env -i'.
job_find_tree() {
  # shellcheck disable=SC2013 # these paths hold no blanks
  for job_file in $(grep -lsxzF "TAILRUN_JOB=$job_tag" /proc/[0-9]*/environ); do
    job_file=${job_file%/environ}
    job_tree="$job_tree${job_file#/proc/} "
  done
  job_before=none
  while [ "$job_before" != "$job_tree" ]; do
    job_before=$job_tree
    job_alive=
    for job_file in /proc/[0-9]*/stat; do
      read -r job_stat <"$job_file" || continue
      job_pid=${job_stat%% *}
      # shellcheck disable=SC2086 # the fields are state, parent, group and session
      set -- ${job_stat##*) }
      case $job_tree in
        *" $job_pid "*) [ "$1" = Z ] || job_alive="$job_alive $job_pid" ;;
        *" $2 "* | *" $4 "*) job_tree="$job_tree$job_pid " ;;
      esac
    done
  done
}

# Asks the whole tree to end, and after two seconds insists.
job_end_tree() {
  job_tree=" $job_solver "
  job_round=0
  job_find_tree
  while [ -n "$job_alive" ] && [ "$job_round" -lt 100 ]; do
    # shellcheck disable=SC2086 # a list of process ids
    if [ "$job_round" -eq 0 ]; then
      kill -s TERM $job_alive
    elif [ "$job_round" -ge 20 ]; then
      kill -s KILL $job_alive
    fi
    sleep 0.1
    job_round=$((job_round + 1))
    job_find_tree
  done
}

# Keeps the time limit, and a heartbeat for an orchestrator on another host, which cannot see
# this process.
job_watch() {
  while [ "${job_limit:-30001}" -gt 30000 ]; do
    sleep 30
    kill -0 $$ || exit
    touch _job.beat
    job_limit=${job_limit:+$((job_limit - 30000))}
  done
  job_thousandths=$((1000 + job_limit % 1000))
  sleep "$((job_limit / 1000)).${job_thousandths#1}" && kill -s USR1 $$
}

exec </dev/null >/dev/null 2>&1
job_ending=
trap 'job_ending=timed-out' USR1
trap 'job_ending=stopped' TERM

# Only one job can create this file, so an attempt is never solved twice.
read -r job_host </proc/sys/kernel/hostname
set -C
echo "$job_host" >_job.claim || exit 0
set +C

job_watch &
job_solve >_job.out 2>_job.err &
job_solver=$!
[ -n "$job_ending" ] || wait "$job_solver"
job_status=$?
trap '' USR1 TERM
if [ -n "$job_ending" ]; then
  job_end_tree
else
  job_ending=exited
  kill -s TERM -- "-$job_solver"
fi

# On a full disk this fails too. The attempt then counts as lost, as its results may be cut short.
echo "$job_ending $job_status" >_job.exit
kill -s TERM 0
