package dev.lamina.agent.api;

import dev.lamina.ConfigException;
import dev.lamina.Problem;
import dev.lamina.agent.security.Privileges;
import dev.lamina.runtime.internal.view.ConfigView;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Presents one of the agent's objects through the same interface from another class loader. */
public final class ApiCopy implements InvocationHandler {
  private static final String API = "dev.lamina";

  private final Object target;
  private final Class<?> theirs;
  private final Map<Method, Method> counterparts = new ConcurrentHashMap<>();

  private ApiCopy(Object target, Class<?> theirs) {
    this.target = target;
    this.theirs = theirs;
  }

  /**
   * Returns the object itself if it already has the interface. Under a security manager, that holds
   * only for plain data, since all else needs the agent's permissions for its work.
   */
  public static Object adapt(Object ours, Class<?> theirs) {
    if (!Privileges.areNeeded()) {
      return theirs.isInstance(ours) ? ours : proxy(ours, theirs);
    }
    boolean isData = ours instanceof Record || !theirs.isInterface();
    return isData && theirs.isInstance(ours) ? ours : Privileges.get(() -> proxy(ours, theirs));
  }

  private static Object proxy(Object ours, Class<?> theirs) {
    return Proxy.newProxyInstance(
        theirs.getClassLoader(), new Class<?>[] {theirs}, new ApiCopy(ours, theirs));
  }

  /** Returns the exception as code in the given loader can catch it. */
  public static RuntimeException adapt(ConfigException ours, @Nullable ClassLoader loader) {
    try {
      Class<?> problem = Class.forName(Problem.class.getName(), false, loader);
      List<Object> problems = ours.problems().stream().map(one -> adapt(one, problem)).toList();
      return Class.forName(ConfigException.class.getName(), false, loader)
          .asSubclass(RuntimeException.class)
          .getConstructor(List.class)
          .newInstance(problems);
    } catch (ReflectiveOperationException noApi) {
      return ours;
    }
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given)
      throws Throwable {
    try {
      return Privileges.areNeeded()
          ? Privileges.invoke(() -> forward(proxy, method, given))
          : forward(proxy, method, given);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
  }

  private @Nullable Object forward(Object proxy, Method method, Object @Nullable [] given)
      throws ReflectiveOperationException {
    Object[] arguments = given == null ? new Object[0] : given.clone();
    if (method.getName().equals("equals") && method.getDeclaringClass() == Object.class) {
      return proxy == arguments[0];
    }
    for (int i = 0; i < arguments.length; i++) {
      arguments[i] = inward(arguments[i], method.getGenericParameterTypes()[i]);
    }
    try {
      return outward(counterpart(method).invoke(target, arguments), method.getGenericReturnType());
    } catch (InvocationTargetException e) {
      if (e.getTargetException() instanceof ConfigException refusal) {
        throw adapt(refusal, theirs.getClassLoader());
      }
      throw e;
    }
  }

  private Method counterpart(Method method) throws ReflectiveOperationException {
    Method known = counterparts.get(method);
    if (known != null) {
      return known;
    }
    Class<?>[] parameters = method.getParameterTypes();
    Class<?> owner = Class.forName(method.getDeclaringClass().getName());
    for (int i = 0; i < parameters.length; i++) {
      if (isTypeOf(parameters[i])) {
        parameters[i] = Type.class;
        owner = ConfigView.class;
      }
    }
    try {
      known = owner.getMethod(method.getName(), parameters);
    } catch (NoSuchMethodException e) {
      throw new UnsupportedOperationException(method + " needs a newer lamina.jar", e);
    }
    counterparts.put(method, known);
    return known;
  }

  private static boolean isTypeOf(Type type) {
    return type instanceof Class<?> plain && plain.getName().equals(API + ".TypeOf");
  }

  @SuppressWarnings("unchecked")
  private static Object inward(Object argument, Type declared) throws ReflectiveOperationException {
    if (declared instanceof ParameterizedType generic) {
      Type element = generic.getActualTypeArguments()[0];
      if (isTypeOf(generic.getRawType())) {
        return ((Class<?>) generic.getRawType()).getMethod("type").invoke(argument);
      } else if (generic.getRawType() == Consumer.class && element instanceof Class<?> event) {
        return (Consumer<Object>) ours -> ((Consumer<Object>) argument).accept(adapt(ours, event));
      }
    }
    return argument;
  }

  private static @Nullable Object outward(@Nullable Object result, Type declared) {
    Type raw = declared instanceof ParameterizedType generic ? generic.getRawType() : declared;
    if (result instanceof List<?> items && declared instanceof ParameterizedType generic) {
      return items.stream()
          .map(item -> outward(item, generic.getActualTypeArguments()[0]))
          .toList();
    }
    return result != null && raw instanceof Class<?> type && type.getPackageName().equals(API)
        ? adapt(result, type)
        : result;
  }
}
