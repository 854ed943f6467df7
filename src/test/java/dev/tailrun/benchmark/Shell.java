package dev.tailrun.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/** Runs and times shell commands in a scratch folder. */
final class Shell implements AutoCloseable {
  final Path folder;

  /** The output of the last command. */
  String output = "";

  Shell() throws IOException {
    folder =
        Files.createTempDirectory(Files.createDirectories(Path.of("target/benchmark")), "work")
            .toAbsolutePath();
  }

  /** The wall-clock seconds of a script, in which {@code $root} is the checkout. */
  double seconds(String script) throws Exception {
    Path out = folder.resolve("output.txt");
    Path err = folder.resolve("errors.txt");
    ProcessBuilder builder =
        new ProcessBuilder("sh", "-ec", script)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put("root", Path.of("").toAbsolutePath().toString());
    long start = System.nanoTime();
    if (builder.start().waitFor() != 0) {
      throw new IllegalStateException(script + "\n" + Files.readString(err));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    output = Files.readString(out);
    return seconds;
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(output);
  }

  static double median(double... values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  @Override
  public void close() throws Exception {
    new ProcessBuilder("rm", "-rf", folder.toString()).start().waitFor();
  }
}
