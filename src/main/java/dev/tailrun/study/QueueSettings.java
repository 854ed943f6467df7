package dev.tailrun.study;

import dev.tailrun.base.Numbers;
import java.time.Duration;

/** How many jobs may be active at once, and how often the queue is asked which are alive. */
public record QueueSettings(int maxActive, Duration pollInterval) {
  private static final QueueSettings DEFAULT = new QueueSettings(2, Duration.ofSeconds(1));
  private static final int MOST_LOCAL_JOBS = 4096;
  private static final double SHORTEST_POLL = 0.001;
  private static final double LONGEST_POLL = 86_400;

  static QueueSettings read(Node study) {
    return study.find("queue").map(QueueSettings::of).orElse(DEFAULT);
  }

  private static QueueSettings of(Node queue) {
    queue.only("type", "maxActive", "pollSeconds");
    if (queue.find("type").filter(type -> !type.text().equalsIgnoreCase("local")).isPresent()) {
      throw queue
          .get("type")
          .error(
              "this version of tailrun has no queue '"
                  + queue.get("type").text()
                  + "', only local.");
    }
    return new QueueSettings(
        queue
            .find("maxActive")
            .map(node -> node.integer(1, MOST_LOCAL_JOBS))
            .orElse(DEFAULT.maxActive()),
        queue.find("pollSeconds").map(QueueSettings::interval).orElse(DEFAULT.pollInterval()));
  }

  private static Duration interval(Node node) {
    double seconds = node.number();
    if (seconds < SHORTEST_POLL || seconds > LONGEST_POLL) {
      throw node.error(
          "must be from "
              + Numbers.exact(SHORTEST_POLL)
              + " to "
              + Numbers.exact(LONGEST_POLL)
              + ", not "
              + node.text()
              + ".");
    }
    return Duration.ofMillis(Math.round(seconds * 1000));
  }
}
