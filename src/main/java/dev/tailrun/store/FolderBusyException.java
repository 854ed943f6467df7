package dev.tailrun.store;

import java.io.IOException;

/** Another orchestrator has the study folder. */
public final class FolderBusyException extends IOException {
  private static final long serialVersionUID = 1L;

  FolderBusyException(String message) {
    super(message);
  }
}
