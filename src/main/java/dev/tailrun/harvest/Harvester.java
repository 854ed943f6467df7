package dev.tailrun.harvest;

import dev.tailrun.base.BadInputException;
import dev.tailrun.base.Place;
import dev.tailrun.expression.Formula;
import dev.tailrun.expression.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Works out all of a model's outputs for one run, reading each result table file once. */
public final class Harvester {
  private record Calculation(int slot, Formula formula, ToDoubleFunction<double[]> function) {}

  private final Scope scope;
  private final Map<String, Output> outputs;
  private final List<String> names;
  private final Map<String, Map<String, TableQuery>> queriesByFile = new LinkedHashMap<>();

  /** In an order in which each finds the outputs that it needs. */
  private final Map<String, Calculation> calculations = new LinkedHashMap<>();

  /**
   * Checks the outputs against each other and the scope.
   *
   * @param places where each output is written, for errors
   * @param resultFile the solver's usual file of tables
   */
  public Harvester(
      Map<String, Output> outputs, Function<String, Place> places, Scope scope, String resultFile) {
    this.scope = scope;
    this.outputs = new LinkedHashMap<>(outputs);
    names = List.copyOf(outputs.keySet());
    for (String name : names) {
      try {
        if (outputs.get(name) instanceof Output.FromTable table) {
          queriesByFile
              .computeIfAbsent(
                  Objects.requireNonNullElse(table.file(), resultFile),
                  file -> new LinkedHashMap<>())
              .put(name, new TableQuery(table, scope));
        }
        plan(name, new ArrayList<>(), places);
      } catch (BadInputException e) {
        throw e.at(places.apply(name));
      }
    }
  }

  private void plan(String name, List<String> waiting, Function<String, Place> places) {
    if (!(outputs.get(name) instanceof Output.Derived derived) || calculations.containsKey(name)) {
      return;
    }
    if (waiting.contains(name)) {
      throw new BadInputException(
          "outputs depend on each other in a circle: "
              + String.join(" -> ", waiting)
              + " -> "
              + name
              + ".");
    }
    waiting.add(name);
    derived.names().forEach(needed -> plan(needed, waiting, places));
    waiting.remove(name);
    try {
      calculations.put(
          name,
          new Calculation(
              names.indexOf(name), derived.formula(), scope.bind(derived.formula(), names)));
    } catch (BadInputException e) {
      throw e.at(places.apply(name));
    }
  }

  public List<String> names() {
    return names;
  }

  public Set<String> namesUsed() {
    return outputs.values().stream()
        .flatMap(output -> output.names().stream())
        .collect(Collectors.toSet());
  }

  /** The files, within a run's folder, that outputs are read from. */
  public Set<String> files() {
    Set<String> files = new LinkedHashSet<>(queriesByFile.keySet());
    for (Output output : outputs.values()) {
      if (output instanceof Output.FromText text) {
        files.add(text.file());
      }
    }
    return files;
  }

  /** Each output's definition as stable text, in order. */
  public Map<String, String> definition() {
    Map<String, String> definition = new LinkedHashMap<>();
    outputs.forEach((name, output) -> definition.put(name, output.describe()));
    return definition;
  }

  /** The outputs in the order of {@link #names}, all finite, from the files in {@code folder}. */
  public double[] harvest(Path folder, double[] sample, Consumer<String> doubts)
      throws IOException, HarvestException {
    double[] values = scope.values(names.size(), sample);
    for (Map.Entry<String, Map<String, TableQuery>> entry : queriesByFile.entrySet()) {
      String file = entry.getKey();
      Map<String, TableReduction> reductions = new LinkedHashMap<>();
      entry.getValue().forEach((name, query) -> reductions.put(name, query.start(sample)));
      String blamed = String.join(", ", reductions.keySet());
      try {
        CalculixDatReader.read(existing(folder, file), List.copyOf(reductions.values()));
        for (Map.Entry<String, TableReduction> reduction : reductions.entrySet()) {
          blamed = reduction.getKey();
          values[names.indexOf(blamed)] = reduction.getValue().result();
          reduction.getValue().doubt().ifPresent(doubts);
        }
      } catch (HarvestException e) {
        throw blame(blamed, file, e);
      }
    }
    for (int slot = 0; slot < names.size(); slot++) {
      if (outputs.get(names.get(slot)) instanceof Output.FromText text) {
        try {
          values[slot] = TextSearch.lastMatch(existing(folder, text.file()), text.pattern());
        } catch (HarvestException e) {
          throw blame(names.get(slot), text.file(), e);
        }
      }
    }
    return complete(values);
  }

  /** The outputs of a model that has formulas only. */
  public double[] calculate(double[] sample) throws HarvestException {
    return complete(scope.values(names.size(), sample));
  }

  private double[] complete(double[] values) throws HarvestException {
    for (Calculation calculation : calculations.values()) {
      values[calculation.slot()] = calculation.function().applyAsDouble(values);
    }
    // In this order the first output that is not finite is the cause of any others.
    for (int slot : calculations.values().stream().mapToInt(Calculation::slot).toArray()) {
      requireFinite(slot, values);
    }
    for (int slot = 0; slot < names.size(); slot++) {
      requireFinite(slot, values);
    }
    return Arrays.copyOf(values, names.size());
  }

  private void requireFinite(int slot, double[] values) throws HarvestException {
    if (!Double.isFinite(values[slot])) {
      Calculation calculation = calculations.get(names.get(slot));
      throw new HarvestException(
          "output "
              + names.get(slot)
              + (calculation == null ? "" : " = " + calculation.formula())
              + " is "
              + values[slot]);
    }
  }

  private static Path existing(Path folder, String file) throws HarvestException {
    Path path = folder.resolve(file);
    if (!Files.isRegularFile(path)) {
      throw new HarvestException("the solver wrote no such file");
    }
    return path;
  }

  private static HarvestException blame(String output, String file, HarvestException cause) {
    return new HarvestException("output " + output + ": " + file + ": " + cause.getMessage());
  }
}
