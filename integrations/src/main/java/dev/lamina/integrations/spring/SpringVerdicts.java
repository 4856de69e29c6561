package dev.lamina.integrations.spring;

import dev.lamina.integrations.spring.beans.BeanVerdicts;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.reads.ReadingCode;
import dev.lamina.integrations.spring.reads.SpringReads;
import dev.lamina.integrations.spring.sources.ChangedKeys;
import dev.lamina.integrations.spring.sources.LaminaSources;
import dev.lamina.integrations.spring.sources.SpringSyntax;
import dev.lamina.integrations.spring.view.AppSource;
import dev.lamina.integrations.spring.view.AppSources;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyVerdicts;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.function.SingletonSupplier;

/** What keys mean for those that read them through Spring. It serves one answer. */
final class SpringVerdicts implements KeyReaders {
  /** One running context, with what has been found out about it for this answer. */
  private record Context(
      ObservedContext observed,
      boolean getsOverrides,
      BeanVerdicts beans,
      Supplier<List<AppSource>> sources) {}

  private final Snapshot snapshot;
  private final SpringReads reads;
  private final Supplier<List<Context>> contexts;
  private final Supplier<Map<Key, List<ReadingCode>>> recorded;

  SpringVerdicts(List<ObservedContext> all, Snapshot snapshot, SpringReads reads) {
    this.snapshot = snapshot;
    this.reads = reads;
    this.contexts =
        SingletonSupplier.of(
            () -> all.stream().flatMap(one -> Stream.ofNullable(contextOf(one))).toList());
    this.recorded = SingletonSupplier.of(reads::readersByKey);
  }

  private @Nullable Context contextOf(ObservedContext observed) {
    ConfigurableApplicationContext context = observed.app.get();
    return context == null
        ? null
        : new Context(
            observed,
            LaminaSources.in(context.getEnvironment()) != null,
            observed.beans.verdicts(context, snapshot),
            SingletonSupplier.of(() -> observed.sources.of(context, AppSources.Access.MASKED)));
  }

  @Override
  public void addVerdicts(Node node, List<Verdict> all) {
    if (ChangedKeys.isLogLevel(node.key())
        || (SpringNames.isKeptFromSpring(node.key()) && node.value() != null && !node.isAmbient())
        || contexts.get().isEmpty()) {
      return;
    }
    Set<Verdict> verdicts = new LinkedHashSet<>();
    boolean hasMember = false;
    boolean hasProperty = false;
    for (Context context : contexts.get()) {
      BeanVerdicts.Found found =
          context.observed.app.code().run(() -> context.beans.of(node.key()));
      verdicts.addAll(found.ofMembers());
      verdicts.addAll(found.ofProperties());
      hasMember |= !found.ofMembers().isEmpty();
      hasProperty |= !found.ofProperties().isEmpty() || found.isSection();
    }
    // The scan of the beans names those readers better.
    for (ReadingCode code :
        recorded.get().getOrDefault(SpringNames.uniform(node.key()), List.of())) {
      if (!(code.kind() == ReadingCode.Kind.VALUE && hasMember)
          && !(code.kind() == ReadingCode.Kind.BINDER && hasProperty)) {
        verdicts.add(verdictOf(code));
      }
    }
    if (!verdicts.isEmpty() || node.kind() == Layer.Kind.OVERRIDES) {
      all.addAll(withinWhatSpringGets(node, verdicts));
    }
  }

  private static Verdict verdictOf(ReadingCode code) {
    if (!code.isAtStart()) {
      return Verdict.nextRead(code.name(), "Environment");
    }
    return Verdict.needsRestart(
        code.name(),
        code.kind() == ReadingCode.Kind.REFRESH_SCOPE ? "or a refresh" : "read at start");
  }

  private List<Verdict> withinWhatSpringGets(Node node, Set<Verdict> verdicts) {
    if (contexts.get().stream().noneMatch(Context::getsOverrides)) {
      return map(
          verdicts,
          one ->
              Verdict.needsRestart(one.reader(), "no override reaches it, so edit the app's file"));
    }
    boolean isOverride = node.kind() == Layer.Kind.OVERRIDES;
    if (isOverride && SpringSyntax.isCode(node.value())) {
      return List.of(Verdict.unread("Spring does not get this override", "it would evaluate #{…}"));
    }
    List<Winner> winners = contexts.get().stream().map(context -> winnerIn(context, node)).toList();
    String winner =
        winners.stream().map(Winner::source).filter(Objects::nonNull).findFirst().orElse(null);
    // The app may have put a source first, as Spring Cloud's bootstrap does.
    if (winner != null && winners.stream().noneMatch(Winner::yieldsToOverrides)) {
      String note = winner + " ranks above the overrides";
      return isOverride
          ? List.of(Verdict.unread("Spring has another value", note))
          : map(
              verdicts,
              one -> new Verdict(one.kind(), one.reader(), one.note(), false).withNote(note));
    }
    // It is of a file after an attach, or of a variable in a spelling that only Lamina knows.
    boolean isLaminasAlone = winner == null && node.value() != null && !isOverride;
    String note = "Spring does not have this value; an override reaches it now";
    return map(
        verdicts,
        one ->
            isLaminasAlone && one.followsChanges()
                ? new Verdict(Verdict.Kind.NEEDS_RESTART, one.reader(), note, true)
                : KeyVerdicts.withNoteIfRestartDropsOverride(one, node));
  }

  private static List<Verdict> map(Set<Verdict> verdicts, UnaryOperator<Verdict> change) {
    return verdicts.stream().map(change).distinct().toList();
  }

  /** The name of the highest source that has a key, if any has. */
  private record Winner(@Nullable String source, boolean yieldsToOverrides) {}

  private Winner winnerIn(Context context, Node node) {
    String name = SpringNames.of(node.key());
    return context.observed.app.ask(
        snapshot,
        () -> {
          boolean yields = false;
          for (AppSource source : context.sources.get()) {
            yields |= source.kind == AppSource.Kind.LAMINA_OVERRIDES;
            if (source.findRelaxed(name) != null) {
              return new Winner(source.name, yields);
            }
          }
          return new Winner(null, yields);
        });
  }

  @Override
  public void addKeysRead(Collection<Key> keys) {
    for (Context context : contexts.get()) {
      keys.addAll(context.observed.app.code().run(context.beans::keys));
    }
    reads.names().forEach(name -> keys.add(Key.of(name)));
  }
}
