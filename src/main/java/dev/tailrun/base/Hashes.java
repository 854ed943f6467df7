package dev.tailrun.base;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;

/** SHA-256 as hexadecimal text. */
public final class Hashes {
  private Hashes() {}

  public static MessageDigest start() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }

  public static String finish(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest());
  }

  /** 16 digits that stand for the text. */
  public static String shortOf(String text) {
    MessageDigest digest = start();
    digest.update(text.getBytes(UTF_8));
    return finish(digest).substring(0, 16);
  }

  /** 16 digits that stand for the entries, whatever their order. */
  public static String shortOf(Map<String, String> entries) {
    StringBuilder text = new StringBuilder();
    new TreeMap<>(entries)
        .forEach((key, value) -> text.append(key).append('\0').append(value).append('\0'));
    return shortOf(text.toString());
  }
}
