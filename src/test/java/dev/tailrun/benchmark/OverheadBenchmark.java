package dev.tailrun.benchmark;

import java.nio.file.Files;

/**
 * What tailrun adds to the time of the solver runs themselves. Each figure is a median of three.
 */
public final class OverheadBenchmark {
  private static final int REPEATS = 3;
  private static final int TRIVIAL_RUNS = 2000;

  private static final String TAILRUN = "\"$root/bin/tailrun\" ";

  private OverheadBenchmark() {}

  /** With an argument, only a study of that many runs is made, resumed and reported. */
  public static void main(String[] arguments) throws Exception {
    try (Shell shell = new Shell()) {
      if (arguments.length > 0) {
        stored(shell, Integer.parseInt(arguments[0]));
        return;
      }
      Shell.print("--help: %.2f s", medianSeconds(shell, TAILRUN + "--help"));
      plate(shell, "Plate study", "\"$root/jobs/plate.yaml\"");
      shell.seconds(
          """
          cp -r "$root/jobs" "$root/templates" .
          python3 templates/plate/make_mesh.py 32 24 > templates/plate/fine.msh
          python3 templates/plate/make_mesh.py 12 8 > templates/plate/coarse.msh
          """);
      plate(shell, "The same with 768 and 96 elements", "jobs/plate.yaml");
      trivialRuns(shell, 1);
      trivialRuns(shell, 2);
      stored(shell, 10_000);
    }
  }

  /** The bare runs are the same decks, two at a time, started by xargs. */
  private static void plate(Shell shell, String title, String study) throws Exception {
    double[][] times = new double[3][REPEATS];
    for (int i = 0; i < REPEATS; i++) {
      shell.seconds("rm -rf plate; sync");
      times[0][i] = shell.seconds(TAILRUN + "run " + study + " --dir plate");
      shell.seconds(TAILRUN + "status plate --json");
      times[1][i] = shell.json().get("engineSeconds").asDouble();
      shell.seconds("find plate/runs -type f ! -name '*.inp' ! -name '*.msh' -delete; sync");
      times[2][i] =
          shell.seconds(
              "ls -d plate/runs/*/* | OPENBLAS_NUM_THREADS=1 xargs -P 2 -I {} env -C {} ccx -i"
                  + " plate");
    }
    double whole = Shell.median(times[0]);
    double engine = Shell.median(times[1]);
    double bare = Shell.median(times[2]);
    Shell.print(
        title + ": %.2f s, against %.2f s of bare solver runs and %.2f s of engine: ratio %.2f",
        whole,
        bare,
        engine,
        whole / (bare + engine));
  }

  private static void trivialRuns(Shell shell, int maxActive) throws Exception {
    Files.writeString(shell.folder.resolve("in.txt"), "y = {{ x }}\n");
    Files.writeString(
        shell.folder.resolve("trivial.yaml"),
        """
        inputs: {x: {distribution: normal, mean: 0, sd: 1}}
        models: {fine: {solver: command, template: in.txt, command: [cp, in.txt, out.txt], timeLimit: 1m}}
        outputs: {y: {file: out.txt, pattern: 'y = (\\S+)'}}
        risk: {output: y}
        method: {name: monte-carlo, fineRuns: %s}
        queue: {maxActive: %s}
        """
            .formatted(TRIVIAL_RUNS, maxActive));
    double[] millis = new double[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
      shell.seconds("rm -rf trivial.tailrun; sync");
      millis[i] = 1000 * shell.seconds(TAILRUN + "run trivial.yaml") / TRIVIAL_RUNS;
    }
    Shell.print(
        "%,d runs of cp, %d at a time, all costs included: %.1f ms a run",
        TRIVIAL_RUNS, maxActive, Shell.median(millis));
  }

  /** The store is made by running a solver for every one of its runs. */
  private static void stored(Shell shell, int runs) throws Exception {
    Files.writeString(
        shell.folder.resolve("large.yaml"),
        """
        inputs: {x: {distribution: lognormal, mean: 1, cov: 0.1, count: 28}}
        models: {fine: {solver: command, template: large.txt, command: [cp, large.txt, out.txt]}}
        outputs: {y: {file: out.txt, pattern: 'y = (\\S+)'}}
        risk: {output: y}
        method: {name: monte-carlo, fineRuns: %s}
        queue: {maxActive: 8}
        """
            .formatted(runs));
    Files.writeString(shell.folder.resolve("large.txt"), "y = {{ x1 * x28 }}\n");
    String run = "TAILRUN_JAVA_OPTS=-Xmx512m " + TAILRUN + "run large.yaml --json";
    double making = shell.seconds(run);
    double seconds = medianSeconds(shell, run);
    Shell.print(
        "Resuming %,d real runs of 28 inputs (made in %.0f s; journal of %d MB) in a 512 MB heap:"
            + " %.2f s",
        shell.json().at("/runs/fine/succeeded").asInt(),
        making,
        Files.size(shell.folder.resolve("large.tailrun/journal.jsonl")) >> 20,
        seconds);
    Shell.print(
        "  status: %.2f s; report.html: %d kB",
        medianSeconds(shell, TAILRUN + "status large.tailrun"),
        Files.size(shell.folder.resolve("large.tailrun/report.html")) / 1000);
  }

  private static double medianSeconds(Shell shell, String script) throws Exception {
    double[] seconds = new double[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
      seconds[i] = shell.seconds(script);
    }
    return Shell.median(seconds);
  }
}
