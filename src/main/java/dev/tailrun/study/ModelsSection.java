package dev.tailrun.study;

import dev.tailrun.base.Spelling;
import dev.tailrun.base.TextFiles;
import dev.tailrun.deck.Deck;
import dev.tailrun.expression.Scope;
import dev.tailrun.harvest.Harvester;
import dev.tailrun.inputs.InputSpace;
import dev.tailrun.risk.Fidelity;
import dev.tailrun.solver.Adapter;
import dev.tailrun.solver.Solver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code models}, and with them the templates and the outputs. */
final class ModelsSection {
  private static final String FORMULA = "formula";
  private static final int MOST_CPUS = 100_000;
  private static final List<String> FORMULA_KEYS =
      List.of("solver", "formulas", "constants", "cpus", "cost", "timeLimit");
  private static final List<String> SIMULATION_KEYS =
      List.of("solver", "template", "constants", "files", "cpus", "cost", "timeLimit");

  private final InputSpace inputs;
  private final OutputsSection outputs;
  private final Node study;
  private final boolean hasNoSolver;

  private ModelsSection(Node study, InputSpace inputs) {
    this.study = study;
    this.inputs = inputs;
    outputs = OutputsSection.read(study);
    hasNoSolver =
        study.get("models").entries().values().stream()
            .allMatch(
                model ->
                    model
                        .find("solver")
                        .filter(solver -> solver.text().equalsIgnoreCase(FORMULA))
                        .isPresent());
  }

  static Map<Fidelity, Model> read(Node study, InputSpace inputs) {
    Node models = study.get("models").only("fine", "coarse");
    ModelsSection section = new ModelsSection(study, inputs);
    Map<Fidelity, Model> read = new EnumMap<>(Fidelity.class);
    read.put(Fidelity.FINE, section.model(Fidelity.FINE, models.get("fine")));
    models
        .find("coarse")
        .ifPresent(coarse -> read.put(Fidelity.COARSE, section.model(Fidelity.COARSE, coarse)));
    return read;
  }

  private Model model(Fidelity fidelity, Node model) {
    model.only(union(SIMULATION_KEYS, "formulas", "command", "executable", "allowIgnoredCards"));
    Node solver = model.get("solver");
    String name = solver.text().toLowerCase(Locale.ROOT);
    List<String> known = union(Adapter.NAMES, FORMULA);
    if (!known.contains(name)) {
      throw solver.error(
          "this version of tailrun has no solver '"
              + solver.text()
              + "'. "
              + Spelling.hint(name, known));
    }
    Map<String, String> definition = new LinkedHashMap<>(Map.of("solver", name));
    // A sample is bare values, so the names that they go by are part of what a run means.
    definition.put("list of inputs", String.join(", ", inputs.names()));
    Scope scope = new Scope(inputs.names(), constants(model, definition));
    if (name.equals(FORMULA)) {
      return new Model(
          fidelity,
          formulas(model, scope, definition),
          null,
          definition,
          cost(model),
          fidelity == Fidelity.FINE && hasNoSolver ? ignoredOutputs(model) : List.of());
    }
    Simulation simulation = simulation(model, Adapter.named(name), scope, definition);
    if (study.get("outputs").entries().isEmpty()) {
      throw study.get("outputs").error("a model with a solver needs at least one output.");
    }
    Harvester harvester = outputs.harvester(scope, simulation.solver().resultFile());
    for (String file : harvester.files()) {
      if (!file.equals(simulation.deck().templateName()) && simulation.deck().hasFixedFile(file)) {
        throw model.error(
            "outputs are read from "
                + file
                + ", but it is among the model's own files, so a run that wrote nothing would pass"
                + " with the old content. Take it out of 'files'.");
      }
    }
    return new Model(
        fidelity,
        harvester,
        simulation,
        definition,
        cost(model),
        untrackedFiles(model, simulation.deck()));
  }

  private List<String> ignoredOutputs(Node model) {
    return outputs.nodes().entrySet().stream()
        .filter(entry -> model.get("formulas").find(entry.getKey()).isPresent())
        .map(
            entry ->
                entry.getValue().place()
                    + ": this output is ignored, because the fine model has a formula named "
                    + entry.getKey()
                    + ".")
        .toList();
  }

  /** They are not hashed, because an argument may as well name a log that every run adds to. */
  private static List<String> untrackedFiles(Node model, Deck deck) {
    return model.find("command").stream()
        .flatMap(command -> command.items().stream().skip(1))
        .filter(
            word ->
                word.place().file().resolveSibling(word.text()).toFile().isFile()
                    && !deck.fileNames().contains(Path.of(word.text()).normalize().toString()))
        .map(
            word ->
                word.place()
                    + ": the command names "
                    + word.text()
                    + ", which is not in a run's folder. If the model reads it, list it under"
                    + " 'files' and give its name there, so that it comes along and changes to it"
                    + " are noticed.")
        .toList();
  }

  private static @Nullable Double cost(Node model) {
    Node cost = model.find("cost").orElse(null);
    if (cost != null && cost.number() < 0) {
      throw cost.error("a cost cannot be negative.");
    }
    return cost == null ? null : cost.number();
  }

  private static List<String> union(List<String> keys, String... more) {
    return Stream.concat(keys.stream(), Stream.of(more)).toList();
  }

  private Map<String, String> constants(Node model, Map<String, String> definition) {
    Map<String, String> constants = new LinkedHashMap<>();
    model
        .find("constants")
        .map(Node::entries)
        .orElse(Map.of())
        .forEach(
            (name, value) -> {
              value.requireName(name);
              if (inputs.names().contains(name)) {
                throw value.error("an input is also named '" + name + "'. Rename one.");
              }
              if (value.text().matches("[-+]?\\d+,\\d+([eE][-+]?\\d+)?")) {
                throw value.error(
                    "'"
                        + value.text()
                        + "' would be two numbers in a deck. Write a decimal point or, if two are"
                        + " meant, a blank after the comma.");
              }
              constants.put(name, value.text());
              definition.put("constant " + name, value.text());
            });
    return constants;
  }

  private Harvester formulas(Node model, Scope scope, Map<String, String> definition) {
    Node formulas = model.only(FORMULA_KEYS).get("formulas");
    if (formulas.entries().isEmpty()) {
      throw formulas.error("give at least one formula, as in {y: \"10 - x1^2\"}.");
    }
    formulas
        .entries()
        .forEach((name, node) -> definition.put("formula " + name, node.formula().canonical()));
    return outputs.forFormulaModel(formulas, scope, hasNoSolver).harvester(scope, "");
  }

  private Simulation simulation(
      Node model, Adapter adapter, Scope scope, Map<String, String> definition) {
    model.only(
        adapter.hasProgram()
            ? union(SIMULATION_KEYS, "executable", "allowIgnoredCards")
            : union(SIMULATION_KEYS, "command"));
    Deck deck = deck(model, scope, adapter);
    definition.putAll(deck.definition());
    List<String> command =
        adapter.hasProgram()
            ? executable(model, definition)
            : command(model.get("command"), definition);
    boolean allowIgnoredCards = model.find("allowIgnoredCards").map(Node::flag).orElse(false);
    if (allowIgnoredCards) {
      definition.put("allowIgnoredCards", "true");
    }
    int cpus = model.find("cpus").map(node -> node.integer(1, MOST_CPUS)).orElse(1);
    Solver solver =
        model
            .get("template")
            .blame(
                () -> new Solver(adapter, command, deck.templateName(), cpus, allowIgnoredCards));
    deck.problemAt(inputs.means())
        .ifPresent(
            problem -> {
              throw model.get("template").error("with every input at its mean, " + problem + ".");
            });
    Node program =
        model.find("executable").or(() -> model.find("command")).orElse(model.get("solver"));
    return new Simulation(
        deck, solver, model.find("timeLimit").map(Durations::read).orElse(null), program.place());
  }

  private static List<String> executable(Node model, Map<String, String> definition) {
    return model.find("executable").stream()
        .map(
            node -> {
              definition.put("executable", node.text());
              return node.text().contains("/")
                  ? node.path().toAbsolutePath().toString()
                  : node.text();
            })
        .toList();
  }

  private static List<String> command(Node node, Map<String, String> definition) {
    List<String> words = node.items().stream().map(Node::text).toList();
    if (words.isEmpty() || words.get(0).isBlank()) {
      throw node.error("give the program and its arguments, as in [sh, model.sh].");
    }
    definition.put(
        "command",
        words.stream()
            .map(word -> word.replace("\\", "\\\\").replace(" ", "\\ "))
            .collect(Collectors.joining(" ")));
    return words;
  }

  private static Deck deck(Node model, Scope scope, Adapter adapter) {
    Node template = model.get("template");
    if (!Files.isRegularFile(template.path())) {
      throw template.error(
          "there is no file " + template.path() + ". Paths start at the study file's folder.");
    }
    Map<String, Path> companions = new LinkedHashMap<>();
    for (Node file : model.find("files").map(Node::items).orElse(List.of())) {
      if (!Files.exists(file.path())) {
        throw file.error(
            "there is no file " + file.path() + ". Paths start at the study file's folder.");
      }
      Path other = companions.put(nameInRun(file, template), file.path());
      if (other != null && !other.equals(file.path())) {
        throw file.error(
            other
                + " and "
                + file.path()
                + " would have the same name in a run's folder. Rename one.");
      }
    }
    return model.blame(
        () -> {
          try {
            return new Deck(template.path(), companions, scope, adapter.longestNumber());
          } catch (IOException e) {
            throw template.error("cannot read " + TextFiles.reason(e));
          }
        });
  }

  /** The path from the template's folder or else the study file's; failing both, the bare name. */
  private static String nameInRun(Node file, Node template) {
    Path path = file.path().toAbsolutePath().normalize();
    Path study = file.place().file().toAbsolutePath().normalize();
    if (study.startsWith(path)) {
      throw file.error(
          "this folder holds the study file, and so may hold its runs. Name the files, or a folder"
              + " of their own.");
    }
    return Stream.of(template.path().toAbsolutePath().normalize(), study)
        .map(inside -> inside.resolveSibling(".").normalize())
        .filter(path::startsWith)
        .map(folder -> folder.relativize(path).toString())
        .findFirst()
        .orElse(String.valueOf(path.getFileName()));
  }
}
