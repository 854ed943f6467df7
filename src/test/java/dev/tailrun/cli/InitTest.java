package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailrun.base.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitTest {
  @TempDir Path root;

  private String draft(String deck) throws IOException {
    Path file = Files.writeString(root.resolve("job.inp"), deck);
    Reply.of("init", file).expect(0);
    assertThat(file).hasContent(deck);
    return Files.readString(root.resolve("job.yaml"));
  }

  @Test
  void aDecksParametersBecomeInputsAndItsRequestsOutputs() throws IOException {
    String study =
        draft(
            """
            *Parameter
            thickness = 2.5
            half = thickness / 2
            *Part, name=P
            *Shell Section, elset=SKIN, material=M
            <half>
            *End Part
            *Nset, nset=Tip, instance=P-1
            4
            *Step
            *Static
            *Node Print, nset=Tip
            U
            *End Step
            """);
    assertThat(study)
        .contains(
            "thickness: {distribution: lognormal, mean: 2.5",
            "solver: abaqus",
            "template: job.inp",
            "set: Tip")
        .doesNotContain("half:");
    assertThat(Reply.of("check", root.resolve("job.yaml")).expect(0).err()).contains("made up");
  }

  @Test
  void placeholdersBecomeInputsAndNoFileIsOverwritten() throws IOException {
    String study = draft(TextFiles.resource("/dev/tailrun/cli/bar.inp") + CalculixTest.PULL);
    assertThat(study).contains("  E: {", "  load: {", "solver: calculix", "set: TIP");
    assertThat(Reply.of("init", root.resolve("job.inp")).expect(2).err()).contains("job.yaml");
    assertThat(root.resolve("job.yaml")).hasContent(study);
  }

  @Test
  void aLaminatesModuliAndPliesBecomeInputs() throws IOException {
    String study =
        draft(
            """
            *Material, name=Glass
            *Elastic, type=LAMINA
            44700., 12700., 0.297, 5800., 5700., 4500.
            *Material, name=Carbon
            *Elastic, type=ENGINEERING CONSTANTS
            135000., 9000., 9100., 0.3, 0.3, 0.4, 5200., 5100.
            3200.
            *Shell Section, elset=SKIN, composite
            0.125, 3, Glass, 0.
            0.25, 3, Carbon, 90.
            *Step
            *Frequency
            2
            *End Step
            """);
    assertThat(study)
        .containsPattern("G12_1: .*mean: 5800,")
        .containsPattern("G12_2: .*mean: 5200,")
        .containsPattern("E2_2: .*mean: 9000,");
    assertThat(root.resolve("job-template.inp"))
        .content()
        .contains(
            "{{ E1_1 }},{{ E2_1 }}, 0.297,{{ G12_1 }}, 5700., 4500.\n",
            "{{ E1_2 }},{{ E2_2 }}, 9100., 0.3, 0.3, 0.4,{{ G12_2 }}, 5100.\n3200.",
            "{{ 0.125 * plies }}, 3, Glass, 0.\n{{ 0.25 * plies }}, 3, Carbon, 90.");
    Reply.of("check", root.resolve("job.yaml")).expect(0);
  }

  @Test
  void aDeckWithBareCarriageReturnsIsRefusedByCause() throws IOException {
    Path deck = Files.writeString(root.resolve("job.inp"), "** Old\r*Step\r*Static\r*End Step\r");
    assertThat(Reply.of("init", deck).expect(2).err())
        .contains("job.inp, line 1", "carriage return");
  }

  @Test
  void anOutputOfSeveralStepsIsTakenAtItsPeak() throws IOException {
    assertThat(draft(TextFiles.resource("/dev/tailrun/cli/bar.inp") + CalculixTest.PULL.repeat(2)))
        .contains("overSet: max, overTime: max");
  }

  @Test
  void checkEchoesTheInputsAndForecastsFromTheNominalRuns() throws IOException {
    Workbench bench = new Workbench(root).editStudy("mean: 0, sd: 1", "mean: 4, cov: 0.4");
    Reply reply = Reply.of("check", bench.study, "--run").expect(0);
    assertThat(reply.out())
        .containsPattern("b +uniform +0 +0.5774 +-0.998 +0.998")
        .contains("y = 2.71828", "y = 5.43656", "12 fine", "core-hours", "of disk");
    assertThat(reply.err()).contains("a is normal, so it is negative in 0.621%");
    assertThat(bench.starts()).containsExactlyInAnyOrder("1 4", "2 4");
    assertThat(bench.dir).doesNotExist();

    bench.beforeResult("echo 'no supports' >&2; exit 1");
    assertThat(Reply.of("check", bench.study, "--run").expect(3).err()).contains("no supports");
  }

  @Test
  void bashCompletesCommandsAndOptions() throws Exception {
    Files.writeString(root.resolve("complete.sh"), Reply.of("completion").expect(0).out());
    String script =
        ". ./complete.sh; COMP_WORDS=(tailrun $0); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
            + " COMP_LINE=\"tailrun $0\"; _complete_tailrun; echo ${COMPREPLY[@]}";
    assertThat(Launched.start(root, "bash", "-c", script, "est").finish().out())
        .isEqualTo("estimate\n");
    assertThat(Launched.start(root, "bash", "-c", script, "run --on").finish().out())
        .isEqualTo("--once\n");
  }
}
