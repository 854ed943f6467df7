package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** What a command gave back. */
record Reply(int exitCode, String out, String err) {
  /** Runs a command inside this JVM. */
  static Reply of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
    return new Reply(exitCode, out.toString(), err.toString());
  }

  Reply expect(int expected) {
    assertThat(exitCode).as(err).isEqualTo(expected);
    assertThat(err).doesNotContain("\tat ");
    return this;
  }

  JsonNode json() throws IOException {
    return new ObjectMapper().readTree(out);
  }
}
