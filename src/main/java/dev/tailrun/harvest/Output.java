package dev.tailrun.harvest;

import dev.tailrun.expression.Formula;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The definition of one named result of a run. */
public sealed interface Output {
  /** The names that it refers to. */
  Set<String> names();

  /** Stable text that differs whenever the definition does. Study folders hold its hash. */
  String describe();

  /**
   * A formula over the rows of a result table.
   *
   * @param file null for the solver's usual result file
   */
  record FromTable(
      Formula value,
      @Nullable String file,
      @Nullable String set,
      @Nullable OverSet overSet,
      OverTime overTime,
      @Nullable Integer mode)
      implements Output {
    @Override
    public Set<String> names() {
      return value.names();
    }

    @Override
    public String describe() {
      return Stream.of("value", value.canonical(), file, set, overSet, overTime, mode)
          .map(String::valueOf)
          .collect(Collectors.joining(" "));
    }
  }

  /** The last match of a pattern in a text file. */
  record FromText(String file, Pattern pattern) implements Output {
    @Override
    public Set<String> names() {
      return Set.of();
    }

    @Override
    public String describe() {
      return "pattern " + file + " " + pattern.pattern();
    }
  }

  /** A formula of other outputs, inputs and constants. */
  record Derived(Formula formula) implements Output {
    @Override
    public Set<String> names() {
      return formula.names();
    }

    @Override
    public String describe() {
      return "formula " + formula.canonical();
    }
  }
}
