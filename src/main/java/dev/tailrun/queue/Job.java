package dev.tailrun.queue;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tailrun.base.Spelling;
import dev.tailrun.base.TextFiles;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One attempt as a queue sees it, and the files through which its script reports.
 *
 * @param tag unique among all studies on a machine; the job's processes carry it
 */
public record Job(String tag, Path folder) {
  static final String SCRIPT = "_job.sh";

  private static final String TEMPLATE = TextFiles.resource("/dev/tailrun/queue/job.sh");
  private static final String REVOKED = "(revoked)";
  private static final Pattern ENDING = Pattern.compile("(exited|timed-out|stopped) (\\d{1,3})\n");

  public Path standardOutput() {
    return folder.resolve("_job.out");
  }

  public Path standardError() {
    return folder.resolve("_job.err");
  }

  private Path claim() {
    return folder.resolve("_job.claim");
  }

  /** Writes the script. Every word is quoted, so none of it is ever read as shell code. */
  public void writeScript(List<String> command, Map<String, String> environment)
      throws IOException {
    StringBuilder lines = new StringBuilder();
    environment.forEach(
        (name, value) -> lines.append("  export ").append(quote(name + "=" + value)).append('\n'));
    lines
        .append("  exec setsid ")
        .append(command.stream().map(Job::quote).collect(Collectors.joining(" ")));
    Files.writeString(folder.resolve(SCRIPT), TEMPLATE.replace("#@SOLVER@", lines));
  }

  private static String quote(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }

  /** Empty until the script has written its last word in full. */
  public Optional<Ending> ending() throws IOException {
    Path file = folder.resolve("_job.exit");
    Matcher matcher = ENDING.matcher(Files.exists(file) ? Files.readString(file, ISO_8859_1) : "");
    if (!matcher.matches()) {
      return Optional.empty();
    }
    long millis =
        Files.getLastModifiedTime(file).toMillis()
            - lastModified(claim())
                .orElse(Files.getLastModifiedTime(file).toInstant())
                .toEpochMilli();
    Ending.Kind kind = Spelling.choose(Ending.Kind.class, "ending", matcher.group(1));
    return Optional.of(
        new Ending(kind, Integer.parseInt(matcher.group(2)), Math.max(0, millis) / 1000.0));
  }

  /**
   * Takes the claim that the script needs, unless the script has it. True means that the solver has
   * not started in this folder and never will.
   */
  public boolean revoke() throws IOException {
    Files.createDirectories(folder);
    try {
      Files.writeString(claim(), REVOKED + "\n", StandardOpenOption.CREATE_NEW);
      return true;
    } catch (FileAlreadyExistsException e) {
      return Files.readString(claim(), ISO_8859_1).startsWith(REVOKED);
    }
  }

  /** The host on which the script claimed the attempt, if it has. */
  public Optional<String> host() throws IOException {
    String text = Files.exists(claim()) ? Files.readString(claim(), ISO_8859_1) : "";
    return text.endsWith("\n") && !text.startsWith(REVOKED)
        ? Optional.of(text.strip())
        : Optional.empty();
  }

  /** When the script last showed that it was running. */
  Instant lastHeartbeat() throws IOException {
    return lastModified(folder.resolve("_job.beat"))
        .orElse(lastModified(claim()).orElse(Instant.EPOCH));
  }

  private static Optional<Instant> lastModified(Path file) throws IOException {
    try {
      return Optional.of(Files.getLastModifiedTime(file).toInstant());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }
}
