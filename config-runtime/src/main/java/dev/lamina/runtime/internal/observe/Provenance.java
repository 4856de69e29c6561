package dev.lamina.runtime.internal.observe;

import dev.lamina.Explanation;
import dev.lamina.Origin;
import java.util.List;
import java.util.Optional;

/** A key's report as the app's code gets it. */
public final class Provenance implements Explanation {
  private record LayerOrigin(KeyReport.Word word) implements Origin {
    @Override
    public Optional<String> value() {
      return Optional.ofNullable(word.value());
    }

    @Override
    public String source() {
      return word.sourceWithNote();
    }

    @Override
    public int line() {
      return word.line();
    }

    @Override
    public String toString() {
      return word.toString();
    }
  }

  private final KeyReport report;

  public Provenance(KeyReport report) {
    this.report = report;
  }

  @Override
  public String key() {
    return report.key();
  }

  @Override
  public Optional<String> value() {
    return Optional.ofNullable(report.value());
  }

  @Override
  public List<Origin> origins() {
    return report.layers().stream().<Origin>map(LayerOrigin::new).toList();
  }

  @Override
  public String toString() {
    return report.layersText();
  }
}
