package dev.tailrun.cli;

import dev.tailrun.orchestrator.Listener;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** Shows an orchestrator's notices and progress on standard error. */
interface ProgressDisplay extends Listener, AutoCloseable {
  /** A bar on a terminal, and a few plain lines in a log. */
  static ProgressDisplay on(PrintWriter err) {
    return standardErrorIsTerminal() ? new TerminalProgress(err) : new LogProgress(err);
  }

  /** {@code System.console()} would tell only about standard input and output. */
  private static boolean standardErrorIsTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.matches("/dev/(pts/|tty).*") && !"dumb".equals(System.getenv("TERM"));
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  void close();
}
