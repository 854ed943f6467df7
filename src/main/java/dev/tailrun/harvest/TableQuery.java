package dev.tailrun.harvest;

import dev.tailrun.base.BadInputException;
import dev.tailrun.base.Spelling;
import dev.tailrun.expression.Formula;
import dev.tailrun.expression.Scope;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** A table output whose names have been checked and tied to one kind of table. */
public final class TableQuery {
  private final Output.FromTable output;
  private final Scope scope;
  private final Quantity quantity;
  private final ToDoubleFunction<double[]> formula;

  public TableQuery(Output.FromTable output, Scope scope) {
    this.output = output;
    this.scope = scope;
    quantity = quantityOf(output.value(), scope);
    formula = scope.bind(output.value(), quantity.variables());
    Integer mode = output.mode();
    if (mode != null && !quantity.isByMode()) {
      throw new BadInputException(
          "'mode' goes only with FREQUENCY or BUCKLING_FACTOR; mode shapes are not read.");
    }
    if (mode != null && mode < 1) {
      throw new BadInputException("modes are counted from 1, so there is no mode " + mode + ".");
    }
  }

  /**
   * An input may share its name with a variable (a modulus E11, say) of a table that is not read.
   */
  private static Quantity quantityOf(Formula value, Scope scope) {
    Set<Quantity> quantities = new TreeSet<>();
    for (String name : value.names()) {
      if (!scope.defines(name)) {
        quantities.add(
            Quantity.holding(name)
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "'"
                                + name
                                + "' is not a result variable, an input or a constant. "
                                + Spelling.hint(name, Quantity.allVariables()))));
      }
    }
    if (quantities.size() > 1) {
      throw new BadInputException(
          "'"
              + value
              + "' mixes "
              + quantities.stream().map(Quantity::label).collect(Collectors.joining(" and "))
              + ", which are in different tables. Make an output of each and combine them with a"
              + " formula.");
    }
    for (String name : value.names()) {
      if (scope.defines(name)
          && Quantity.holding(name)
              .filter(own -> quantities.isEmpty() || quantities.contains(own))
              .isPresent()) {
        throw new BadInputException(
            "'"
                + name
                + "' is both a result variable and an input or constant. Rename the input or"
                + " constant.");
      }
    }
    return quantities.stream()
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "'"
                        + value
                        + "' uses no result variable, such as U2 or MISES. For a formula of other"
                        + " outputs, use 'formula'."));
  }

  /** The one number that this query gives in the file. */
  public double read(Path file, double[] sample, Consumer<String> doubts)
      throws IOException, HarvestException {
    TableReduction reduction = start(sample);
    CalculixDatReader.read(file, List.of(reduction));
    reduction.doubt().ifPresent(doubts);
    return reduction.result();
  }

  TableReduction start(double[] sample) {
    return new TableReduction(
        output, quantity, formula, scope.values(quantity.variables().size(), sample));
  }
}
