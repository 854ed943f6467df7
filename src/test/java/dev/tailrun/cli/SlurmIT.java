package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailrun.Await;
import dev.tailrun.Schedulers;
import dev.tailrun.queue.QueueType;
import dev.tailrun.store.Owner;
import dev.tailrun.store.StudyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The packaged program on a real Slurm. {@code -Dfaults=200} makes a long run of the fault test,
 * and {@code -DplateRuns=50} gives the plate its whole budget.
 */
class SlurmIT {
  private static final int FAULTS = Integer.getInteger("faults", 10);
  private static final int PLATE_RUNS = Integer.getInteger("plateRuns", 8);
  private static final int RUNS = 40;

  @TempDir Path root;

  private enum Fault {
    KILL_ORCHESTRATOR,
    SUBMIT_TIMES_OUT,
    SCANCEL,
    REQUEUE,
    RESTART_CONTROLLER,
    LISTING_FAILS,
    LISTING_HANGS,
    SUBMIT_LIMIT
  }

  private Launched launch(Object... arguments) throws IOException {
    Path site =
        Files.writeString(
            root.resolve("site.yaml"),
            "\uFEFFqueue:\r\n  slurm: {pollSeconds: 0.2, partition: main}\r\n");
    // The last two would hide every job, if they reached squeue.
    return Launched.start(
        root,
        Stream.concat(
                Stream.of(
                    "env",
                    "PATH=" + Schedulers.slurm() + ":" + System.getenv("PATH"),
                    "TAILRUN_SITE=" + site,
                    "SQUEUE_NAMES=x",
                    "SQUEUE_PARTITION=x",
                    Launched.LAUNCHER),
                Stream.of(arguments))
            .toArray());
  }

  @Test
  void thePlateGivesExactlyTheLocalResult() throws Exception {
    Path plate =
        Files.writeString(
            root.resolve("plate.yaml"),
            Files.readString(Path.of("jobs/plate.yaml"))
                .replace("../templates", Path.of("templates").toAbsolutePath().toString())
                .replace(
                    "fineRuns: 50, coarseRuns: 200",
                    "fineRuns: " + PLATE_RUNS + ", coarseRuns: " + 4 * PLATE_RUNS));
    Reply local = launch("run", plate, "--dir", "local", "--json").finish().expect(0);
    Reply onSlurm =
        launch("run", plate, "--dir", "my runs 100%j", "--queue", "slurm", "--json")
            .finish()
            .expect(0);
    assertThat(onSlurm.out()).isEqualTo(local.out());
    assertThat(onSlurm.err()).doesNotContain("Trying again");
    assertThat(root.resolve("my runs 100%j/queue")).isNotEmptyDirectory();
    assertThat(root.resolve("local/queue")).doesNotExist();
  }

  @Test
  void aDetachedStudyOutlivesItsCommand() throws Exception {
    ClusterBench cluster = ClusterBench.of(root, QueueType.SLURM, 5, "").gated();
    assertThat(launch("run", cluster.bench().study, "--detach").finish().expect(0).err())
        .contains("in the background as process");
    cluster.bench().run().expect(5);
    cluster.openGate();
    Await.until(
        "it ends",
        () ->
            Files.exists(cluster.bench().dir.resolve("result.json"))
                && Owner.of(new StudyFolder(cluster.bench().dir)).isEmpty());
    cluster.expectLocalResult(cluster.bench().run(), 5, 5);
    assertThat(cluster.bench().dir.resolve("run.log")).content().contains("Resuming");
  }

  @Test
  void faultsChangeNoResultAndNoFinishedRunIsSolvedAgain() throws Exception {
    String undisturbed = ClusterBench.localResult(root, RUNS);
    Random random = new Random(Long.getLong("seed", 1));
    Map<Fault, Integer> made = new EnumMap<>(Fault.class);
    Deque<Fault> deck = new ArrayDeque<>();
    int studies = 0;
    int interrupted = 0;
    while (made.values().stream().mapToInt(count -> count).sum() < FAULTS) {
      ClusterBench cluster =
          ClusterBench.of(
              root.resolve("study" + studies++), QueueType.SLURM, RUNS, "runsPerJob: 2");
      Path finishes = cluster.bench().root.resolve("finishes");
      cluster
          .bench()
          .editStudy("maxActive: 2", "maxActive: 7")
          .beforeResult("sleep 0.$(($$ % 5 + 5)) || exit")
          .edit("model.sh", "> out.txt", "> out.txt && echo finished && echo $x >> " + finishes)
          .editStudy("solver: command", "solver: ./sure");
      // As CalculiX and Abaqus do, this solver says when it has finished.
      Files.createDirectory(cluster.bench().root.resolve("sure"));
      cluster.bench().write("sure/adapter.yaml", "success: finished");
      Launched launched = Launched.run(cluster.bench());
      while (launched.process().isAlive()
          && made.values().stream().mapToInt(count -> count).sum() < FAULTS) {
        if (deck.isEmpty()) {
          List<Fault> shuffled = new ArrayList<>(List.of(Fault.values()));
          Collections.shuffle(shuffled, random);
          deck.addAll(shuffled);
        }
        Thread.sleep(random.nextInt(1200));
        Fault fault = deck.remove();
        if (strike(fault, cluster, launched, random)) {
          made.merge(fault, 1, Integer::sum);
          launched = fault == Fault.KILL_ORCHESTRATOR ? Launched.run(cluster.bench()) : launched;
        } else {
          deck.add(fault);
        }
      }
      assertThat(launched.finish().expect(0).out()).isEqualTo(undisturbed);
      assertThat(Files.readAllLines(finishes))
          .doesNotHaveDuplicates()
          .hasSizeGreaterThan(RUNS * 9 / 10);
      interrupted += cluster.bench().starts().size() - RUNS;
    }
    System.out.println(
        made
            + " over "
            + studies
            + " studies; "
            + interrupted
            + " solvers were cut off and started again");
  }

  /** False if the fault met nothing to strike. */
  private static boolean strike(Fault fault, ClusterBench cluster, Launched launched, Random random)
      throws Exception {
    List<String> jobs = cluster.slurmJobs(fault == Fault.REQUEUE ? "R" : "PD,R");
    String job = jobs.isEmpty() ? null : jobs.get(random.nextInt(jobs.size()));
    switch (fault) {
      case KILL_ORCHESTRATOR -> {
        launched.kill();
        return launched.process().exitValue() == 137;
      }
      case SUBMIT_TIMES_OUT -> {
        return meets(
            cluster,
            launched,
            "sbatch",
            "real \"$@\" >/dev/null; echo 'sbatch: error: Socket timed out on send/recv operation'"
                + " >&2; exit 1");
      }
      case SUBMIT_LIMIT -> {
        return meets(
            cluster,
            launched,
            "sbatch",
            "echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2; exit 1");
      }
      case LISTING_FAILS -> {
        return meets(
            cluster,
            launched,
            "squeue",
            "echo 'slurm_load_jobs error: Unable to contact slurm controller' >&2; exit 1");
      }
      case LISTING_HANGS -> {
        return meets(cluster, launched, "squeue", "rm -f \"$0.fault\"; sleep 1000");
      }
      case RESTART_CONTROLLER -> Schedulers.restartSlurmController();
      case SCANCEL -> ClusterBench.slurm("scancel", job);
      case REQUEUE -> {
        ClusterBench.slurm("scontrol", "update", "JobId=" + job, "Requeue=1");
        ClusterBench.slurm("scontrol", "requeue", job);
      }
    }
    return job != null;
  }

  /** Keeps a command faulty until the orchestrator has called it, and a moment longer. */
  private static boolean meets(ClusterBench cluster, Launched launched, String command, String code)
      throws Exception {
    Path met = cluster.commands().resolve("met");
    Files.deleteIfExists(met);
    cluster.fault(command, "touch " + met + "; " + code);
    Instant deadline = Instant.now().plusSeconds(4);
    Await.until(
        "it is met",
        () ->
            Files.exists(met) || !launched.process().isAlive() || Instant.now().isAfter(deadline));
    Thread.sleep(700);
    cluster.mend(command);
    return Files.exists(met);
  }
}
