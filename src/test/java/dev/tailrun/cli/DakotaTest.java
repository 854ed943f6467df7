package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DakotaTest {
  @TempDir Path root;

  private Workbench bench(String model, String driver) throws IOException {
    Workbench bench = new Workbench(root);
    bench.write("driver.sh", driver);
    bench.write(
        "study.yaml",
        """
        inputs: {E: {distribution: uniform, lower: 1, upper: 2}, nu: {distribution: constant, value: 0.3}}
        models: {fine: {command: [sh, driver.sh], files: [driver.sh], %s}}
        risk: {output: stress, level: 0.8}
        method: {name: monte-carlo, fineRuns: 5}
        """
            .formatted(model));
    return bench;
  }

  private static void assertStressIsTwiceE(Workbench bench) throws IOException {
    bench.run().expect(0);
    assertThat(bench.export())
        .hasSize(5)
        .allSatisfy(
            row ->
                assertThat(Double.parseDouble(row.get("stress")))
                    .isCloseTo(2 * Double.parseDouble(row.get("E")), within(1e-5)));
  }

  @Test
  void runsADriverThroughParametersAndResultsFiles() throws IOException {
    Workbench bench =
        bench(
            "solver: dakota, responses: [mass, stress]",
            "awk '$2 == \"E\" { print 7, \"mass\"; print 2 * $1, \"stress\" }' \"$1\" > \"$2\"\n");
    assertStressIsTwiceE(bench);
    Map<String, String> run = bench.export().get(0);
    assertThat(Files.readAllLines(bench.dir.resolve(run.get("folder")).resolve("params.in")))
        .allMatch(line -> line.charAt(42) != ' ' && line.charAt(43) == ' ')
        .map(line -> line.strip().replaceFirst("^\\d\\.\\d{15}e\\+00 ", "X "))
        .containsExactly(
            "2 variables",
            "X E",
            "0.3 nu",
            "2 functions",
            "1 ASV_1:mass",
            "1 ASV_2:stress",
            "1 derivative_variables",
            "1 DVV_1:E",
            "0 analysis_components",
            "1 eval_id",
            "0 metadata");
  }

  @Test
  void anOutputCannotHideBehindAResponse() throws IOException {
    Workbench bench =
        bench("solver: dakota, responses: stress", "")
            .editStudy("risk:", "outputs: {stress: {formula: 2 * E}}\nrisk:");
    assertThat(bench.run().expect(2).err()).contains("a response of this name");
  }

  @Test
  void writesTheApreproFormUnderOtherNames() throws IOException {
    assertStressIsTwiceE(
        bench(
            "solver: dakota, responses: stress, aprepro: true, parametersFile: p, resultsFile: r",
            "awk '$1 $2 $3 $5 == \"{E=}\" { print 2 * $4 }' p > r\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          FAIL no convergence | the driver reported: FAIL no convergence
          1 | 1 numbers for 2 responses
          1 stress 2 mass | List the responses in that order
          1 Stress 2 weight | List the responses in that order
          1 NaN | not a finite number
          """)
  void aBadResultsFileFailsItsRun(String results, String cause) throws IOException {
    Workbench bench =
        bench("solver: dakota, responses: [mass, stress]", "echo '" + results + "' > \"$2\"\n");
    assertThat(bench.run().expect(3).err()).contains(cause);
  }

  @Test
  void aDpreproTemplateRendersWithItsOwnDelimiters() throws IOException {
    Workbench bench =
        bench("solver: command, template: in.txt, delimiters: ['{', '}']", "cp in.txt out.txt\n")
            .editStudy("risk:", "outputs: {stress: {file: out.txt, pattern: 's=(\\S+)'}}\nrisk:");
    bench.write("in.txt", "s={2 * E} \\{kept\\} {nu = 9} {other = 4} {nu**2,%5.2f}\n");
    assertStressIsTwiceE(bench);
    assertThat(bench.dir.resolve(bench.export().get(0).get("folder")).resolve("out.txt"))
        .content()
        .endsWith(" {kept} 0.3 4  0.09\n");
    bench.write("in.txt", "s={E}\n% if E > 1:\n");
    assertThat(Reply.of("check", bench.study).expect(2).err()).contains("line 2", "dprepro");
  }
}
