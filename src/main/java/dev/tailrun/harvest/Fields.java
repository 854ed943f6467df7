package dev.tailrun.harvest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tailrun.base.LineReader;
import dev.tailrun.base.Numbers;
import java.util.stream.DoubleStream;

/** The blank-separated fields of a line, parsed without making a string of each. */
final class Fields {
  private static final int MOST_FIELDS = 16;

  /** Up to 10^22 these are exact, so that one multiplication or division rounds correctly. */
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  /** As in 1.234567E+01. */
  private static final int USUAL_LENGTH = 12;

  private final int[] starts = new int[MOST_FIELDS];
  private final int[] ends = new int[MOST_FIELDS];
  private byte[] line = new byte[0];
  private int count;

  void split(LineReader lines) {
    line = lines.buffer();
    int end = lines.end();
    int position = lines.start();
    for (count = 0; count < MOST_FIELDS; count++) {
      while (position < end && (line[position] & 0xff) <= ' ') {
        position++;
      }
      if (position == end) {
        return;
      }
      starts[count] = position;
      while (position < end && (line[position] & 0xff) > ' ') {
        position++;
      }
      ends[count] = position;
    }
  }

  int count() {
    return count;
  }

  String text(int field) {
    return new String(line, starts[field], ends[field] - starts[field], ISO_8859_1);
  }

  /** NaN if the field is not a number. The solver's usual form takes a short cut. */
  double number(int field) {
    boolean negative = line[starts[field]] == '-';
    int at = starts[field] + (negative ? 1 : 0);
    if (ends[field] - at == USUAL_LENGTH
        && line[at + 1] == '.'
        && line[at + 8] == 'E'
        && (line[at + 9] == '+' || line[at + 9] == '-')) {
      long units = digits(at, at + 1);
      long decimals = digits(at + 2, at + 8);
      long exponent = digits(at + 10, at + 12);
      int power = (int) (line[at + 9] == '-' ? -exponent : exponent) - 6;
      if ((units | decimals | exponent) >= 0 && Math.abs(power) < POWERS_OF_TEN.length) {
        double whole = (double) (units * 1_000_000 + decimals);
        double magnitude = power < 0 ? whole / POWERS_OF_TEN[-power] : whole * POWERS_OF_TEN[power];
        return negative ? -magnitude : magnitude;
      }
    }
    return Numbers.parsePrinted(text(field));
  }

  /** -1 if the field is not a whole number. */
  long wholeNumber(int field) {
    return digits(starts[field], ends[field]);
  }

  private long digits(int from, int to) {
    long value = 0;
    for (int i = from; i < to; i++) {
      if (line[i] < '0' || line[i] > '9') {
        return -1;
      }
      value = 10 * value + line[i] - '0';
    }
    return value;
  }
}
