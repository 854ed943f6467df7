package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailrun.base.TextFiles;
import dev.tailrun.inputs.StandardNormal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's examples, as written. */
class ManualIT {
  @TempDir Path root;

  private static String firstBlock(String page, String language) throws IOException {
    return Files.readString(Path.of("docs", page))
        .split("```" + language + "\n")[1]
        .split("```")[0];
  }

  @Test
  void theJavaExampleCompilesAndFindsItsClosedForm() throws Exception {
    Path example = Path.of("docs/examples/Cantilever.java").toAbsolutePath();
    assertThat(example).hasContent(firstBlock("java-api.md", "java"));

    Reply reply =
        Launched.start(root, "java", "-cp", System.getenv("TAILRUN_JAR"), example)
            .finish()
            .expect(0);

    // A product of powers of lognormals is lognormal.
    double[] variances = {Math.log(1.04), Math.log(1.0025), Math.log(1.0004)};
    double variance =
        variances[0] + variances[1] + 9 * variances[2] + 6 * Math.log(1 + 0.3 * 0.05 * 0.02);
    double mean =
        Math.log(4e12 / (210_000 * 20 * 125_000.0))
            + (-variances[0] + variances[1] + 3 * variances[2]) / 2;
    double cvar =
        Math.exp(mean + variance / 2)
            * StandardNormal.cumulative(Math.sqrt(variance) - 2.326348)
            / 0.01;
    assertThat(Double.parseDouble(reply.out())).isCloseTo(cvar, withinPercentage(1.5));
    assertThat(reply.err()).isEmpty();
  }

  @Test
  void theStudyFileExampleRuns() throws IOException {
    Files.writeString(
        root.resolve("bar.inp"),
        TextFiles.resource("/dev/tailrun/cli/bar.inp") + CalculixTest.PULL);
    Path study = Files.writeString(root.resolve("bar.yaml"), firstBlock("study-file.md", "yaml"));
    assertThat(Reply.of("run", study).expect(0).out()).startsWith("CVaR of tip: 0.06");
  }
}
