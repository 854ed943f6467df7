package dev.tailrun.base;

/** Something that the user wrote is wrong. The message gives the cause and, if known, the fix. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final boolean placed;

  public BadInputException(String message) {
    super(message);
    placed = false;
  }

  public BadInputException(Place place, String message) {
    super(place + ": " + message);
    placed = true;
  }

  public boolean hasPlace() {
    return placed;
  }

  /** This error at the given place, unless it already has a place, which is the more exact one. */
  public BadInputException at(Place place) {
    return placed ? this : new BadInputException(place, String.valueOf(getMessage()));
  }
}
