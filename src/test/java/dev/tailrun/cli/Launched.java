package dev.tailrun.cli;

import dev.tailrun.Schedulers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process of its own, with its two streams in files. */
record Launched(Process process, Path out, Path err) {
  static final Path LAUNCHER = Path.of("bin/tailrun").toAbsolutePath();

  static {
    archiveClasses(System.getenv("TAILRUN_JAR"));
  }

  /** Gives the jar what the launcher's own build would: an archive that halves each start. */
  private static void archiveClasses(String jar) {
    if (jar == null) {
      return;
    }
    String script =
        """
        [ -z "$(find "$0.jsa" -newer "$0")" ] || exit
        work=$(mktemp -d "$0.XXXXXX")
        java -XX:+UseSerialGC -Xmx1g -XX:ArchiveClassesAtExit="$work/archive" -jar "$0" \\
          run jobs/rastrigin.yaml --dir "$work/study" && mv "$work/archive" "$0.jsa"
        rm -r "$work"
        """;
    Schedulers.run("flock", jar, "sh", "-c", script, jar);
  }

  static Launched start(Path folder, Object... words) throws IOException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    ProcessBuilder builder = new ProcessBuilder(Stream.of(words).map(String::valueOf).toList());
    return new Launched(
        builder
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start(),
        out,
        err);
  }

  static Launched run(Workbench bench) throws IOException {
    return start(bench.root, LAUNCHER, "run", bench.study, "--json");
  }

  Reply finish() throws Exception {
    if (!process.waitFor(4, TimeUnit.MINUTES)) {
      process.destroyForcibly();
    }
    return new Reply(process.waitFor(), Files.readString(out), Files.readString(err));
  }

  /** Sends SIGKILL. */
  void kill() throws InterruptedException {
    process.destroyForcibly().waitFor();
  }
}
