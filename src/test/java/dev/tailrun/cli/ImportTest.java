package dev.tailrun.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ImportTest {
  private static final String CLEAN = "a,b,y\n0.5,0.25,1.28\n-1.5,0.75,1\n2,-0.5,1.28\n";

  @TempDir Path root;
  private Workbench bench;

  @BeforeEach
  void setUp() throws IOException {
    bench =
        new Workbench(root)
            .editStudy(
                "name: mfis, fineRuns: 12, coarseRuns: 16, candidates: 2000", "fineRuns: 12");
  }

  private Reply add(byte[] table, Object... options) throws IOException {
    Path file = Files.write(root.resolve("runs.csv"), table);
    return Reply.of(
        Stream.concat(Stream.of("import", bench.study, file, "--model", "fine"), Stream.of(options))
            .toArray());
  }

  private Reply add(String table, Object... options) throws IOException {
    return add(table.getBytes(UTF_8), options);
  }

  private List<String> rows() throws IOException {
    return bench.export().stream()
        .map(row -> row.get("a") + "," + row.get("b") + "," + row.get("y"))
        .toList();
  }

  static Stream<byte[]> forms() {
    String german = CLEAN.replace(',', ';').replace('.', ',');
    return Stream.of(
        CLEAN.getBytes(UTF_8),
        ("\uFEFF" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_8),
        ("\uFEFF" + CLEAN.replace(',', '\t')).getBytes(UTF_16LE),
        ("Prüfläufe; März\n\n" + german.replace("\n", "\n;;\n"))
            .getBytes(Charset.forName("windows-1252")),
        CLEAN.toUpperCase(Locale.ROOT).replace("\n", ",\"a note, with a comma\"\n").getBytes(UTF_8),
        CLEAN.replace("a,b,y", "a [mm],b (kN),y").getBytes(UTF_8),
        CLEAN.replace("a,b,y", "a,b,y\nN/mm2,-,[kN]").getBytes(UTF_8),
        "%eval_id interface  a  b  y \n1  NO_ID  0.5 0.25 1.28 \n2 NO_ID -1.5 7.5e-01 1\n3 NO_ID 2 -0.5 1.28\n"
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameRunsAndGivesThemOnce(byte[] table) throws IOException {
    assertThat(add(table).expect(0).out()).contains("Imported 3");
    assertThat(add(CLEAN).expect(0).out()).contains("Imported 0", "3 were there already");
    assertThat(rows()).isEqualTo(CLEAN.lines().skip(1).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,0,n/a | line 5: y is 'n/a'
          1,0, | line 5: this row has no value for y
          1,0 | line 5: this row has 2 cells
          1,5,0,5,2,5 | With decimal commas
          1,700,1 | line 5: b is 700, outside its distribution
          0.5,0.25,9 | line 5: y is 9 here, but 1.28
          """)
  void aBadRowIsNamedAndNothingIsImported(String row, String message) throws IOException {
    add("a,b,y\n0,0,1\n").expect(0);
    assertThat(add(CLEAN + row + "\n").expect(2).err()).contains("runs.csv", message);
    assertThat(rows()).containsExactly("0,0,1");
  }

  @Test
  void whatIsAmbiguousIsAskedAbout() throws IOException {
    assertThat(add("a;b;y\n1;0;1.250\n").expect(2).err()).contains("between thousands");
    assertThat(add("a,b,y,gain\n1,0,2,9\n").expect(2).err())
        .contains("gain is 9, but", "constant 1");
    assertThat(add("a\tb\ty\n1\t0\t210.000\n").expect(2).err()).contains("between thousands");
    String two = "%eval_id interface a b stress\n1 HF 1 0 2\n2 LF 1 0 3\n";
    assertThat(add(two).expect(2).err()).contains("no column for y");
    assertThat(add(two, "--column", "y=stress").expect(2).err()).contains("HF, LF", "--interface");
    add(two, "--column", "y=stress", "--interface", "HF").expect(0);
    assertThat(rows()).containsExactly("1,0,2");
  }

  @Test
  void whatExportWritesImportReadsAndNoRunIsMadeAgain() throws IOException {
    bench.run().expect(0);
    String table = Reply.of("export", bench.dir).expect(0).out();
    assertThat(add(table).expect(0).out()).contains("Imported 0");
    Path other = root.resolve("other");
    assertThat(add(table, "--dir", other).expect(0).out()).contains("Imported 12");
    assertThat(
            bench
                .run("--dir", other.toString())
                .expect(0)
                .json()
                .at("/runs/fine/succeeded")
                .asInt())
        .isEqualTo(12);
    assertThat(bench.starts()).hasSize(24).doesNotHaveDuplicates();
  }

  @Test
  void theFoldersOwnRunsAreKnownWhileTheyWaitToBeHarvestedAgain() throws IOException {
    bench.run().expect(0);
    String table = Reply.of("export", bench.dir).expect(0).out();
    bench.editStudy("outputs:\n", "outputs:\n  z: {formula: 2 * y}\n");
    assertThat(add(table).expect(0).out()).contains("Imported 0");
  }

  @Test
  void aRoundedCopyOfTheOwnRunsDoesNotNarrowTheInterval() throws IOException {
    Files.writeString(
        bench.study,
        """
        inputs: {a: {distribution: normal, mean: 0, sd: 1}, b: {distribution: normal, mean: 0, sd: 1}}
        models: {fine: {solver: formula, formulas: {y: a + b + 0.2 * sin(9 * a * b)}}}
        risk: {output: y, level: 0.9}
        method: {fineRuns: 30}
        """);
    JsonNode before = bench.run().expect(0).json().get("interval");
    String table =
        rows().stream()
            .map(row -> row.replaceAll("(\\.\\d{4})\\d+", "$1"))
            .collect(Collectors.joining("\n", "a,b,y\n", "\n"));
    assertThat(add(table).expect(0).out()).contains("Imported 30");
    JsonNode after = bench.run().expect(0).json().get("interval");
    assertThat(after.get("upper").asDouble() - after.get("lower").asDouble())
        .isCloseTo(
            before.get("upper").asDouble() - before.get("lower").asDouble(), withinPercentage(20));
  }

  /** All imported runs are far in the tail, so counting them as draws would raise the estimate. */
  @Test
  void importedRunsTrainTheSurrogateButAreNoDraws() throws IOException {
    Files.writeString(
        bench.study,
        """
        inputs: {a: {distribution: normal, mean: 0, sd: 1}, b: {distribution: normal, mean: 0, sd: 1}}
        models: {fine: {solver: formula, formulas: {y: a + b}}}
        risk: {output: y, level: 0.9}
        method: {fineRuns: 20}
        """);
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("a,b,y\n");
    for (int i = 0; i < 60; i++) {
      double[] x = random.doubles(2, 2, 3).toArray();
      table.append(x[0] + "," + x[1] + "," + (x[0] + x[1]) + "\n");
    }
    add(table.toString()).expect(0);
    Path sample = bench.write("at.csv", "a;b\n2,5;2,25\n");
    assertThat(
            Double.parseDouble(
                Reply.of("predict", bench.dir, sample)
                    .expect(0)
                    .out()
                    .lines()
                    .toList()
                    .get(1)
                    .split(",")[2]))
        .isCloseTo(4.75, within(0.01));
    assertThat(Reply.of("estimate", bench.dir).expect(2).out()).isEmpty();
    assertThat(bench.run().expect(0).json().get("cvar").asDouble())
        .isCloseTo(1.754983 * Math.sqrt(2), withinPercentage(0.5));
  }

  @ParameterizedTest
  @CsvSource({
    "adaptive, 0.001, 1",
    "adaptive, 0.9, 1",
    "adaptive, 1, 0",
    "surrogate, 0.9, 1",
    "surrogate, 1, 0"
  })
  void runsOfAnotherModelAreSetAsideWithAWarning(String method, double factor, int warnings)
      throws IOException {
    Files.writeString(
        bench.study,
        """
        inputs: {a: {distribution: normal, mean: 0, sd: 1}, b: {distribution: normal, mean: 0, sd: 1}}
        models: {fine: {solver: formula, formulas: {y: 10 + a + b}}}
        risk: {output: y, level: 0.9}
        method: {name: %s, fineRuns: 30}
        """
            .formatted(method));
    Random random = new Random(1);
    add(Stream.generate(() -> random.doubles(2, -2, 2).toArray())
            .limit(40)
            .map(x -> x[0] + "," + x[1] + "," + factor * (10 + x[0] + x[1]))
            .collect(Collectors.joining("\n", "a,b,y\n", "\n")))
        .expect(0);
    JsonNode result = bench.run().expect(0).json();
    assertThat(result.get("cvar").asDouble())
        .isCloseTo(10 + 1.754983 * Math.sqrt(2), withinPercentage(0.2));
    assertThat(result.get("warnings"))
        .hasSize(warnings)
        .allMatch(text -> text.asText().contains("40 imported fine runs are not used"));
  }
}
