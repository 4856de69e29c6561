package dev.lamina.console.state;

import java.util.List;
import java.util.Objects;
import javax.management.openmbean.CompositeData;

/** One row of a table attribute. A column that the agent lacks is empty. */
public record Row(CompositeData data) {
  /** Says whether the column exists and is not null. */
  public boolean has(String column) {
    return data.containsKey(column) && data.get(column) != null;
  }

  public String text(String column) {
    return has(column) ? Objects.toString(data.get(column)) : "";
  }

  List<String> texts(String column) {
    return has(column) ? List.of((String[]) data.get(column)) : List.of();
  }

  boolean isTrue(String column) {
    return text(column).equals("true");
  }
}
