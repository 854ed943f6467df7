package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailrun.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
  @TempDir Path root;
  private Workbench bench;

  @BeforeEach
  void setUp() throws IOException {
    bench = new Workbench(root.resolve("a study's $(folder) 100%"));
  }

  @Test
  void theResultHasTheContractsFieldsAndFollowsFromTheExportedRuns() throws IOException {
    Reply reply = bench.monteCarlo(100).run().expect(0);

    JsonNode result = reply.json();
    double[] outputs =
        bench.export().stream()
            .mapToDouble(row -> Double.parseDouble(row.get("y")))
            .sorted()
            .toArray();
    assertThat(bench.dir.resolve("result.json")).hasContent(reply.out());
    assertThat(result.get("cvar").asDouble())
        .isCloseTo(Arrays.stream(outputs, 90, 100).average().orElseThrow(), within(1e-12));
    assertThat(result.get("var").asDouble()).isEqualTo(outputs[89]);
    assertThat(result.at("/interval/confidence").asDouble()).isEqualTo(0.95);
    assertThat(result.get("cvar").asDouble())
        .isBetween(
            result.at("/interval/lower").asDouble(), result.at("/interval/upper").asDouble());
    assertThat(result.toString())
        .contains(
            "\"formatVersion\":1",
            "\"state\":\"finished\"",
            "\"method\":\"monte-carlo\",\"seed\":1,\"output\":\"y\",\"level\":0.9,\"tail\":\"upper\"",
            "\"runs\":{\"fine\":{\"succeeded\":100,\"failed\":0},\"coarse\":{\"succeeded\":0,\"failed\":0}}",
            "\"warnings\":[]");
    for (Map<String, String> row : bench.export()) {
      double x = Double.parseDouble(row.get("a")) + 2 * Double.parseDouble(row.get("b"));
      assertThat(Double.parseDouble(row.get("y"))).isCloseTo(Math.exp(x / 4), within(1e-10));
    }
  }

  @Test
  void neitherParallelismNorTheOrderOfEndingsChangesTheResult() throws IOException {
    String serial = bench.editStudy("maxActive: 2", "maxActive: 1").run().expect(0).out();
    Workbench shuffled =
        new Workbench(root.resolve("other"))
            .editStudy("maxActive: 2", "maxActive: 9")
            .beforeResult("sleep 0.0$(($$ % 10))");
    assertThat(shuffled.run().expect(0).out()).isEqualTo(serial);
  }

  @Test
  void neverHasMoreThanMaxActiveSolvers() throws IOException {
    Path running = Files.createDirectory(root.resolve("running"));
    bench
        .monteCarlo(15)
        .editStudy("maxActive: 2", "maxActive: 3")
        .beforeResult(
            "touch %1$s/$$; sleep 0.15; ls %1$s | wc -l >> %1$s.log; rm %1$s/$$"
                .formatted(running));
    bench.run().expect(0);
    assertThat(Files.readAllLines(root.resolve("running.log")))
        .contains("3")
        .isSubsetOf("1", "2", "3");
  }

  @Test
  void singlePassesAddUpToTheSameResult() throws Exception {
    bench.shortened();
    String whole = new Workbench(root.resolve("whole")).shortened().run().expect(0).out();
    assertThat(bench.run("--once").expect(4).json().get("state").asText()).isEqualTo("running");
    assertThat(Reply.of("status", bench.dir).expect(0).out()).contains("interrupted");
    Await.until("a pass finishes the study", () -> bench.run("--once").exitCode() != 4);
    assertThat(bench.run("--once").expect(0).out()).isEqualTo(whole);
    assertThat(bench.starts()).hasSize(11).doesNotHaveDuplicates();
    assertThat(
            Reply.of("status", bench.dir, "--json")
                .expect(0)
                .json()
                .at("/runs/coarse/succeeded")
                .asInt())
        .isEqualTo(8);
  }

  @Test
  void aJournalCutAnywhereGivesTheSameResultWithoutSolving() throws IOException {
    bench.shortened();
    String result = bench.run().expect(0).out();
    Path journal = bench.dir.resolve("journal.jsonl");
    byte[] whole = Files.readAllBytes(journal);
    // Cuts within one record all lose just that record, which JournalTest shows byte by byte.
    Random random = new Random(1);
    for (int end = 0, start = 0; end < whole.length; end++) {
      if (whole[end] == '\n') {
        Files.write(journal, Arrays.copyOf(whole, random.nextInt(start, end + 1)));
        assertThat(bench.run().expect(0).out()).isEqualTo(result);
        start = end + 1;
      }
    }
    assertThat(bench.starts()).hasSize(11);
  }

  @Test
  void aRunningJobIsFoundAgainEvenIfTheJournalIsEmptied() throws Exception {
    bench.monteCarlo(2).beforeResult("sleep 1").run("--once").expect(4);
    Await.until("both solvers run", () -> bench.starts().size() == 2);
    Files.write(bench.dir.resolve("journal.jsonl"), new byte[0]);
    bench.run().expect(0);
    assertThat(bench.starts()).hasSize(2);
  }

  @Test
  void aDamagedJournalStopsEveryCommandUntilItIsCutAsAdvised() throws IOException {
    bench.shortened();
    String result = bench.run().expect(0).out();
    Path journal = bench.dir.resolve("journal.jsonl");
    byte[] bytes = Files.readAllBytes(journal);
    bytes[bytes.length / 2] ^= 1;
    Files.write(journal, bytes);

    Reply.of("status", bench.dir).expect(1);
    Reply.of("export", bench.dir).expect(1);
    Matcher advice =
        Pattern.compile("journal is damaged.*first (\\d+) bytes")
            .matcher(bench.run().expect(1).err());
    assertThat(advice.find()).isTrue();
    Files.write(journal, Arrays.copyOf(bytes, Integer.parseInt(advice.group(1))));
    assertThat(bench.run().expect(0).out()).isEqualTo(result);
    assertThat(bench.starts()).hasSize(11);
  }

  @Test
  void aStudyFolderCanBeMovedWithItsSharedFiles() throws Exception {
    bench.shortened();
    bench.write("big.txt", "x".repeat(100_000));
    bench.editStudy("files: [model.sh]", "files: [model.sh, big.txt]").run().expect(0);
    Path moved = Files.move(bench.dir, root.resolve("moved"));
    bench.run("--dir", moved.toString()).expect(0);
    assertThat(bench.starts()).hasSize(11);
    String folder =
        Reply.of("export", moved)
            .out()
            .lines()
            .skip(1)
            .findFirst()
            .orElseThrow()
            .replaceAll(".*(runs/[^,]*).*", "$1");
    assertThat(moved.resolve(folder).resolve("big.txt")).isSymbolicLink().hasSize(100_000);
  }

  @Test
  void anotherSeedGetsItsOwnFolderAndSamples() throws IOException {
    bench.shortened();
    JsonNode first = bench.run().expect(0).json();
    JsonNode second = bench.run("--seed", "2").expect(0).json();
    assertThat(second.get("seed").asInt()).isEqualTo(2);
    assertThat(second.get("cvar")).isNotEqualTo(first.get("cvar"));
    assertThat(bench.root.resolve("study-seed2.tailrun/result.json")).exists();
  }

  @Test
  void aFormulaCanStandInForTheCoarseModel() throws IOException {
    bench
        .editStudy(
            "{solver: command, template: in.txt, command: [sh, model.sh], files: [model.sh],"
                + " constants: {gain: 2}}",
            "{solver: formula, formulas: {y: a + 2 * b}}")
        .editStudy("outputs:\n", "outputs:\n  status: {formula: 2 * y}\n")
        .editStudy("output: y", "output: status");
    bench.run().expect(0);
    assertThat(bench.starts()).hasSize(12);
    assertThat(bench.export())
        .hasSize(28)
        .allSatisfy(
            row -> {
              assertThat(Double.parseDouble(row.get("status")))
                  .isEqualTo(2 * Double.parseDouble(row.get("y")));
              assertThat(row).containsEntry("_status", "succeeded");
            });
  }

  @Test
  void theShippedRastriginStudyFindsItsReferenceValue() throws IOException {
    JsonNode result =
        Reply.of("run", "jobs/rastrigin.yaml", "--dir", root.resolve("rastrigin"), "--json")
            .expect(0)
            .json();
    assertThat(result.get("cvar").asDouble()).isCloseTo(18.8788, withinPercentage(1.5));
  }
}
