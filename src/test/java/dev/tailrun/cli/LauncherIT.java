package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailrun.Await;
import dev.tailrun.base.Processes;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  @TempDir Path root;

  @Test
  void buildsWhenMissingOrStaleAndKeepsStandardOutputClean() throws Exception {
    Path checkout = Files.createDirectories(root.resolve("a checkout/src")).getParent();
    Path here = Path.of("").toAbsolutePath();
    Launched.start(
            checkout,
            "cp",
            "-r",
            here.resolve("bin"),
            here.resolve("pom.xml"),
            here.resolve("solver-adapters"),
            ".")
        .finish()
        .expect(0);
    Launched.start(checkout, "cp", "-r", here.resolve("src/main"), "src").finish().expect(0);
    Path link = Files.createSymbolicLink(root.resolve("link"), checkout.resolve("bin/tailrun"));
    Callable<Reply> version =
        () -> Launched.start(root, "env", "-u", "TAILRUN_JAR", link, "--version").finish();

    Reply first = version.call().expect(0);
    assertThat(first.out()).matches("tailrun [0-9.]+\n");
    assertThat(first.err()).contains("Building");
    assertThat(version.call().expect(0).err()).doesNotContain("Building");

    Files.writeString(checkout.resolve("src/main/java/Broken.java"), "class {");
    Reply broken = version.call();
    assertThat(broken.exitCode()).isEqualTo(1);
    assertThat(broken.out()).isEmpty();
    assertThat(broken.err()).contains("Broken.java", "the build failed");
  }

  @Test
  void becomesAJvmWithFewThreadsAndABoundedHeap() throws Exception {
    Workbench bench =
        new Workbench(root)
            .monteCarlo(16)
            .editStudy("maxActive: 2", "maxActive: 16")
            .beforeResult("sleep 1");
    Launched launched = Launched.run(bench);
    Await.until("all solvers run", () -> bench.starts().size() >= 16);
    long pid = launched.process().pid();
    assertThat(Processes.arguments(pid)).contains("-Xmx1g");
    assertThat(new File("/proc/" + pid + "/task").list()).hasSizeLessThan(25);
    launched.finish().expect(0);
  }

  @Test
  void underCronsLocaleItOpensAccentedNamesAndLeavesTheSolversEnvironmentAlone() throws Exception {
    Workbench bench =
        new Workbench(root)
            .monteCarlo(5)
            .beforeResult("[ \"${LC_ALL-none} $GREETING\" = 'none hello' ] || exit 1");
    String script =
        "name=$(printf 'Tr\\303\\244ger'); cp study.yaml \"$name.yaml\"; GREETING=hello exec \"$0\""
            + " run \"$name.yaml\"; ";
    Launched.start(
            root,
            "env",
            "-u",
            "LC_ALL",
            "-u",
            "LC_CTYPE",
            "LANG=C",
            "sh",
            "-c",
            "(" + script + "); status=$?; rm -r Tr*; exit $status",
            Launched.LAUNCHER)
        .finish()
        .expect(0);
    assertThat(bench.starts()).hasSize(5);
  }

  @Test
  void showsABarOnATerminalAndPlainLinesInALog() throws Exception {
    Workbench bench = new Workbench(root).shortened().beforeResult("sleep 0.1");
    String terminal =
        Launched.start(
                root,
                "env",
                "TERM=xterm",
                "TAILRUN=" + Launched.LAUNCHER,
                "script",
                "-qec",
                "\"$TAILRUN\" run study.yaml --dir shown",
                "/dev/null")
            .finish()
            .expect(0)
            .out();
    assertThat(terminal).contains("\r\u001b[K", "100%", "8/8", "CVaR of y");
    assertThat(Launched.run(bench).finish().expect(0).err())
        .contains("coarse runs for training: 8 of 8 done")
        .doesNotContain("\r", "\u001b");
  }
}
