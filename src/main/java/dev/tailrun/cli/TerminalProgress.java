package dev.tailrun.cli;

import java.io.PrintWriter;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Progress as one bar for each batch, with the time left. */
final class TerminalProgress implements ProgressDisplay {
  private static final int WIDTH = 79;
  private static final int REFRESH_MILLIS = 250;
  private static final String CLEAR_LINE = "\r\u001b[K";

  private final PrintWriter err;
  private @Nullable ProgressBar bar;

  TerminalProgress(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void notice(String message) {
    err.println(CLEAR_LINE + message);
  }

  @Override
  public void progress(Progress progress) {
    boolean complete = progress.done() == progress.total();
    if (bar == null && complete) {
      notice(
          progress.batch() + ": " + progress.total() + " done, " + progress.failed() + " failed");
      return;
    }
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(progress.batch())
              .setInitialMax(progress.total())
              .startsFrom(progress.done(), Duration.ZERO)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(REFRESH_MILLIS)
              .continuousUpdate()
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    }
    bar.stepTo(progress.done());
    bar.setExtraMessage(progress.failed() > 0 ? progress.failed() + " failed" : "");
    if (complete) {
      close();
    }
  }

  private void draw(String line) {
    err.print(CLEAR_LINE + line);
    err.flush();
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
      err.println();
    }
  }
}
