package dev.lamina.jmx.client;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.source.Environments;
import dev.lamina.runtime.internal.source.Reading;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import java.io.IOException;

/** Reads the {@code Json} attribute of a running JVM back into a tree. */
final class JsonAttribute {
  private static final String NAME = "Json";

  /** Jackson's own limits on length would refuse a long key or value that the JVM has accepted. */
  private static final JsonMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNameLength(Integer.MAX_VALUE)
                          .maxStringLength(Integer.MAX_VALUE)
                          .build())
                  .build())
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private JsonAttribute() {}

  /** The JVM has expanded its placeholders already, so what still looks like one is plain text. */
  static Snapshot read(RemoteMBeans jvm) throws IOException {
    return treeOf(String.join("", jvm.read("Config", NAME)));
  }

  static Snapshot treeOf(String json) throws IOException {
    JsonNode root = parse(json);
    Reading reading = Reading.of(new TreeSource(root), Layer.Kind.STORE, Environments.NONE);
    if (Fault.anyError(reading.faults())) {
      throw new ConfigException(reading.faults());
    }
    return new Snapshot(reading.layers(), new TreeRules(new SecretKeys()));
  }

  private static JsonNode parse(String json) throws IOException {
    try {
      JsonNode root = MAPPER.readTree(json);
      if (root.isObject()) {
        return root;
      }
    } catch (JsonProcessingException e) {
      // Jackson's message quotes the input, so neither it nor the exception is passed on.
    }
    throw new IOException(
        "the JVM's Json attribute is not a JSON object; use that JVM's own lamina.jar");
  }

  private record TreeSource(JsonNode root) implements Source {
    @Override
    public String name() {
      return NAME;
    }

    @Override
    public void read(Entries out) {
      write(root, out);
    }

    private static void write(JsonNode node, Entries out) {
      if (node.isObject()) {
        node.forEachEntry((name, member) -> write(member, out.name(name, 0)));
      } else if (node.isArray()) {
        out.list(0);
        for (int i = 0; i < node.size(); i++) {
          write(node.get(i), out.item(i, 0));
        }
      } else if (node.isTextual()) {
        out.value(node.textValue(), 0);
      } else {
        // An agent sends every value as text, which is how 12.50 keeps its digits.
        throw out.error(0, "a value is not text; use that JVM's own lamina.jar");
      }
    }
  }
}
