package dev.lamina.jmx;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanFeatureInfo;
import javax.management.MBeanInfo;
import javax.management.MBeanNotificationInfo;
import javax.management.MBeanOperationInfo;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
  @RegisterExtension final EngineWithMBeans app = new EngineWithMBeans();

  @Test
  void referenceMatchesTheMBeanInfo(@TempDir Path folder) throws Exception {
    app.start(folder, "{}");
    List<String> rows = new ArrayList<>();
    for (ObjectName name :
        List.of(
            EngineWithMBeans.CONFIG,
            EngineWithMBeans.LOGGING,
            MBeans.name("Stats"),
            MBeans.name("Reports"))) {
      MBeanInfo info = app.server.getMBeanInfo(name);
      for (MBeanAttributeInfo attribute : info.getAttributes()) {
        rows.add(
            row(
                attribute.getName(),
                Class.forName(boxed(attribute.getType())).getSimpleName()
                    + " | "
                    + attribute.getDescription()));
      }
      for (MBeanOperationInfo operation : info.getOperations()) {
        String parameters =
            Stream.of(operation.getSignature())
                .map(MBeanFeatureInfo::getName)
                .collect(Collectors.joining(", "));
        rows.add(row(operation.getName() + "(" + parameters + ")", operation.getDescription()));
      }
      for (MBeanNotificationInfo notification : info.getNotifications()) {
        rows.add(row(notification.getNotifTypes()[0], notification.getDescription()));
      }
    }
    assertThat(Files.readAllLines(Path.of("../docs/reference/mbeans.md")))
        .filteredOn(line -> line.startsWith("| `"))
        .containsExactlyElementsOf(rows);
  }

  private static String boxed(String type) {
    return Map.of(
            "long", "java.lang.Long", "int", "java.lang.Integer", "boolean", "java.lang.Boolean")
        .getOrDefault(type, type);
  }

  private static String row(String name, String rest) {
    return "| `" + name + "` | " + rest + " |";
  }
}
