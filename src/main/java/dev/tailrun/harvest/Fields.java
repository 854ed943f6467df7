package dev.tailrun.harvest;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.tailrun.base.LineReader;
import dev.tailrun.base.Numbers;

/** The blank-separated fields of a line, parsed without making a string of each. */
final class Fields {
  private static final int MOST_FIELDS = 16;

  private final int[] starts = new int[MOST_FIELDS];
  private final int[] ends = new int[MOST_FIELDS];
  private char[] line = new char[256];
  private int count;

  void split(LineReader lines) {
    int length = lines.end() - lines.start();
    if (line.length < length) {
      line = new char[length];
    }
    byte[] bytes = lines.buffer();
    for (int i = 0; i < length; i++) {
      line[i] = (char) (bytes[lines.start() + i] & 0xff);
    }
    count = 0;
    int position = 0;
    while (count < MOST_FIELDS) {
      while (position < length && line[position] <= ' ') {
        position++;
      }
      if (position == length) {
        return;
      }
      starts[count] = position;
      while (position < length && line[position] > ' ') {
        position++;
      }
      ends[count++] = position;
    }
  }

  int count() {
    return count;
  }

  String text(int field) {
    return new String(line, starts[field], ends[field] - starts[field]);
  }

  /** NaN if the field is not a number. */
  double number(int field) {
    int length = ends[field] - starts[field];
    if (length > 4 && line[ends[field] - 4] == 'E' && line[ends[field] - 1] <= '9') {
      try {
        return NumberInput.parseDouble(line, starts[field], length, true);
      } catch (NumberFormatException notPlain) {
        return Double.NaN;
      }
    }
    return Numbers.parsePrinted(text(field));
  }

  /** -1 if the field is not a whole number. */
  long wholeNumber(int field) {
    long value = 0;
    for (int i = starts[field]; i < ends[field]; i++) {
      if (line[i] < '0' || line[i] > '9') {
        return -1;
      }
      value = 10 * value + line[i] - '0';
    }
    return value;
  }
}
