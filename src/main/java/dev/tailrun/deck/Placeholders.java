package dev.tailrun.deck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tailrun.base.BadInputException;
import dev.tailrun.base.Place;
import dev.tailrun.base.TextFiles;
import dev.tailrun.expression.Formula;
import dev.tailrun.expression.Scope;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the {@code {{ ... }}} in a template's lines and checks their formulas. */
final class Placeholders {
  private static final Pattern SIGN_AT_FIELD_START = Pattern.compile(",?\\s*+[-+][ \\t]*+");
  private static final Pattern FIELD_END = Pattern.compile("\\s*+(,|$)");

  private final Scope scope;
  private final Set<String> namesUsed = new HashSet<>();

  Placeholders(Scope scope) {
    this.scope = scope;
  }

  Set<String> namesUsed() {
    return namesUsed;
  }

  /** {@code line} has a character for each byte, and starts at {@code offset} in its file. */
  List<Edit> in(String line, long offset, Place place) {
    List<Edit> edits = new ArrayList<>();
    int open = line.indexOf("{{");
    while (open >= 0) {
      while (line.startsWith("{{{", open)) {
        open++;
      }
      int close = line.indexOf("}}", open);
      if (close < 0) {
        throw new BadInputException(
            place, "a placeholder opens with {{ but has no }} on the same line.");
      }
      String content =
          TextFiles.decode(line.substring(open + 2, close).getBytes(ISO_8859_1)).strip();
      try {
        Edit edit =
            edit(
                content,
                offset + open,
                close + 2 - open,
                place,
                line.stripLeading().startsWith("**"));
        boolean isSignedField =
            SIGN_AT_FIELD_START
                    .matcher(line)
                    .region(Math.max(0, line.lastIndexOf(',', open)), open)
                    .matches()
                && FIELD_END.matcher(line).region(close + 2, line.length()).lookingAt();
        edits.add(isSignedField ? withSign(edit, line, offset) : edit);
      } catch (BadInputException e) {
        throw e.at(place);
      }
      open = line.indexOf("{{", close + 2);
    }
    return edits;
  }

  /** Takes the sign before a placeholder into it: CalculiX silently reads {@code --100} as 0. */
  private static Edit withSign(Edit edit, String line, long lineOffset) {
    int open = (int) (edit.offset() - lineOffset);
    int start = Math.max(line.lastIndexOf('-', open), line.lastIndexOf('+', open));
    return new Edit.Signed(edit, line.substring(start, open));
  }

  private Edit edit(String content, long offset, int length, Place place, boolean inComment) {
    Optional<String> constant = scope.constant(content);
    if (constant.isPresent()) {
      return new Edit.Fixed(offset, length, DeckNumbers.ofConstant(constant.get()));
    }
    Formula formula = Formula.parse(content);
    if (!inComment) {
      namesUsed.addAll(formula.names());
    }
    if (scope.dependsOnInputs(formula)) {
      String description =
          "{{ " + formula + " }} in " + place.file().getFileName() + ", line " + place.line();
      return new Edit.Varying(offset, length, description, scope.bind(formula, List.of()));
    }
    double value = scope.evaluateConstant(formula);
    if (!Double.isFinite(value)) {
      throw new BadInputException("{{ " + formula + " }} is " + value + ", not a finite number.");
    }
    return new Edit.Fixed(offset, length, DeckNumbers.format(value));
  }
}
