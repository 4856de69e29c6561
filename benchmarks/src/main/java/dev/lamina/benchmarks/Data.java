package dev.lamina.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The data that all are measured on: sections of ten keys, as {@code base.properties} and as {@code
 * appsettings.json}, and {@code top.properties}, which overrides one key in a hundred.
 */
final class Data {
  private Data() {}

  static Path write(Path folder, int keys) throws IOException {
    StringBuilder json = new StringBuilder("{\n");
    StringBuilder base = new StringBuilder();
    StringBuilder top = new StringBuilder();
    for (int section = 0; section < keys / 10; section++) {
      json.append("  \"section").append(section).append("\": {\n");
      for (int item = 0; item < 10; item++) {
        String value = "value-" + section + "-" + item;
        json.append("    \"item" + item + "\": \"" + value + (item < 9 ? "\",\n" : "\"\n  },\n"));
        base.append("section" + section + ".item" + item + "=" + value + "\n");
      }
      top.append(section % 10 == 0 ? "section" + section + ".item0=top\n" : "");
    }
    json.append("  \"server\": {\"host\": \"localhost\", \"port\": 8080}\n}\n");
    base.append("server.host=localhost\nserver.port=8080\n");
    Files.createDirectories(folder);
    Files.writeString(folder.resolve("appsettings.json"), json);
    Files.writeString(folder.resolve("base.properties"), base);
    Files.writeString(folder.resolve("top.properties"), top);
    return folder;
  }
}
