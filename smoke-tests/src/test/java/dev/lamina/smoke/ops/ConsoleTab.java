package dev.lamina.smoke.ops;

import com.sun.tools.jconsole.JConsoleContext;
import com.sun.tools.jconsole.JConsolePlugin;
import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.awt.Component;
import java.awt.Container;
import java.beans.PropertyChangeListener;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.management.MBeanServerConnection;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import javax.swing.AbstractButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import javax.swing.JTable;
import javax.swing.JTextField;
import javax.swing.SwingUtilities;
import javax.swing.text.JTextComponent;

/**
 * The tab, loaded from the built jar as JConsole loads it, and used as a screen reader would: its
 * parts are found by their labels. It needs no display.
 */
final class ConsoleTab implements AutoCloseable {
  private final AtomicBoolean hasWaitedOnEventThread = new AtomicBoolean();
  private final JConsolePlugin plugin;
  private final JPanel panel;
  private final MBeanServerConnection connection;

  @SuppressWarnings("BanJNDI") // The server is the test's own.
  ConsoleTab(Jvm app, String user) throws Exception {
    String url = "service:jmx:rmi:///jndi/rmi://" + Remote.addressOf(app) + "/jmxrmi";
    connection =
        watched(
            JMXConnectorFactory.connect(
                    new JMXServiceURL(url),
                    Map.of(
                        JMXConnector.CREDENTIALS,
                        new String[] {user, user + "-password"},
                        "jmx.remote.x.client.connection.check.period",
                        0L))
                .getMBeanServerConnection());
    // The parent sees the JDK, which has JConsole in the system loader, but none of Lamina.
    ClassLoader jdk =
        new ClassLoader(ClassLoader.getPlatformClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (!name.startsWith("com.sun.tools.jconsole.")) {
              throw new ClassNotFoundException(name);
            }
            return ClassLoader.getSystemClassLoader().loadClass(name);
          }
        };
    ClassLoader loader = new URLClassLoader(new URL[] {Sandbox.JAR.toUri().toURL()}, jdk);
    plugin = ServiceLoader.load(JConsolePlugin.class, loader).findFirst().orElseThrow();
    plugin.setContext(new Context());
    panel = onEventThread(() -> plugin.getTabs().get("Lamina"));
  }

  private MBeanServerConnection watched(MBeanServerConnection real) {
    return (MBeanServerConnection)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {MBeanServerConnection.class},
            (proxy, method, arguments) -> {
              hasWaitedOnEventThread.compareAndSet(false, SwingUtilities.isEventDispatchThread());
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }

  private final class Context implements JConsoleContext {
    @Override
    public MBeanServerConnection getMBeanServerConnection() {
      return connection;
    }

    @Override
    public ConnectionState getConnectionState() {
      return ConnectionState.CONNECTED;
    }

    @Override
    public void addPropertyChangeListener(PropertyChangeListener listener) {}

    @Override
    public void removePropertyChangeListener(PropertyChangeListener listener) {}
  }

  static <T> T onEventThread(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    SwingUtilities.invokeLater(task);
    try {
      return task.get();
    } catch (InterruptedException | ExecutionException e) {
      throw new AssertionError(e);
    }
  }

  static void act(Runnable work) {
    onEventThread(
        () -> {
          work.run();
          return null;
        });
  }

  /** Turns to the page whose title starts so. */
  void open(String title) {
    act(
        () -> {
          JTabbedPane pages = pages();
          pages.setSelectedIndex(
              IntStream.range(0, pages.getTabCount())
                  .filter(i -> pages.getTitleAt(i).startsWith(title))
                  .findFirst()
                  .orElseThrow());
        });
  }

  String health() {
    return onEventThread(
        () ->
            all(named(panel, JPanel.class, "Health"), JLabel.class)
                .map(JLabel::getText)
                .collect(Collectors.joining(" ")));
  }

  /** Returns the rows in view, with a bar between cells. */
  List<String> rows() {
    return onEventThread(
        () -> IntStream.range(0, table().getRowCount()).mapToObj(this::rowText).toList());
  }

  String selectedRow() {
    return onEventThread(() -> rowText(table().getSelectedRow()));
  }

  /** Returns the first row that can be seen without scrolling. */
  String topRow() {
    return onEventThread(() -> rowText(table().rowAtPoint(table().getVisibleRect().getLocation())));
  }

  /** Waits for a row with this first cell, selects it, and scrolls to it. */
  void choose(String name) {
    Jvm.await().until(() -> onEventThread(() -> indexOf(name) >= 0));
    act(
        () -> {
          panel.setSize(900, 650);
          all(panel, Container.class).forEach(Container::doLayout);
          table().changeSelection(indexOf(name), 0, false, false);
        });
  }

  /** Returns a cell, as it is about to be painted. */
  JComponent cell(String name, int column) {
    return onEventThread(
        () -> {
          int row = indexOf(name);
          return (JComponent)
              table().prepareRenderer(table().getCellRenderer(row, column), row, column);
        });
  }

  String text(String name) {
    return onEventThread(() -> part(JTextComponent.class, name).getText());
  }

  void type(String name, String text) {
    act(() -> part(JTextComponent.class, name).setText(text));
  }

  void pick(String name, String item) {
    act(() -> part(JComboBox.class, name).setSelectedItem(item));
  }

  boolean canPress(String name) {
    return onEventThread(() -> part(AbstractButton.class, name).isEnabled());
  }

  void press(String name) {
    Jvm.await().until(() -> canPress(name));
    act(() -> part(AbstractButton.class, name).doClick(0));
  }

  /** Presses a button of the form, and returns the answer. */
  String submit(String button) {
    press(button);
    return answer();
  }

  /** Presses Enter in a text field or an editable list, and returns the answer. */
  String enter(String name) {
    act(
        () -> {
          Component field = part(JLabel.class, name).getLabelFor();
          if (field instanceof JComboBox<?> list) {
            field = list.getEditor().getEditorComponent();
          }
          ((JTextField) field).postActionEvent();
        });
    return answer();
  }

  private String answer() {
    return Jvm.await().until(() -> text("Answer"), answer -> !answer.startsWith("Waiting"));
  }

  /** Returns all the text of all pages. */
  String everything() {
    StringBuilder text = new StringBuilder(health());
    for (String page : List.of("Loggers", "History", "Sources", "Keys")) {
      open(page);
      text.append(rows());
    }
    act(() -> all(panel, JTextComponent.class).forEach(part -> text.append(part.getText())));
    return text.toString();
  }

  /** Finds a part of the open page by the start of its label. */
  <T extends Component> T part(Class<T> type, String name) {
    return named(pages().getSelectedComponent(), type, name);
  }

  JTable table() {
    return all(pages().getSelectedComponent(), JTable.class).findFirst().orElseThrow();
  }

  private JTabbedPane pages() {
    return all(panel, JTabbedPane.class).findFirst().orElseThrow();
  }

  private int indexOf(String name) {
    JTable table = table();
    return IntStream.range(0, table.getRowCount())
        .filter(row -> table.getValueAt(row, 0).equals(name))
        .findFirst()
        .orElse(-1);
  }

  private String rowText(int row) {
    JTable table = table();
    return IntStream.range(0, table.getColumnCount())
        .mapToObj(column -> table.getValueAt(row, column).toString())
        .collect(Collectors.joining(" | "));
  }

  private static <T extends Component> T named(Component root, Class<T> type, String name) {
    return all(root, type)
        .filter(
            part ->
                String.valueOf(part.getAccessibleContext().getAccessibleName()).startsWith(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + type.getSimpleName() + " is named " + name));
  }

  /** Lists parents before their children. */
  private static <T> Stream<T> all(Component root, Class<T> type) {
    Stream<T> own = type.isInstance(root) ? Stream.of(type.cast(root)) : Stream.empty();
    return root instanceof Container parent
        ? Stream.concat(own, Stream.of(parent.getComponents()).flatMap(child -> all(child, type)))
        : own;
  }

  @Override
  public void close() {
    act(plugin::dispose);
    if (hasWaitedOnEventThread.get()) {
      throw new AssertionError("the tab has waited for the JVM on the event thread");
    }
  }
}
