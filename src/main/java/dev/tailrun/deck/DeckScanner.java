package dev.tailrun.deck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tailrun.base.BadInputException;
import dev.tailrun.base.Hashes;
import dev.tailrun.base.LineReader;
import dev.tailrun.base.Place;
import dev.tailrun.base.Spelling;
import dev.tailrun.base.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a template and its includes once, to learn what must be edited and brought along. */
final class DeckScanner {
  private static final Pattern INCLUDE_CARD =
      Pattern.compile("[ \\t]*+\\*[ \\t]*+include[ \\t]*+,", Pattern.CASE_INSENSITIVE);
  private static final Pattern INPUT_NAME =
      Pattern.compile(
          ",\\s*+input\\s*+=[ \\t]*+(\"[^\"\\r\\n]*+\"|[^,\\r\\n]*+)", Pattern.CASE_INSENSITIVE);

  /** A name that leaves the attempt's folder, or that CalculiX would misread: it drops blanks. */
  private static final Pattern UNUSABLE_NAME = Pattern.compile("^/|(^|/)\\.\\.(/|$)|[\\s\\\\]");

  private static final Pattern LONE_CARRIAGE_RETURN = Pattern.compile("\\r[ \\t]*\\*[A-Za-z]");
  private static final int LONGEST_LINE = 1 << 24;
  private static final int DEEPEST_INCLUDE = 32;

  private final Path templateFolder;
  private final Placeholders placeholders;
  private final LongNumberCheck longNumbers;
  private final Map<String, DeckFile> files = new LinkedHashMap<>();
  private final Map<Path, String> relocated = new HashMap<>();
  private final Deque<Path> including = new ArrayDeque<>();

  DeckScanner(Path template, Placeholders placeholders, LongNumberCheck longNumbers) {
    templateFolder = template.resolveSibling("");
    this.placeholders = placeholders;
    this.longNumbers = longNumbers;
  }

  List<DeckFile> files() {
    return List.copyOf(files.values());
  }

  void addText(String name, Path source) throws IOException {
    Path real = source.toRealPath();
    if (including.contains(real) || including.size() > DEEPEST_INCLUDE) {
      throw new BadInputException(source + " includes itself, directly or through other files.");
    }
    if (isKnown(name, source)) {
      return;
    }
    including.push(real);
    MessageDigest digest = Hashes.start();
    List<Edit> edits = new ArrayList<>();
    try (LineReader lines =
        new LineReader(new DigestInputStream(DeckFile.open(source, true), digest), LONGEST_LINE)) {
      while (lines.next()) {
        edits.addAll(editsOfLine(lines.text(), lines.offset(), new Place(source, lines.number())));
      }
    } catch (LineReader.LineTooLongException e) {
      throw new BadInputException(Place.of(source), e.getMessage() + ". Is it a text file?");
    }
    including.pop();
    if (!isKnown(name, source)) {
      files.put(name, new DeckFile(name, source, true, Hashes.finish(digest), edits));
    }
  }

  void addVerbatim(String name, Path source) throws IOException {
    if (!isKnown(name, source)) {
      files.put(name, new DeckFile(name, source, false, DeckFile.hashOf(source), List.of()));
    }
  }

  private boolean isKnown(String name, Path source) throws IOException {
    if (name.startsWith(Deck.RESERVED_PREFIX) && !relocated.containsValue(name)) {
      throw new BadInputException(
          "names that start with "
              + Deck.RESERVED_PREFIX
              + " are tailrun's own. Rename "
              + source
              + ".");
    }
    DeckFile known = files.get(name);
    if (known != null && !Files.isSameFile(known.source(), source)) {
      throw new BadInputException(
          known.source()
              + " and "
              + source
              + " would both be '"
              + name
              + "' in a run's folder. Rename one.");
    }
    return known != null;
  }

  private List<Edit> editsOfLine(String line, long offset, Place place) throws IOException {
    List<Edit> edits = placeholders.in(line, offset, place);
    if (line.indexOf('*') >= 0) {
      if (LONE_CARRIAGE_RETURN.matcher(line).find()) {
        throw new BadInputException(
            place,
            "lines end in a bare carriage return, which solvers do not take for a line end. Save"
                + " the file with LF or CRLF.");
      }
      if (INCLUDE_CARD.matcher(line).lookingAt()) {
        try {
          return follow(line, offset, edits, place);
        } catch (BadInputException e) {
          throw e.at(place);
        }
      }
    }
    longNumbers.inspect(line, place);
    return edits;
  }

  /** Brings the included file along, and changes the card only if its path cannot work as it is. */
  private List<Edit> follow(String line, long offset, List<Edit> edits, Place place)
      throws IOException {
    String card = withConstants(line, offset, edits);
    Matcher input = INPUT_NAME.matcher(card);
    if (!input.find() || input.group(1).isBlank()) {
      throw new BadInputException("*INCLUDE needs INPUT= and a file name on the same line.");
    }
    String written =
        TextFiles.decode(input.group(1).getBytes(ISO_8859_1)).strip().replace("\"", "");
    Path source = locate(written.replace('\\', '/'), place.file());
    if (!UNUSABLE_NAME.matcher(written).find()) {
      addText(Path.of(written).normalize().toString(), source);
      return edits;
    }
    String plainName = String.valueOf(source.getFileName()).replaceAll("[^A-Za-z0-9_.-]", "_");
    int number = relocated.size() + 1;
    String name =
        relocated.computeIfAbsent(
            source.toRealPath(), real -> Deck.RESERVED_PREFIX + number + "." + plainName);
    addText(name, source);
    String changed = card.substring(0, input.start(1)) + name + card.substring(input.end(1));
    return List.of(
        new Edit.Fixed(offset, line.length(), TextFiles.decode(changed.getBytes(ISO_8859_1))));
  }

  private static String withConstants(String line, long offset, List<Edit> edits) {
    StringBuilder card = new StringBuilder(line);
    for (int i = edits.size() - 1; i >= 0; i--) {
      if (!(edits.get(i) instanceof Edit.Fixed fixed)) {
        throw new BadInputException(
            "the name of an included file may use constants, but not inputs.");
      }
      int start = (int) (fixed.offset() - offset);
      card.replace(
          start,
          start + fixed.length(),
          new String(fixed.replacement().getBytes(UTF_8), ISO_8859_1));
    }
    return card.toString();
  }

  /** Solvers look from the folder where the job starts; people also expect the including file's. */
  private Path locate(String name, Path includingFile) {
    Path usual;
    try {
      usual = templateFolder.resolve(name);
    } catch (InvalidPathException e) {
      throw new BadInputException("'" + Spelling.excerpt(name, 100) + "' is not a file name.");
    }
    return Stream.of(usual, includingFile.resolveSibling(name))
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "the included file '"
                        + name
                        + "' does not exist (looked for "
                        + usual
                        + "). Paths start at the template's folder, and letter case matters."));
  }
}
