package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A folder with a small study whose solver is a shell script that logs each of its starts. */
final class Workbench {
  final Path root;
  final Path study;
  final Path dir;
  private final Path log;

  Workbench(Path root) throws IOException {
    this.root = Files.createDirectories(root);
    study = root.resolve("study.yaml");
    dir = root.resolve("study.tailrun");
    log = root.resolve("starts.log");
    write("in.txt", "x={{ a + 2 * b }} gain={{ gain }}\n");
    write(
        "model.sh",
        """
        . ./in.txt
        echo "$gain $x" >> '%s'
        holds() { awk "BEGIN { exit !($x $1) }"; }
        # before
        awk "BEGIN { printf \\"y = %%.12g\\n\\", $gain * exp($x / 4) }" > out.txt
        """
            .formatted(log.toString().replace("'", "'\\''")));
    write(
        "study.yaml",
        """
        name: small
        seed: 1
        inputs:
          a: {distribution: normal, mean: 0, sd: 1}
          b: {distribution: uniform, lower: -1, upper: 1}
        models:
          fine: {solver: command, template: in.txt, command: [sh, model.sh], files: [model.sh], constants: {gain: 1}}
          coarse: {solver: command, template: in.txt, command: [sh, model.sh], files: [model.sh], constants: {gain: 2}}
        outputs:
          y: {file: out.txt, pattern: 'y = (\\S+)'}
        risk: {output: y, level: 0.9, tail: upper}
        method: {name: mfis, fineRuns: 12, coarseRuns: 16, candidates: 2000}
        queue: {type: local, maxActive: 2, pollSeconds: 0.1}
        """);
  }

  Path write(String name, String text) throws IOException {
    return Files.writeString(root.resolve(name), text);
  }

  Workbench edit(String name, String from, String to) throws IOException {
    String text = Files.readString(root.resolve(name));
    assertThat(text).contains(from);
    write(name, text.replace(from, to));
    return this;
  }

  Workbench editStudy(String from, String to) throws IOException {
    return edit("study.yaml", from, to);
  }

  /** Eleven runs in place of 28, for a test that makes many studies. */
  Workbench shortened() throws IOException {
    return editStudy("fineRuns: 12, coarseRuns: 16", "fineRuns: 3, coarseRuns: 8");
  }

  Workbench monteCarlo(int runs) throws IOException {
    return editStudy(
        "name: mfis, fineRuns: 12, coarseRuns: 16, candidates: 2000",
        "name: monte-carlo, fineRuns: " + runs);
  }

  /** Adds shell code before the solver writes its result. {@code holds '> 1'} tests its input. */
  Workbench beforeResult(String code) throws IOException {
    return edit("model.sh", "# before", code + "\n# before");
  }

  Reply run(String... options) {
    return Reply.of(Stream.concat(Stream.of("run", study, "--json"), Stream.of(options)).toArray());
  }

  /** One line for each time that a solver was started, which names the model and the sample. */
  List<String> starts() throws IOException {
    return Files.exists(log) ? Files.readAllLines(log) : List.of();
  }

  List<Map<String, String>> export() throws IOException {
    return export(dir);
  }

  static List<Map<String, String>> export(Path dir) throws IOException {
    return new CsvMapper()
        .readerForMapOf(String.class)
        .with(CsvSchema.emptySchema().withHeader())
        .<Map<String, String>>readValues(Reply.of("export", dir).expect(0).out())
        .readAll();
  }

  static void delete(Path tree) throws IOException {
    try (Stream<Path> paths = Files.walk(tree)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(path);
      }
    }
  }
}
