package dev.tailrun.harvest;

/** Receives a result file's tables as a reader meets them. */
interface TableListener {
  /** Starts a table; true if its rows are wanted. */
  boolean open(Table table);

  /** {@code label} is the node, element or mode. A value that is not a number is NaN. */
  void row(long label, double[] columns, int line) throws HarvestException;
}
