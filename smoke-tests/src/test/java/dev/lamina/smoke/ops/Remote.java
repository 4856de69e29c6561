package dev.lamina.smoke.ops;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.nio.file.Path;
import java.util.List;

/** A JMX connector with passwords for an app, and a client that has only the JDK. */
final class Remote {
  /** {@code Connector.open()} listens on a free loopback port, and prints it. */
  static final String CONNECTOR =
      """
      import java.lang.management.ManagementFactory;
      import java.net.*;
      import java.rmi.registry.LocateRegistry;
      import java.rmi.server.*;
      import java.util.Map;
      import javax.management.*;
      import javax.management.remote.*;

      public class Connector {
        static int port;

        public static void open() throws Exception {
          System.setProperty("java.rmi.server.hostname", "127.0.0.1");
          RMIServerSocketFactory loopback = any -> {
            ServerSocket socket = new ServerSocket(0, 0, InetAddress.getByName("127.0.0.1"));
            port = socket.getLocalPort();
            return socket;
          };
          LocateRegistry.createRegistry(0, null, loopback);
          String address = "127.0.0.1:" + port;
          MBeanServer server = ManagementFactory.getPlatformMBeanServer();
          JMXConnectorServerFactory.newJMXConnectorServer(
                  new JMXServiceURL("service:jmx:rmi://127.0.0.1/jndi/rmi://" + address + "/jmxrmi"),
                  Map.of("jmx.remote.rmi.server.socket.factory", loopback,
                      "jmx.remote.x.password.file", "jmx.password",
                      "jmx.remote.x.access.file", "jmx.access"),
                  server)
              .start();
          while (!server.isRegistered(new ObjectName("dev.lamina:type=Config"))) {
            Thread.yield();
          }
          System.out.println("connector " + address);
        }
      }
      """;

  /**
   * Knows {@code dump}, {@code heard}, {@code operations}, {@code call|TYPE|NAME|ARGUMENT…} and
   * {@code write|SECTION|ATTRIBUTE|VALUE}. What is thrown is answered with its whole stack trace.
   */
  private static final String CLIENT =
      """
      import java.io.*;
      import java.util.*;
      import java.util.concurrent.CopyOnWriteArrayList;
      import javax.management.*;
      import javax.management.remote.*;

      public class Client {
        static MBeanServerConnection server;
        static final List<String> heard = new CopyOnWriteArrayList<>();

        public static void main(String[] login) throws Exception {
          server = JMXConnectorFactory.connect(
                  new JMXServiceURL("service:jmx:rmi:///jndi/rmi://" + login[0] + "/jmxrmi"),
                  Map.of(JMXConnector.CREDENTIALS, new String[] {login[1], login[1] + "-password"}))
              .getMBeanServerConnection();
          server.addNotificationListener(name("Config"),
              (n, handback) -> heard.add(n + Arrays.toString((String[]) n.getUserData())), null, null);
          BufferedReader in = new BufferedReader(new InputStreamReader(System.in));
          for (String line; (line = in.readLine()) != null; ) {
            String[] marked = line.split(" ", 2);
            StringWriter answer = new StringWriter();
            try {
              answer.write(String.valueOf(answer(marked[1].split("\\\\|", -1))));
            } catch (Exception e) {
              answer.write("THROWN ");
              e.printStackTrace(new PrintWriter(answer));
            }
            System.out.println(marked[0] + " " + answer.toString().replace("\\n", "\\\\n"));
          }
        }

        static ObjectName name(String type) throws Exception {
          return new ObjectName("dev.lamina:type=" + type);
        }

        static Object answer(String[] words) throws Exception {
          if (words[0].equals("call")) {
            String[] arguments = Arrays.copyOfRange(words, 3, words.length);
            String[] signature = new String[arguments.length];
            Arrays.fill(signature, "java.lang.String");
            return server.invoke(name(words[1]), words[2], arguments, signature);
          } else if (words[0].equals("write")) {
            server.setAttribute(name("Section,name=" + words[1]), new Attribute(words[2], words[3]));
            return "written";
          } else if (words[0].equals("heard")) {
            return heard;
          }
          List<String> lines = new ArrayList<>();
          for (ObjectName name : new TreeSet<>(server.queryNames(name("*,*"), null))) {
            MBeanInfo info = server.getMBeanInfo(name);
            if (words[0].equals("operations")) {
              Arrays.stream(info.getOperations()).forEach(one -> lines.add(one.getName()));
              continue;
            }
            lines.add(name + " " + info);
            for (MBeanAttributeInfo one : info.getAttributes()) {
              Object value = server.getAttribute(name, one.getName());
              lines.add(one.getName() + ": " + (value instanceof String[] all ? Arrays.toString(all) : value));
            }
          }
          return String.join("\\n", lines);
        }
      }
      """;

  private Remote() {}

  /** Writes the users {@code ops}, who may change things, and {@code viewer}, who may not. */
  static void addUsers(Sandbox box) {
    box.write("jmx.password", "ops ops-password\nviewer viewer-password\n");
    box.write("jmx.access", "ops readwrite\nviewer readonly\n");
  }

  static String addressOf(Jvm app) {
    return app.awaitLine("connector ").substring("connector ".length());
  }

  static Jvm client(Sandbox box, Jvm app, String user) {
    Path classes = box.compileTo("client", List.of(), CLIENT);
    return box.java(
        "-XX:TieredStopAtLevel=1", "-cp", classes.toString(), "Client", addressOf(app), user);
  }
}
