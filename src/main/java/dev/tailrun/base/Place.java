package dev.tailrun.base;

import java.nio.file.Path;

/** A line of a user's file. Line 0 stands for the file as a whole. */
public record Place(Path file, int line) {
  public static Place of(Path file) {
    return new Place(file, 0);
  }

  @Override
  public String toString() {
    return line > 0 ? file + ", line " + line : file.toString();
  }
}
