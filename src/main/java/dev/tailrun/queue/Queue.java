package dev.tailrun.queue;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Something that runs jobs, which outlive the process that submitted them. */
public interface Queue {
  /** Starts the script in the job's folder, now or later. A null limit is no limit. */
  void submit(Job job, @Nullable Duration timeLimit) throws IOException;

  /** Those of the jobs that may still write their ending. When in doubt, a job is alive. */
  Set<Job> alive(Collection<Job> jobs) throws IOException;

  /** Ends the jobs and whatever is left of their processes. A job that has ended is no error. */
  void cancel(Collection<Job> jobs) throws IOException;
}
