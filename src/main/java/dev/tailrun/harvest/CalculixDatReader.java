package dev.tailrun.harvest;

import dev.tailrun.base.LineReader;
import dev.tailrun.base.TextFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Streams the tables of a CalculiX .dat file to listeners, in constant memory. */
final class CalculixDatReader {
  private static final int LONGEST_LINE = 1 << 20;
  private static final Pattern NOT_A_NUMBER =
      Pattern.compile("\\s*(NaN|Infinity|Inf)\\s.*", Pattern.DOTALL);

  private final List<? extends TableListener> listeners;
  private final CalculixContext context = new CalculixContext();
  private final Fields fields = new Fields();
  private final List<TableListener> interested = new ArrayList<>();

  /** The table whose rows follow, if it is one that tailrun knows. */
  private @Nullable Quantity quantity;

  /** The column headings so far, between an eigenvalue banner and its first row. */
  private @Nullable StringBuilder eigenvalueHeadings;

  private int labelField;
  private int firstValueField;
  private double[] columns = new double[0];

  private CalculixDatReader(List<? extends TableListener> listeners) {
    this.listeners = listeners;
  }

  static void read(Path file, List<? extends TableListener> listeners)
      throws IOException, HarvestException {
    CalculixDatReader reader = new CalculixDatReader(listeners);
    try (LineReader lines = new LineReader(TextFiles.open(file), LONGEST_LINE)) {
      while (lines.next()) {
        reader.take(lines);
      }
    } catch (LineReader.LineTooLongException e) {
      throw new HarvestException(e.getMessage() + ", so it is not a .dat file");
    }
  }

  private void take(LineReader lines) throws HarvestException {
    int first = lines.start();
    while (first < lines.end() && (lines.buffer()[first] & 0xff) <= ' ') {
      first++;
    }
    boolean blank = first == lines.end();
    // A cut in a row's leading blanks looks like a blank line, but loses rows all the same.
    if (!lines.isComplete()) {
      throw new HarvestException(
          "the file ends in the middle of line " + lines.number() + ", so it was cut short");
    }
    if (blank) {
      return;
    }
    char start = (char) lines.buffer()[first];
    if ((Character.isLetter(start) || start == '(')
        && !NOT_A_NUMBER.matcher(lines.text()).matches()) {
      heading(lines.text().strip(), lines.number());
    } else if (quantity != null) {
      row(quantity, lines);
    }
  }

  private void heading(String text, int line) {
    String banner = text.replace(" ", "");
    if (banner.equals("EIGENVALUEOUTPUT") || banner.equals("BUCKLINGFACTOROUTPUT")) {
      quantity = banner.startsWith("EIGEN") ? Quantity.FREQUENCIES : Quantity.BUCKLING_FACTORS;

      context.eigenvalueTable();
      eigenvalueHeadings = new StringBuilder();
      return;
    }
    if (eigenvalueHeadings != null
        && banner.matches("(MODENO|NODAL|DIAMETER|REALPART|FACTOR|\\(RAD).*")) {
      eigenvalueHeadings.append(banner);
      return;
    }
    eigenvalueHeadings = null;
    quantity = null;
    if (banner.startsWith("EIGENVALUENUMBER")) {
      context.modeBanner();
    } else if (banner.startsWith("PARTICIPATIONFACTORSFORFREQUENCY")) {
      context.harmonicBanner();
    } else {
      CalculixTitles.parse(text).ifPresent(title -> openResultTable(text, title, line));
    }
  }

  private void openResultTable(String text, CalculixTitles.Title title, int line) {
    Table.Role role = context.roleOf(text, title.time());
    CalculixTitles.Layout layout = title.layout();
    if (layout != null) {
      boolean total = role == Table.Role.ROWS && layout.labels() == 0;
      open(
          new Table(
              layout.quantity(), total ? Table.Role.TOTAL : role, title.set(), title.time(), line),
          0,
          layout.labels());
    }
  }

  /** Rows are: nodal diameter (if cyclic), mode, eigenvalue (unless complex), radians, cycles. */
  private void openEigenvalueTable(Quantity kind, String headings, int line)
      throws HarvestException {
    if (!headings.contains(kind == Quantity.FREQUENCIES ? "CYCLES/TIME" : "MODENOBUCKLING")) {
      throw new HarvestException(
          "the eigenvalue table at line " + line + " is not laid out as CalculiX does");
    }
    int mode = headings.startsWith("NODAL") ? 1 : 0;
    int skipped = kind == Quantity.BUCKLING_FACTORS ? 0 : headings.contains("EIGENVALUE") ? 2 : 1;
    open(
        new Table(kind, Table.Role.ROWS, mode == 1 ? fields.text(0) : "", Double.NaN, line),
        mode,
        mode + 1 + skipped);
  }

  private void open(Table table, int label, int firstValue) {
    quantity = table.quantity();
    labelField = label;
    firstValueField = firstValue;
    columns = new double[table.quantity().columns().size()];
    interested.clear();
    for (TableListener listener : listeners) {
      if (listener.open(table)) {
        interested.add(listener);
      }
    }
  }

  private void row(Quantity kind, LineReader lines) throws HarvestException {
    if (kind.isByMode()) {
      context.eigenvalueRow();
    } else if (interested.isEmpty()) {
      return;
    }
    fields.split(lines);
    if (eigenvalueHeadings != null) {
      openEigenvalueTable(kind, eigenvalueHeadings.toString(), lines.number());
      eigenvalueHeadings = null;
    }
    if (interested.isEmpty()) {
      return;
    }
    if (fields.count() < firstValueField + columns.length) {
      throw new HarvestException(
          "line " + lines.number() + " has too few columns for a row of " + kind.label());
    }
    for (int i = 0; i < columns.length; i++) {
      boolean tensorShear = kind == Quantity.STRAINS && i >= 3;
      columns[i] = (tensorShear ? 2 : 1) * fields.number(firstValueField + i);
    }
    for (TableListener listener : interested) {
      listener.row(fields.wholeNumber(labelField), columns, lines.number());
    }
  }
}
