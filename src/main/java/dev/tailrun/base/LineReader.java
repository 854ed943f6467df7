package dev.tailrun.base;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;

/**
 * Reads a file line by line as bytes, keeping line ends, in memory that its longest line bounds.
 */
public final class LineReader implements Closeable {
  private final InputStream in;
  private final int longestLine;
  private byte[] buffer = new byte[1 << 16];
  private int start;
  private int end;
  private int filled;
  private long offset;
  private int number;

  /** A line is past the limit, so the file is probably not text. */
  public static final class LineTooLongException extends IOException {
    private static final long serialVersionUID = 1L;

    LineTooLongException(String message) {
      super(message);
    }
  }

  public LineReader(InputStream in, int longestLine) {
    this.in = in;
    this.longestLine = longestLine;
  }

  /** Moves to the next line; false at the end of the file. */
  public boolean next() throws IOException {
    offset += end - start;
    start = end;
    while (true) {
      while (end < filled) {
        if (buffer[end++] == '\n') {
          number++;
          return true;
        }
      }
      if (!readMore()) {
        if (end == start) {
          return false;
        }
        number++;
        return true;
      }
    }
  }

  private boolean readMore() throws IOException {
    int length = end - start;
    if (length > longestLine) {
      throw new LineTooLongException(
          "line " + (number + 1) + " is longer than " + Numbers.count(longestLine) + " bytes");
    }
    byte[] target = length == buffer.length ? new byte[2 * length] : buffer;
    System.arraycopy(buffer, start, target, 0, length);
    buffer = target;
    start = 0;
    end = length;
    int read = in.read(buffer, length, buffer.length - length);
    filled = length + Math.max(read, 0);
    return read > 0;
  }

  /** Holds the line from {@link #start} to {@link #end}, until the next call of {@link #next}. */
  public byte[] buffer() {
    return buffer;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  /** The line with its line end, one character for each byte. */
  public String text() {
    return new String(buffer, start, end - start, ISO_8859_1);
  }

  /** False for a last line that has no line end, as when a file was cut short. */
  public boolean isComplete() {
    return end > start && buffer[end - 1] == '\n';
  }

  /** Where in the file this line starts. */
  public long offset() {
    return offset;
  }

  /** The first line is number 1. */
  public int number() {
    return number;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
