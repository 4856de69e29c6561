package dev.lamina.demo;

import com.sun.net.httpserver.HttpServer;
import dev.lamina.Description;
import dev.lamina.Setting;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** Starts the shop on the loopback address. */
public final class Demo {
  /** Bound once: a later change is reported as needing a restart. */
  @Description("The port on the loopback address; 0 takes a free one")
  @Min(0)
  @Max(65535)
  @Setting(value = "server:port", reload = false)
  private static int port = 8080;

  private Demo() {}

  public static void main(String[] arguments) throws IOException {
    // Without it, each answer on a kept connection waits 40 ms.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    HttpServer server = listen();
    server.createContext("/", new Routes(new Shop()));
    server.setExecutor(new Workers());
    server.start();
    System.out.println(
        """
        The demo listens on URL (process PID; Ctrl-C ends it). In another terminal, try:

        1. Change the greeting in demo-app/appsettings.json, and ask:
             curl URL
        2. Raise a limit for a minute, and see where the value comes from:
             LAMINA set limits:maxItems 50 --for 1m --pid PID
        3. Log each request here, and see it all in JConsole:
             LAMINA level dev.lamina.demo DEBUG --pid PID
             LAMINA console --pid PID
        """
            .replace("URL", "http://" + hostOf(server) + ":" + server.getAddress().getPort() + "/")
            .replace("LAMINA", "java -jar agent/target/lamina.jar")
            .replace("PID", String.valueOf(ProcessHandle.current().pid())));
  }

  private static String hostOf(HttpServer server) {
    String address = server.getAddress().getAddress().getHostAddress();
    return address.contains(":") ? "[" + address + "]" : address;
  }

  private static HttpServer listen() throws IOException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    try {
      return HttpServer.create(new InetSocketAddress(loopback, port), 0);
    } catch (BindException taken) {
      System.out.println("Port " + port + " is taken, so the demo uses a free one.");
      return HttpServer.create(new InetSocketAddress(loopback, 0), 0);
    }
  }
}
