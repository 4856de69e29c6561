package dev.lamina.integrations.spring.code;

import java.lang.ref.SoftReference;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The class files behind one application context. Each place is read when a question first needs
 * it, and its index is kept while there is memory for it. It is safe for use by several threads.
 */
public final class AppClasses {
  private record HolderPlaces(int holders, Set<Place> places) {}

  private static final Uses NONE = new Uses(List.of(), List.of());

  private final ConfigurableListableBeanFactory factory;
  private final Map<Place, SoftReference<Index>> indexes = new HashMap<>();

  // These follow from the beans, and are dropped when there are new ones.
  private final Map<Set<Place>, SoftReference<Reaches>> reaches = new HashMap<>();
  private final Map<String, HolderPlaces> holderPlaces = new HashMap<>();
  private @Nullable Definitions lastBeans;

  private final Types types;

  public AppClasses(ConfigurableListableBeanFactory factory) {
    this.factory = factory;
    this.types = new Types(factory.getBeanClassLoader());
  }

  public synchronized Uses usesOf(Subject subject) {
    Definitions beans = beans();
    Receivers receivers = new Receivers(types, beans, subject.path());
    List<Definitions.FieldOf> targets = targetsOf(subject, beans, receivers);
    // Code that reads such a field of some object can't have this one if nothing fetches it.
    for (int i = 1; i < subject.path().size(); i++) {
      List<Definitions.FieldOf> holders =
          fieldsHolding(subject.path().get(i), subject.path().get(i - 1));
      if (!holders.isEmpty() && usesOf(subject.beanName(), holders, receivers).equals(NONE)) {
        return NONE;
      }
    }
    return usesOf(subject.beanName(), targets, receivers);
  }

  private static List<Definitions.FieldOf> fieldsHolding(Object inner, Object outer) {
    List<Definitions.FieldOf> fields = new ArrayList<>();
    if (!(outer instanceof Map)) {
      ReflectionUtils.doWithFields(
          outer.getClass(),
          field -> fields.add(fieldOf(field, outer)),
          field -> field.getType().isInstance(inner) && Definitions.valueOf(field, outer) == inner);
    }
    return fields;
  }

  private Uses usesOf(String beanName, List<Definitions.FieldOf> targets, Receivers receivers) {
    Reaches inSight = reachesFor(beanName, targets, beans());
    Set<String> running = new TreeSet<>();
    Set<String> startUp = new TreeSet<>();
    for (Definitions.FieldOf target : targets) {
      new FieldSearch(inSight, types, receivers, target).addReaders(running, startUp);
    }
    return new Uses(List.copyOf(running), List.copyOf(startUp));
  }

  /**
   * Returns the start-up methods that write a bean's field, directly or by its setter. Its own
   * constructors and its {@code @Bean} method are not among them, since they run before injection.
   */
  public synchronized List<String> startUpWritersOf(String beanName, Field field) {
    Definitions beans = beans();
    Definitions.Definition bean = beans.named(beanName);
    Definitions.FieldOf target = fieldOf(field, bean == null ? null : bean.singleton());
    return new FieldSearch(
            reachesFor(beanName, List.of(target), beans),
            types,
            new Receivers(types, beans, List.of()),
            target)
        .startUpWriters(method -> beans.madeBy(method).stream().anyMatch(made -> made == bean));
  }

  private Definitions beans() {
    if (lastBeans == null || !lastBeans.isCurrent()) {
      reaches.clear();
      holderPlaces.clear();
      lastBeans = new Definitions(factory, types);
    }
    return lastBeans;
  }

  private List<Definitions.FieldOf> targetsOf(
      Subject subject, Definitions beans, Receivers receivers) {
    Object owner = subject.path().isEmpty() ? null : subject.path().get(subject.path().size() - 1);
    List<Definitions.FieldOf> targets = new ArrayList<>();
    subject.fields().forEach(field -> targets.add(fieldOf(field, owner)));
    Method setter = subject.setter();
    if (setter != null) {
      for (Instruction instruction : Effects.of(setter).handOvers) {
        List<Object> objects = receivers.objectsOf(instruction.receiver(), owner);
        if (objects == null) {
          addWritten(
              instruction,
              instruction.target().typeSeenFrom(setter.getDeclaringClass()),
              null,
              targets);
        } else {
          objects.forEach(
              each -> addWritten(instruction, ClassUtils.getUserClass(each), each, targets));
        }
      }
    }
    if (subject.sharedMap() != null) {
      targets.addAll(beans.fieldsHolding(subject.sharedMap()));
    }
    return targets;
  }

  /** Adds the field that an instruction writes, itself or by calling a plain setter. */
  private static void addWritten(
      Instruction instruction,
      @Nullable Class<?> type,
      @Nullable Object object,
      List<Definitions.FieldOf> targets) {
    if (type != null && !instruction.target().isInJdk()) {
      Field field =
          instruction.isCall()
              ? Effects.of(type, instruction.target()).argumentField
              : instruction.target().fieldIn(type);
      if (field != null) {
        targets.add(fieldOf(field, object));
      }
    }
  }

  private static Definitions.FieldOf fieldOf(Field field, @Nullable Object object) {
    return new Definitions.FieldOf(
        field, field.getDeclaringClass().isInstance(object) ? object : null);
  }

  private Reaches reachesFor(
      String beanName, List<Definitions.FieldOf> targets, Definitions beans) {
    Set<Place> all = new HashSet<>(placesAround(beanName, beans));
    for (Definitions.FieldOf target : targets) {
      types.packageOf(types.nameOf(target.field().getDeclaringClass())).ifPresent(all::add);
      if (target.owner() != null) {
        types
            .packageOf(types.nameOf(target.owner().getClass()))
            .map(Place::wholeIfApp)
            .ifPresent(all::add);
      }
    }
    Set<Place> places = new HashSet<>(all);
    places.removeIf(place -> !place.equals(place.whole()) && all.contains(place.whole()));
    return kept(
        reaches,
        places,
        () -> {
          CallGraph graph =
              new CallGraph(
                  places.stream()
                      .map(place -> kept(indexes, place, () -> new Index(place)))
                      .toList(),
                  types,
                  beans);
          return new Reaches(graph, new Roles(graph, types, beans));
        });
  }

  /** Returns the places of the app's own classes, of a bean, and of the beans that hold it. */
  private Set<Place> placesAround(String beanName, Definitions beans) {
    String[] holders = factory.getDependentBeans(beanName);
    HolderPlaces known = holderPlaces.get(beanName);
    if (known != null && known.holders() == holders.length) {
      return known.places();
    }
    List<String> classes = new ArrayList<>(beans.applications());
    for (String name : holders) {
      Definitions.Definition holder = beans.named(name);
      if (holder != null) {
        Stream.of(holder.type(), holder.maker()).filter(Objects::nonNull).forEach(classes::add);
      }
    }
    Set<Place> places = new HashSet<>();
    classes.forEach(type -> types.packageOf(type).map(Place::whole).ifPresent(places::add));
    Definitions.Definition bean = beans.named(beanName);
    if (bean != null && bean.type() != null) {
      types.packageOf(bean.type()).map(Place::wholeIfApp).ifPresent(places::add);
    }
    holderPlaces.put(beanName, new HolderPlaces(holders.length, places));
    return places;
  }

  private static <K, V> V kept(Map<K, SoftReference<V>> cache, K key, Supplier<V> maker) {
    SoftReference<V> reference = cache.get(key);
    V value = reference == null ? null : reference.get();
    if (value == null) {
      value = maker.get();
      cache.put(key, new SoftReference<>(value));
    }
    return value;
  }
}
