package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailrun.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FailedRunsTest {
  private static final int RUNS = 14;

  @TempDir Path root;
  private Workbench bench;

  @BeforeEach
  void setUp() throws IOException {
    bench = new Workbench(root).monteCarlo(RUNS);
  }

  @Test
  void aBrokenModelHaltsAfterItsFirstRunsAndCanBeMendedInPlace() throws IOException {
    Reply halted = bench.beforeResult("echo '=bad mesh' >&2; exit 9").run().expect(3);

    assertThat(halted.err())
        .contains(
            "first 5 fine runs all failed",
            "code 9: =bad mesh",
            bench.dir.resolve(bench.export().get(0).get("folder")).toString());
    assertThat(halted.json().get("state").asText()).isEqualTo("halted");
    assertThat(halted.json().get("cvar").isNull()).isTrue();
    bench.run().expect(3);
    assertThat(bench.starts()).hasSize(5);

    bench.edit("model.sh", "exit 9", "").run().expect(0);
    assertThat(bench.export()).hasSize(RUNS);
  }

  @Test
  void aWrongOutputIsMendedWithoutSolvingAgain() throws IOException {
    assertThat(bench.editStudy("'y = ", "'z = ").run().expect(3).err())
        .contains("output y: out.txt: nothing matches");
    bench.editStudy("'z = ", "'y = ").run().expect(0);
    assertThat(bench.starts()).hasSize(RUNS).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "echo y = 1 > out.txt; exit 1 | exited with code 1",
        "echo y = nan > out.txt; exit | not a finite number",
        "exit | wrote no such file",
        "sleep 60 | time limit",
        "kill -9 $$ | killed by signal 9 in each of 3 attempts"
      })
  void failuresInTheTailAreNeverJustDropped(String failure, String cause) throws IOException {
    bench
        .editStudy("gain: 1}", "gain: 1}, timeLimit: 2s")
        .editStudy("maxActive: 2", "maxActive: 8");
    JsonNode result =
        bench.beforeResult("if holds '> 1'; then " + failure + "; fi").run().expect(3).json();

    List<Map<String, String>> failed =
        bench.export().stream()
            .filter(
                row -> Double.parseDouble(row.get("a")) + 2 * Double.parseDouble(row.get("b")) > 1)
            .toList();
    assertThat(failed)
        .isNotEmpty()
        .allSatisfy(
            row -> {
              assertThat(row).containsEntry("status", "failed").containsEntry("y", "");
              assertThat(row.get("cause")).contains(cause);
            });
    assertThat(result.get("state").asText()).isEqualTo("finished-with-failures");
    assertThat(result.at("/runs/fine/failed").asInt()).isEqualTo(failed.size());
    assertThat(result.at("/failures/probability").asDouble())
        .isCloseTo(failed.size() / (double) RUNS, within(1e-12));
    assertThat(Reply.of("status", bench.dir).out()).contains(cause);
  }

  @Test
  void retryRunsTheFailedRunsAloneOnceTheirCauseIsGone() throws IOException {
    Path fault = bench.write("fault", "");
    int failed =
        bench
            .beforeResult("if [ -e " + fault + " ] && holds '> 1'; then exit 1; fi")
            .run()
            .expect(3)
            .json()
            .at("/runs/fine/failed")
            .asInt();
    Files.delete(fault);
    Reply.of("retry", bench.dir).expect(0);
    String result = bench.run().expect(0).out();
    assertThat(bench.starts()).hasSize(RUNS + failed);
    assertThat(result).isEqualTo(new Workbench(root.resolve("sound")).monteCarlo(RUNS).run().out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kill -9 $$",
        "kill -9 $PPID; sleep 60",
        "echo y = 1 > out.txt; echo 'No space left on device' >&2; exit"
      })
  void anAttemptThatItsSurroundingsEndedIsTriedAgain(String mishap) throws IOException {
    String result =
        bench
            .beforeResult("if mkdir " + root.resolve("once") + "; then " + mishap + "; fi")
            .run()
            .expect(0)
            .out();
    assertThat(bench.starts()).hasSize(RUNS + 1);
    assertThat(result).isEqualTo(new Workbench(root.resolve("sound")).monteCarlo(RUNS).run().out());
  }

  @Test
  void attemptsThatAreLostAgainAndAgainAreAFaultNotASample() throws Exception {
    bench.editStudy("maxActive: 2", "maxActive: 1").beforeResult("echo 'Disk quota exceeded' >&2");
    assertThat(bench.run().expect(1).err()).contains("disk full", "Nothing is lost");
    assertThat(bench.export()).noneMatch(row -> row.get("status").equals("failed"));
  }

  @Test
  void aSampleWithNoDeckFailsWithoutASolver() throws IOException {
    Reply reply = bench.edit("in.txt", "a + 2 * b", "sqrt(a + 1) + b").run().expect(3);
    assertThat(bench.starts()).hasSize(reply.json().at("/runs/fine/succeeded").asInt());
    assertThat(Reply.of("status", bench.dir).out())
        .contains("{{ sqrt(a + 1) + b }} in in.txt, line 1 is NaN");
  }

  @Test
  void aSolverThatWritesToASharedFileIsCaught() throws IOException {
    bench.write("big.txt", "x".repeat(100_000));
    bench
        .editStudy("files: [model.sh]", "files: [model.sh, big.txt]")
        .editStudy("maxActive: 2", "maxActive: 1")
        .beforeResult("chmod u+w big.txt; echo more >> big.txt");
    for (int resumed = 0; resumed < 2; resumed++) {
      assertThat(bench.run().expect(1).err()).contains("big.txt, which all runs share");
    }
    assertThat(root.resolve("big.txt")).hasSize(100_000);
  }

  @Test
  void aRetriedTrainingRunIsUsedAsInAFreshStudy() throws IOException {
    Path fault = bench.write("fault", "");
    Workbench mfis =
        new Workbench(root.resolve("mfis"))
            .beforeResult(
                "if [ -e " + fault + " ] && [ $gain = 2 ] && holds '> 1'; then exit 1; fi");
    assertThat(mfis.run().expect(0).err()).contains("coarse runs failed");
    Files.delete(fault);
    Reply.of("retry", mfis.dir).expect(0);
    assertThat(mfis.run().expect(0).out())
        .isEqualTo(new Workbench(root.resolve("sound")).run().out());
  }

  @Test
  void aStudyThatStartsAfreshWithItsInputsSwappedTakesNoOldFolder() throws IOException {
    bench
        .editStudy("uniform, lower: -1, upper: 1", "normal, mean: 0, sd: 1")
        .editStudy("'y = ", "'z = ")
        .run()
        .expect(3);
    bench
        .editStudy("'z = ", "'y = ")
        .editStudy("  a:", "  c:")
        .editStudy("  b:", "  a:")
        .editStudy("  c:", "  b:");
    assertThat(bench.run().expect(0).out())
        .isEqualTo(bench.run("--dir", root.resolve("fresh").toString()).out());
  }

  @Test
  void singlePassesAlsoStopAtRepeatedLosses() throws Exception {
    bench.editStudy("maxActive: 2", "maxActive: 1").beforeResult("echo 'Disk quota exceeded' >&2");
    Await.until("a pass stops", () -> bench.run("--once").exitCode() == 1);
    assertThat(bench.starts()).hasSize(5);
  }

  @Test
  void aLargeProgramThatIsMadeExecutableLaterWorksAfterARetry() throws IOException {
    Path program = bench.write("program", "#!/bin/sh\n. ./model.sh\n" + "#".repeat(100_000));
    bench
        .editStudy("[sh, model.sh], files: [model.sh]", "[./program], files: [program, model.sh]")
        .run()
        .expect(3);
    assertThat(program.toFile().setExecutable(true)).isTrue();
    Reply.of("retry", bench.dir).expect(0);
    bench.run().expect(0);
  }
}
