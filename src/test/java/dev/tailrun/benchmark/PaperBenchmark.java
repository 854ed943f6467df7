package dev.tailrun.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Every row of the paper's tables 1 and 2, through {@code tailrun trials}, beside its figures. */
public final class PaperBenchmark {
  /** Study file, label, method settings, then the paper's mean, MRD and N-RMSD. */
  private static final String ROWS =
      """
      rastrigin-coarse1 | DD-GPCE-Kriging, m = 1 | surrogate, order: 1 | 18.7363 0.2046 0.2667
      rastrigin-coarse1 | DD-GPCE-Kriging, m = 2 | surrogate, order: 2 | 18.7366 0.2042 0.2640
      rastrigin-coarse1 | DD-GPCE-Kriging, m = 3 | surrogate, order: 3 | 18.7366 0.2043 0.2641
      rastrigin-coarse1 | DD-GPCE, m = 1 | surrogate, surrogate: dd-gpce, order: 1 | 5.4175 71.1383 71.8302
      rastrigin-coarse1 | DD-GPCE, m = 2 | surrogate, surrogate: dd-gpce, order: 2 | 10.1197 46.0874 46.1142
      rastrigin-coarse1 | DD-GPCE, m = 3 | surrogate, surrogate: dd-gpce, order: 3 | 10.1499 45.9263 45.9534
      rastrigin-coarse1 | PCE-Kriging, m = 1 | surrogate, surrogate: pce-kriging, order: 1 | 18.0600 3.9322 4.3663
      rastrigin-coarse1 | PCE-Kriging, m = 2 | surrogate, surrogate: pce-kriging, order: 2 | 18.0648 3.9104 4.3472
      rastrigin-coarse1 | PCE-Kriging, m = 3 | surrogate, surrogate: pce-kriging, order: 3 | 18.0676 3.8971 4.3317
      rastrigin-coarse1 | MFIS, HF | mfis, order: 3 | 18.8607 0.8361 1.0674
      rastrigin-coarse1 | MFIS, coarse model 1 | as shipped | 18.8217 0.8119 1.0545
      rastrigin-coarse2 | MFIS, coarse model 2 | as shipped | 18.8624 0.8538 1.0720
      rastrigin-coarse3 | MFIS, coarse model 3 | as shipped | 16.0848 14.3078 14.5028
      rastrigin-coarse4 | MFIS, coarse model 4 | as shipped | 18.2318 2.8697 3.0861
      rastrigin-uncorrelated | Uncorrelated: DD-GPCE-Kriging, m = 3 | as shipped | 18.3036 0.4438 0.6065
      rastrigin-uncorrelated | Uncorrelated: DD-GPCE, m = 3 | surrogate, surrogate: dd-gpce, order: 3 | 10.0410 45.3839 45.4445
      rastrigin-uncorrelated | Uncorrelated: PCE-Kriging, m = 3 | surrogate, surrogate: pce-kriging, order: 3 | 18.3007 0.4623 0.6245
      cross-in-tray | DD-GPCE-Kriging, m = 3 | surrogate, order: 3 | -10.4649 6.1486 6.8785
      cross-in-tray | DD-GPCE-Kriging, m = 4 | surrogate, order: 4 | -10.4040 5.6964 6.4619
      cross-in-tray | DD-GPCE-Kriging, m = 5 | surrogate, order: 5 | -10.3035 4.9523 5.7967
      cross-in-tray | DD-GPCE, m = 3 | surrogate, surrogate: dd-gpce, order: 3 | -13.4384 35.9874 36.7051
      cross-in-tray | DD-GPCE, m = 4 | surrogate, surrogate: dd-gpce, order: 4 | -14.2902 44.6070 45.5094
      cross-in-tray | DD-GPCE, m = 5 | surrogate, surrogate: dd-gpce, order: 5 | -13.9834 41.5772 43.5414
      cross-in-tray | PCE-Kriging, m = 3 | surrogate, surrogate: pce-kriging, order: 3 | -11.1909 13.2435 14.7770
      cross-in-tray | PCE-Kriging, m = 4 | surrogate, surrogate: pce-kriging, order: 4 | -10.8560 12.6933 14.8892
      cross-in-tray | PCE-Kriging, m = 5 | surrogate, surrogate: pce-kriging, order: 5 | -10.1499 12.4506 19.6315
      cross-in-tray | MFIS, HF, m = 3 | mfis, order: 3 | -10.2050 3.3645 3.9706
      cross-in-tray | MFIS, HF, m = 4 | mfis, order: 4 | -10.1884 3.1556 3.6153
      cross-in-tray | MFIS, HF, m = 5 | mfis, order: 5 | -10.2141 3.3589 3.7319
      """;

  private PaperBenchmark() {}

  /** The one argument, if any, is the first of the 50 seeds. */
  public static void main(String[] arguments) throws Exception {
    String firstSeed = arguments.length > 0 ? Long.valueOf(arguments[0]).toString() : "1";
    String table = "";
    try (Shell shell = new Shell()) {
      for (String row : ROWS.lines().toList()) {
        String[] cells = row.split(" \\| ");
        boolean isRastrigin = cells[0].startsWith("rastrigin");
        String study = Files.readString(Path.of("jobs", cells[0] + ".yaml"));
        if (!cells[2].equals("as shipped")) {
          String common =
              isRastrigin
                  ? "fineRuns: 300, kernel: gaussian"
                  : "fineRuns: 400, kernel: exponential";
          study =
              study.replaceFirst(
                  "(?m)^method: .*",
                  "method: {name: "
                      + cells[2]
                      + ", "
                      + common
                      + ", candidates: 10000, design: random}");
        }
        Files.writeString(shell.folder.resolve("row.yaml"), study);
        shell.seconds(
            "\"$root/bin/tailrun\" trials row.yaml --trials 50 --json --seed " + firstSeed);
        JsonNode ours = shell.json();
        String title = isRastrigin ? "Table 1: Rastrigin" : "Table 2: cross-in-tray";
        if (!title.equals(table)) {
          table = title;
          Shell.print(
              "%n| %s | Mean | Paper | MRD %% | Paper | Ratio | N-RMSD %% | Paper | Warned"
                  + " |%n|---|--:|--:|--:|--:|--:|--:|--:|--:|",
              title);
        }
        double[] paper = Stream.of(cells[3].split(" ")).mapToDouble(Double::parseDouble).toArray();
        double mrd = 100 * ours.get("mrd").asDouble();
        Shell.print(
            "| %s | %.2f | %.2f | %.2f | %.2f | %.2f | %.2f | %.2f | %.0f%% |",
            cells[1],
            ours.get("mean").asDouble(),
            paper[0],
            mrd,
            paper[1],
            mrd / paper[1],
            100 * ours.get("nrmsd").asDouble(),
            paper[2],
            100 * ours.get("warned").asDouble());
      }
    }
  }
}
