package dev.tailrun.study;

import dev.tailrun.base.BadInputException;
import dev.tailrun.base.Place;
import dev.tailrun.deck.Deck;
import dev.tailrun.solver.Solver;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a model that runs as a process.
 *
 * @param timeLimit null for none
 * @param place where the study file names the solver
 */
public record Simulation(Deck deck, Solver solver, @Nullable Duration timeLimit, Place place) {
  /** Throws {@link BadInputException} if the solver is not on this machine. */
  public List<String> commandLine() {
    try {
      return solver.commandLine(deck.fileNames());
    } catch (BadInputException e) {
      throw e.at(place);
    }
  }
}
