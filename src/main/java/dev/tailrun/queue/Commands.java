package dev.tailrun.queue;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailrun.base.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.commons.exec.CommandLine;
import org.apache.commons.exec.DefaultExecutor;
import org.apache.commons.exec.ExecuteStreamHandler;
import org.apache.commons.exec.ExecuteWatchdog;

/** Runs a queue's short commands, each with a deadline and without a shell. */
final class Commands {
  private static final Duration DEADLINE = Duration.ofMinutes(2);

  private Commands() {}

  /**
   * Runs a command that prints little or nothing, and fails with its words if it does not exit 0.
   */
  static void run(Path folder, List<String> words) throws IOException {
    CommandLine command = new CommandLine(words.get(0));
    words.stream().skip(1).forEach(word -> command.addArgument(word, false));
    DefaultExecutor executor = DefaultExecutor.builder().setWorkingDirectory(folder).get();
    Complaints complaints = new Complaints();
    executor.setStreamHandler(complaints);
    executor.setWatchdog(ExecuteWatchdog.builder().setTimeout(DEADLINE).get());
    executor.setExitValues(null);
    int exitCode = executor.execute(command);
    if (exitCode != 0) {
      throw new IOException(
          "'"
              + String.join(" ", words)
              + "' exited with code "
              + exitCode
              + ": "
              + complaints.text);
    }
  }

  /** Takes what is on standard error when the command ends, without waiting for its children. */
  private static final class Complaints implements ExecuteStreamHandler {
    private InputStream standardError = InputStream.nullInputStream();
    private String text = "";

    @Override
    public void setProcessErrorStream(InputStream stream) {
      standardError = stream;
    }

    @Override
    public void setProcessInputStream(OutputStream stream) {}

    @Override
    public void setProcessOutputStream(InputStream stream) {}

    @Override
    public void start() {}

    @Override
    public void stop() throws IOException {
      text =
          Spelling.excerpt(
              new String(standardError.readNBytes(standardError.available()), UTF_8), 400);
    }
  }
}
