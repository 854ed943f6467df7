package dev.tailrun.harvest;

/**
 * The heading of one table in a result file.
 *
 * @param set in upper case; for eigenvalues, the nodal diameter if there is one, else empty
 */
record Table(Quantity quantity, Role role, String set, double time, int line) {
  enum Role {
    /** A row for each node, element, integration point or mode. */
    ROWS,
    /** One row, the sum over the set. */
    TOTAL,
    /** Printed like a result, but only a shape with an arbitrary scale. */
    MODE_SHAPE,
    /** The real or the imaginary part of a steady-state response. */
    HARMONIC
  }
}
