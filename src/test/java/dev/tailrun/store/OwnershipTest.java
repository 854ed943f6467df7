package dev.tailrun.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnershipTest {
  @TempDir Path directory;

  @Test
  void ofManyAtOnceNeverMoreThanOneHasTheFolder() throws Exception {
    AtomicInteger inside = new AtomicInteger();
    Callable<Integer> contender =
        () -> {
          try (SampleStore store = new SampleStore(new StudyFolder(directory))) {
            int together = inside.incrementAndGet();
            Thread.sleep(20);
            store.heartbeat();
            inside.decrementAndGet();
            return together;
          } catch (FolderBusyException e) {
            return 0;
          }
        };
    ExecutorService threads = Executors.newFixedThreadPool(8);
    Set<Integer> seen = new HashSet<>();
    for (Future<Integer> outcome : threads.invokeAll(Collections.nCopies(80, contender))) {
      seen.add(outcome.get());
    }
    threads.shutdown();
    assertThat(seen).contains(1).isSubsetOf(0, 1);
  }

  @Test
  void anOwnerOnAnotherHostHoldsTheFolderUntilItsHeartbeatStops() throws IOException {
    StudyFolder folder = new StudyFolder(directory);
    Path other =
        Files.createFile(
            Files.createDirectories(folder.owners()).resolve("login2.example~77~ab~cd"));
    assertThatThrownBy(() -> new SampleStore(folder))
        .isInstanceOf(FolderBusyException.class)
        .hasMessageContaining("process 77 on login2.example");

    Files.setLastModifiedTime(
        other, FileTime.from(Instant.now().minus(Owner.LONGEST_SILENCE).minusSeconds(5)));
    new SampleStore(folder).close();
    assertThat(other).doesNotExist();
  }

  @Test
  void anOwnerThatWasTakenForDeadCanNoLongerWrite() throws IOException {
    StudyFolder folder = new StudyFolder(directory);
    try (SampleStore store = new SampleStore(folder)) {
      Files.delete(Owner.of(folder).orElseThrow().file());
      assertThatThrownBy(store::commit).isInstanceOf(FolderBusyException.class);
      assertThat(folder.journal()).isEmptyFile();
    }
  }
}
