package dev.lamina.junit;

import dev.lamina.junit.internal.AgentLoader;
import dev.lamina.junit.internal.RunListener;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionConfigurationException;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;

/**
 * Sets the values of each class and test before any of its code runs. JUnit's store takes them
 * back.
 */
final class SettingsExtension
    implements InvocationInterceptor, BeforeAllCallback, BeforeEachCallback, AfterEachCallback {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(SettingsExtension.class);

  /** Before 5.13, JUnit closes only what has its own interface. */
  @SuppressWarnings("deprecation")
  private record Applied(Object values)
      implements AutoCloseable, ExtensionContext.Store.CloseableResource {
    void requireInEffect() {
      ((Runnable) values).run();
    }

    @Override
    public void close() throws Exception {
      ((AutoCloseable) values).close();
    }
  }

  /** From JUnit 5.12 on, this lets a constructor see the values of the test's method too. */
  @Override
  public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
    return ExtensionContextScope.TEST_METHOD;
  }

  /** The values are not checked yet, since JUnit makes an instance for a disabled test too. */
  @Override
  public <T> T interceptTestClassConstructor(
      Invocation<T> invocation,
      ReflectiveInvocationContext<Constructor<T>> constructor,
      ExtensionContext context)
      throws Throwable {
    List<Applied> unused = apply(context);
    if (context.getTestMethod().isEmpty()
        && context
            .getTestInstanceLifecycle()
            .equals(Optional.of(TestInstance.Lifecycle.PER_METHOD))) {
      Map<String, String> values =
          RunListener.nextMethod().map(Annotated::valuesOf).orElse(Map.of());
      // A nested test has an instance of each class around it too.
      AutoCloseable early = RunListener.takeOver();
      if (!values.isEmpty()) {
        RunListener.closeAfterNextTest(early != null ? early : set(values));
      }
    }
    return invocation.proceed();
  }

  /** A class's values are not checked yet, since its methods may complete them. */
  @Override
  public void beforeAll(ExtensionContext context) {
    RunListener.closeEarlyValues();
    List<Applied> unused = apply(context);
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    AutoCloseable early = RunListener.takeOver();
    if (early != null) {
      context.getStore(NAMESPACE).put(context.getUniqueId(), early);
    }
    apply(context).forEach(Applied::requireInEffect);
  }

  /** A class that the test has loaded was not there to refuse a value, and has done without it. */
  @Override
  public void afterEach(ExtensionContext context) {
    if (context.getExecutionException().isEmpty()) {
      apply(context).forEach(Applied::requireInEffect);
    }
  }

  private static Applied set(Map<String, String> values) {
    Function<Map<String, String>, Object> agent = AgentLoader.hook();
    if (agent == null) {
      throw new ExtensionConfigurationException(
          "@WithSettings needs the Lamina agent of its own release; look for enabled=false, or an older jar after -javaagent:");
    }
    return new Applied(agent.apply(values));
  }

  /** Returns the values of a context and of those around it. Each is set only once. */
  private static List<Applied> apply(ExtensionContext context) {
    return apply(context, context);
  }

  private static List<Applied> apply(ExtensionContext context, ExtensionContext innermost) {
    List<Applied> all =
        new ArrayList<>(
            context.getParent().map(parent -> apply(parent, innermost)).orElse(List.of()));
    // A parameterized test shares its method with each of its runs, which get the values one by
    // one.
    if (context.getTestMethod().isPresent() && context != innermost) {
      return all;
    }
    ExtensionContext.Store store = context.getStore(NAMESPACE);
    Applied applied = store.get(context.getUniqueId(), Applied.class);
    Map<String, String> values = context.getElement().map(Annotated::valuesOf).orElse(Map.of());
    if (applied == null && !values.isEmpty()) {
      applied = set(values);
      store.put(context.getUniqueId(), applied);
    }
    if (applied != null) {
      all.add(applied);
    }
    return all;
  }
}
