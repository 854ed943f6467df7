package dev.tailrun.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process of its own, with its two streams in files. */
record Launched(Process process, Path out, Path err) {
  static final Path LAUNCHER = Path.of("bin/tailrun").toAbsolutePath();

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
