package dev.tailrun.study;

import dev.tailrun.harvest.Harvester;
import dev.tailrun.risk.Fidelity;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The fine or the coarse model.
 *
 * @param simulation null for a model that is only formulas
 * @param definition everything that decides the solver's results, by aspect
 */
public record Model(
    Fidelity fidelity,
    Harvester harvester,
    @Nullable Simulation simulation,
    Map<String, String> definition) {
  public String name() {
    return fidelity.label();
  }
}
