package dev.tailrun.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailrun.plugin.Scheduler;
import dev.tailrun.plugin.SolverAdapter;
import dev.tailrun.queue.QueueType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** What docs/extending.md promises, with the packaged jar. */
@Execution(ExecutionMode.CONCURRENT)
class ExtendingIT {
  @TempDir Path root;

  /** A second way to the workbench's solver, which refuses what its log calls doubtful. */
  public static final class Shell implements SolverAdapter {
    @Override
    public String name() {
      return "shell";
    }

    @Override
    public List<String> command(String template, int cpus) {
      return List.of("sh", "model.sh");
    }

    @Override
    public String resultFile(String template) {
      return "out.txt";
    }

    @Override
    public Optional<String> failure(Path folder) throws IOException {
      return Files.readAllLines(folder.resolve("_job.out")).stream()
          .filter("doubtful"::equals)
          .findFirst();
    }
  }

  /** The real Slurm, as a third party would add it. */
  public static final class PlainSlurm implements Scheduler {
    @Override
    public String name() {
      return "plain";
    }

    @Override
    public List<String> submit(Request request) {
      return List.of(
          "sbatch", "-o", "/dev/null", "-J", request.name(), request.script().toString());
    }

    @Override
    public Pattern acceptance() {
      return Pattern.compile("Submitted batch job (\\d+)");
    }

    @Override
    public List<String> list(String user) {
      return List.of("squeue", "-h", "-u", user, "-o", "%i %t %j");
    }

    @Override
    public List<Listed> readListing(String output) {
      return output
          .lines()
          .map(line -> line.split(" ", 3))
          .map(job -> new Listed(job[0], job[2], !job[1].equals("PD")))
          .toList();
    }

    @Override
    public List<String> cancel(List<String> ids) {
      return Stream.concat(Stream.of("scancel"), ids.stream()).toList();
    }
  }

  private Reply runWithPlugins(Workbench bench) throws Exception {
    Path jar = root.resolve("plugins.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (Class<?> type : List.of(Shell.class, PlainSlurm.class)) {
        String file = type.getName().replace('.', '/') + ".class";
        out.putNextEntry(new JarEntry(file));
        type.getResourceAsStream("/" + file).transferTo(out);
        out.putNextEntry(new JarEntry("META-INF/services/" + type.getInterfaces()[0].getName()));
        out.write(type.getName().getBytes(UTF_8));
      }
    }
    return Launched.start(
            root, "env", "TAILRUN_PLUGINS=" + jar, Launched.LAUNCHER, "run", bench.study, "--json")
        .finish();
  }

  @Test
  void theGuidesExampleRunsAsWritten() throws Exception {
    String guide = Files.readString(Path.of("docs/extending.md"));
    Path example = Path.of("docs/examples/extending").toAbsolutePath();
    assertThat(guide)
        .contains(Files.readString(example.resolve("solver-adapters/spring/adapter.yaml")));
    Launched.start(root, "cp", "-r", example + "/.", ".").finish().expect(0);
    Reply reply =
        Launched.start(
                root,
                "env",
                "PATH=" + Launched.LAUNCHER.getParent() + ":" + System.getenv("PATH"),
                "sh",
                "-ec",
                guide.split("```sh\n")[1].split("```")[0])
            .finish()
            .expect(0);
    // The worst tenth of the loads has the mean 95.
    assertThat(Double.parseDouble(reply.out().split("\\s")[3]))
        .isCloseTo(95 / 50.0, withinPercentage(0.5));

    Files.writeString(
        root.resolve("solver-adapters/spring/solve.sh"), "exit 0\n", StandardOpenOption.APPEND);
    assertThat(Reply.of("run", root.resolve("spring.yaml")).expect(2).err())
        .contains("the solver's adapter has other content");
    Files.writeString(
        root.resolve("solver-adapters/spring/adapter.yaml"),
        "warnings: x\n",
        StandardOpenOption.APPEND);
    assertThat(Reply.of("check", root.resolve("spring.yaml")).expect(2).err())
        .contains("adapter.yaml, line 6", "Did you mean 'warning'");
    Files.writeString(root.resolve("solver-adapters/spring/adapter.yaml"), "\n");
    assertThat(Reply.of("check", root.resolve("spring.yaml")).expect(2).err()).contains("is empty");
  }

  @Test
  void aJarAddsASolver() throws Exception {
    Workbench bench =
        new Workbench(root).monteCarlo(8).beforeResult("! holds '> 1' || echo doubtful");
    bench.editStudy(
        "solver: command, template: in.txt, command: [sh, model.sh]",
        "solver: shell, template: in.txt");
    assertThat(bench.run().expect(2).err()).contains("there is no solver 'shell'");
    runWithPlugins(bench).expect(3);
    assertThat(bench.export())
        .allSatisfy(
            run ->
                assertThat(run.get("cause"))
                    .isEqualTo(
                        Double.parseDouble(run.get("a")) + 2 * Double.parseDouble(run.get("b")) > 1
                            ? "doubtful"
                            : ""));
  }

  @Test
  void aJarAddsAScheduler() throws Exception {
    ClusterBench cluster = ClusterBench.of(root, QueueType.SLURM, 4, "runsPerJob: 1");
    cluster.bench().editStudy("type: slurm", "type: plain");
    cluster.expectLocalResult(runWithPlugins(cluster.bench()), 4, 4);
    assertThat(cluster.calls("sbatch")).hasSize(4);
  }
}
