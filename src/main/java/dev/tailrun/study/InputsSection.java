package dev.tailrun.study;

import dev.tailrun.base.Spelling;
import dev.tailrun.inputs.Correlation;
import dev.tailrun.inputs.InputSpace;
import dev.tailrun.inputs.InputSpaceBuilder;
import dev.tailrun.inputs.Marginal;
import java.util.List;
import java.util.Optional;

/** Reads {@code inputs} and {@code correlations}. */
final class InputsSection {
  private enum Distribution {
    NORMAL,
    LOGNORMAL,
    UNIFORM
  }

  private InputsSection() {}

  static InputSpace read(Node study) {
    InputSpaceBuilder builder = new InputSpaceBuilder();
    Node inputs = study.get("inputs");
    inputs.entries().forEach((name, input) -> add(name, input, builder));
    study
        .find("correlations")
        .ifPresent(list -> list.items().forEach(correlation -> correlate(correlation, builder)));
    return study
        .find("correlations")
        .filter(list -> !list.items().isEmpty())
        .orElse(inputs)
        .blame(builder::build);
  }

  private static void add(String name, Node input, InputSpaceBuilder builder) {
    input.requireName(name);
    input.only("distribution", "mean", "sd", "cov", "lower", "upper", "count");
    Marginal marginal = input.blame(() -> marginal(input));
    Optional<Integer> count =
        input.find("count").map(node -> node.integer(1, InputSpaceBuilder.MOST_INPUTS));
    input.blame(
        () ->
            count.isPresent()
                ? builder.addVector(name, marginal, count.get())
                : builder.add(name, marginal));
  }

  private static Marginal marginal(Node input) {
    Distribution distribution = input.get("distribution").choice(Distribution.class);
    if (distribution == Distribution.UNIFORM) {
      input.only("distribution", "lower", "upper", "count");
      return new Marginal.Uniform(input.get("lower").number(), input.get("upper").number());
    }
    input.only("distribution", "mean", "sd", "cov", "count");
    double mean = input.get("mean").number();
    if (input.find("sd").isPresent() == input.find("cov").isPresent()) {
      throw input.error("give exactly one of sd and cov.");
    }
    if (input.find("cov").isPresent() && mean == 0 && distribution == Distribution.NORMAL) {
      throw input.error(
          "cov is sd divided by the mean, so it cannot go with a mean of 0. Give sd.");
    }
    double sd =
        input
            .find("sd")
            .map(Node::number)
            .orElseGet(() -> input.get("cov").number() * Math.abs(mean));
    return distribution == Distribution.NORMAL
        ? new Marginal.Normal(mean, sd)
        : new Marginal.Lognormal(mean, sd);
  }

  private static void correlate(Node correlation, InputSpaceBuilder builder) {
    correlation.only("among", "pearson", "spearman");
    if (correlation.find("pearson").isPresent() == correlation.find("spearman").isPresent()) {
      throw correlation.error("give exactly one of pearson and spearman.");
    }
    Correlation kind =
        correlation.find("pearson").isPresent() ? Correlation.PEARSON : Correlation.SPEARMAN;
    List<String> among = correlation.get("among").items().stream().map(Node::text).toList();
    correlation.blame(
        () -> builder.correlate(among, kind, correlation.get(Spelling.of(kind)).number()));
  }
}
