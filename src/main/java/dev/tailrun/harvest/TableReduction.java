package dev.tailrun.harvest;

import dev.tailrun.base.Spelling;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Reduces the tables of one file to one output's number, or says why there is no such number. */
final class TableReduction implements TableListener {
  /**
   * A column's second mode can be nine times its first, so a smaller factor may hide a skipped one.
   */
  private static final int SAFE_BUCKLING_FACTOR = 5;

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
  private boolean followsBucklingFactors;
  private double smallestEigenvalue = Double.POSITIVE_INFINITY;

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
    if (table.quantity().isByMode()) {
      followsBucklingFactors = table.quantity() == Quantity.BUCKLING_FACTORS;
    }
    if (table.quantity() != quantity
        || (output.set() != null && !table.set().equalsIgnoreCase(output.set()))) {
      return false;
    }
    if (shape) {
      dropBucklingBaseState();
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
    boolean wanted = output.mode() == null || label == output.mode().longValue();
    if (quantity == Quantity.BUCKLING_FACTORS || (quantity == Quantity.FREQUENCIES && wanted)) {
      smallestEigenvalue = Math.min(smallestEigenvalue, Math.abs(columns[0]));
    }
    if (!wanted) {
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

  /**
   * A buckling step prints the same tables for its base state, before its factors, as for each
   * mode.
   */
  private void dropBucklingBaseState() {
    if (followsBucklingFactors && frames.size() > 1) {
      frames.remove(frames.size() - 1);
    }
    followsBucklingFactors = false;
  }

  /** A reason to doubt a number that was read correctly. */
  Optional<String> doubt() {
    if (quantity == Quantity.BUCKLING_FACTORS && smallestEigenvalue < SAFE_BUCKLING_FACTOR) {
      return Optional.of(
          "a buckling factor is below "
              + SAFE_BUCKLING_FACTOR
              + ". CalculiX silently skips modes with a factor below about 0.5, so its first mode"
              + " may not be the lowest. Apply a much smaller load in the *BUCKLE step, and scale"
              + " the factor in the output");
    }
    return quantity == Quantity.FREQUENCIES && smallestEigenvalue == 0
        ? Optional.of(
            "a frequency is 0, as CalculiX prints for a negative eigenvalue: the model is unstable"
                + " or not held")
        : Optional.empty();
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
                  ? "The file has no tables of a CalculiX .dat file, which a deck asks for with"
                      + " *NODE PRINT or *EL PRINT"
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
