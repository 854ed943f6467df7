package dev.tailrun.study;

import dev.tailrun.base.BadInputException;
import dev.tailrun.base.Spelling;
import dev.tailrun.inputs.Design;
import dev.tailrun.inputs.InputSpaceBuilder;
import dev.tailrun.risk.CostChoice;
import dev.tailrun.risk.Fidelity;
import dev.tailrun.risk.MethodName;
import dev.tailrun.risk.MethodSettings;
import dev.tailrun.surrogate.Criterion;
import dev.tailrun.surrogate.Kernel;
import dev.tailrun.surrogate.SurrogateKind;
import dev.tailrun.surrogate.SurrogateSettings;
import dev.tailrun.surrogate.Truncation;
import dev.tailrun.surrogate.Workers;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code method}. */
final class MethodSection {
  private static final List<String> ALWAYS = List.of("name", "fineRuns", "threads");
  private static final List<String> WITH_SURROGATE =
      List.of(
          "surrogate", "candidates", "interaction", "order", "kernel", "hyperparameters", "design");
  private static final List<String> WITH_IMPORTANCE_SAMPLING =
      List.of("coarseRuns", "trainingRuns", "pilotRuns", "totalCost");

  private static final int MOST_THREADS = 32;

  private final Node method;
  private final MethodName name;

  MethodSection(Node method) {
    this.method =
        method.only(
            Stream.of(ALWAYS, WITH_IMPORTANCE_SAMPLING, WITH_SURROGATE)
                .flatMap(List::stream)
                .toList());
    name = method.find("name").map(node -> node.choice(MethodName.class)).orElse(MethodName.MFIS);
  }

  private boolean applies(String key) {
    return ALWAYS.contains(key)
        || name == MethodName.MFIS
        || (name == MethodName.SURROGATE && WITH_SURROGATE.contains(key));
  }

  private Optional<Node> find(String key) {
    return method.find(key).filter(node -> applies(key));
  }

  private @Nullable Integer integer(String key, int lowest, int highest) {
    return find(key).map(node -> node.integer(lowest, highest)).orElse(null);
  }

  /** The settings as written or, with a total cost, for the option that it affords. */
  MethodSettings settings(Map<Fidelity, Model> models) {
    MethodSettings written = written(models.containsKey(Fidelity.COARSE));
    return find("totalCost")
        .map(
            total ->
                total.blame(
                    () ->
                        CostChoice.choose(
                            written,
                            total.number(),
                            cost(models, Fidelity.FINE),
                            cost(models, Fidelity.COARSE))))
        .orElse(written);
  }

  private static double cost(Map<Fidelity, Model> models, Fidelity fidelity) {
    Double cost = Optional.ofNullable(models.get(fidelity)).map(Model::cost).orElse(null);
    if (cost == null) {
      throw new BadInputException(
          "to choose between the two options, the study needs a "
              + fidelity.label()
              + " model with a 'cost' for one run, in the same unit.");
    }
    return cost;
  }

  private MethodSettings written(boolean hasCoarseModel) {
    int coarseRuns =
        Objects.requireNonNullElse(integer("coarseRuns", 0, MethodSettings.MOST_RUNS), 0);
    if (coarseRuns > 0 && !hasCoarseModel) {
      throw method
          .get("coarseRuns")
          .error("the study has no coarse model. Add models.coarse, or remove coarseRuns.");
    }
    SurrogateSettings surrogate =
        new SurrogateSettings(
            find("surrogate")
                .map(node -> node.choice(SurrogateKind.class))
                .orElse(SurrogateSettings.DEFAULT.kind()),
            integer("interaction", 0, InputSpaceBuilder.MOST_INPUTS),
            integer("order", 0, Truncation.HIGHEST_ORDER),
            find("kernel").map(node -> node.choice(Kernel.class)).orElse(null),
            find("hyperparameters")
                .map(node -> node.choice(Criterion.class))
                .orElse(SurrogateSettings.DEFAULT.criterion()));
    return new MethodSettings(
        name,
        method.get("fineRuns").integer(1, MethodSettings.MOST_RUNS),
        coarseRuns,
        integer("trainingRuns", 1, MethodSettings.MOST_RUNS),
        Objects.requireNonNullElse(integer("pilotRuns", 0, MethodSettings.MOST_RUNS), 0),
        integer("candidates", 1, MethodSettings.MOST_CANDIDATES),
        find("design").map(node -> node.choice(Design.class)).orElse(MethodSettings.DEFAULT_DESIGN),
        surrogate);
  }

  int threads() {
    return Objects.requireNonNullElse(integer("threads", 1, MOST_THREADS), Workers.DEFAULT_THREADS);
  }

  /** Settings of other methods may stay in the file, so that trying a method is a one-word edit. */
  List<String> remarks(boolean hasCoarseModel) {
    boolean coarseIsIdle =
        hasCoarseModel
            && name == MethodName.MFIS
            && find("coarseRuns").or(() -> find("totalCost")).isEmpty();
    Stream<String> ofCoarse =
        coarseIsIdle
            ? Stream.of(method.place() + ": without coarseRuns, the coarse model is not used.")
            : Stream.of();
    Stream<String> ofKeys =
        method.entries().entrySet().stream()
            .filter(entry -> !applies(entry.getKey()))
            .map(
                entry ->
                    entry.getValue().place()
                        + ": "
                        + Spelling.of(name)
                        + " does not use "
                        + entry.getKey()
                        + ".");
    return Stream.concat(ofCoarse, ofKeys).toList();
  }
}
