package dev.tailrun.harvest;

import dev.tailrun.base.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Reduces the tables of one file to one output's number, or says why there is no such number. */
final class TableReduction implements TableListener {
  /** One table of the wanted quantity and set. */
  private record Frame(Table table, DoubleSummaryStatistics rows) {}

  private final Output.FromTable output;
  private final Quantity quantity;
  private final ToDoubleFunction<double[]> formula;
  private final double[] values;
  private final boolean needsInvariants;
  private final List<Frame> frames = new ArrayList<>();
  private final Set<String> setsOfQuantity = new LinkedHashSet<>();
  private final Set<String> contents = new LinkedHashSet<>();
  private boolean sawHarmonic;

  TableReduction(
      Output.FromTable output,
      Quantity quantity,
      ToDoubleFunction<double[]> formula,
      double[] values) {
    this.output = output;
    this.quantity = quantity;
    this.formula = formula;
    this.values = values;
    needsInvariants =
        quantity == Quantity.STRESSES
            && !Collections.disjoint(output.names(), StressInvariants.NAMES);
  }

  @Override
  public boolean open(Table table) {
    boolean shape = table.role() == Table.Role.MODE_SHAPE;
    contents.add(
        table.quantity().label()
            + (table.set().isEmpty() ? "" : " of " + table.set())
            + (shape ? " (mode shapes, which are not read)" : ""));
    if (table.quantity() != quantity
        || shape
        || (output.set() != null && !table.set().equalsIgnoreCase(output.set()))) {
      return false;
    }
    setsOfQuantity.add(table.set());
    sawHarmonic |= table.role() == Table.Role.HARMONIC;
    if (table.role() == Table.Role.HARMONIC || isTotalOfLastFrame(table)) {
      return false;
    }
    frames.add(new Frame(table, new DoubleSummaryStatistics()));
    return true;
  }

  private boolean isTotalOfLastFrame(Table table) {
    if (table.role() != Table.Role.TOTAL || frames.isEmpty()) {
      return false;
    }
    Table last = frames.get(frames.size() - 1).table();
    return last.role() == Table.Role.ROWS && last.time() == table.time();
  }

  @Override
  public void row(long label, double[] columns, int line) throws HarvestException {
    if (output.mode() != null && label != output.mode().longValue()) {
      return;
    }
    for (double column : columns) {
      if (!Double.isFinite(column)) {
        throw new HarvestException(
            "line " + line + " holds NaN or something else that is not a finite number");
      }
    }
    System.arraycopy(columns, 0, values, 0, columns.length);
    if (needsInvariants) {
      StressInvariants.append(values);
    }
    double value = formula.applyAsDouble(values);
    if (!Double.isFinite(value)) {
      throw new HarvestException(
          "'" + output.value() + "' is " + value + " for the row at line " + line);
    }
    frames.get(frames.size() - 1).rows().accept(value);
  }

  @Override
  public void bucklingStep() {
    int last = frames.size() - 1;
    if (last > 0 && frames.get(last).table().time() == frames.get(last - 1).table().time()) {
      frames.remove(last);
    }
  }

  double result() throws HarvestException {
    if (setsOfQuantity.size() > 1) {
      throw new HarvestException(
          "there are "
              + quantity.label()
              + " for the "
              + (quantity.isByMode() ? "nodal diameters " : "sets ")
              + Spelling.list(setsOfQuantity)
              + ". Choose one with 'set'");
    }
    if (sawHarmonic) {
      throw new HarvestException(
          "the "
              + quantity.label()
              + " are real and imaginary parts of a steady-state response, which tailrun does not"
              + " read");
    }
    if (frames.isEmpty()) {
      throw new HarvestException(
          "there is no table of "
              + quantity.label()
              + (output.set() == null ? "" : " for the set " + output.set())
              + ". "
              + (contents.isEmpty()
                  ? "The file has no CalculiX tables; the deck needs a *NODE PRINT or *EL PRINT"
                  : "The file has: " + Spelling.list(contents)));
    }
    List<Frame> used =
        output.overTime() == OverTime.LAST
            ? frames.subList(frames.size() - 1, frames.size())
            : frames;
    double[] series = new double[used.size()];
    for (int i = 0; i < series.length; i++) {
      series[i] = reduce(used.get(i));
    }
    return output.overTime().of(series);
  }

  private double reduce(Frame frame) throws HarvestException {
    String table = "the table of " + quantity.label() + " at line " + frame.table().line();
    long rows = frame.rows().getCount();
    OverSet overSet = output.overSet();
    if (rows == 0) {
      throw new HarvestException(
          table + (output.mode() == null ? " has no rows" : " has no mode " + output.mode()));
    }
    if (frame.table().role() == Table.Role.TOTAL && overSet != null) {
      if (overSet != OverSet.SUM
          || !output.value().isProportionalTo(Set.copyOf(quantity.columns()))) {
        throw new HarvestException(
            table
                + " has only the total, which does not give the "
                + Spelling.of(overSet)
                + " of '"
                + output.value()
                + "' over the set. Print the rows too (TOTALS=YES), or leave out overSet to use the"
                + " total itself");
      }
    }
    if (overSet == null && rows > 1) {
      throw new HarvestException(
          table
              + " has "
              + rows
              + " rows. "
              + (quantity.isByMode()
                  ? "Choose one with 'mode'"
                  : "Say how to combine them with overSet: max, min, absmax, sum or mean"));
    }
    return overSet == null ? frame.rows().getMax() : overSet.of(frame.rows());
  }
}
