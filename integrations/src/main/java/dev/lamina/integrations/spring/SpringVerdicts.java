package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.observe.KeyVerdicts;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;

/** What a key means for those that read it through Spring. */
final class SpringVerdicts {
  private final Node node;
  private final Set<Verdict> verdicts = new LinkedHashSet<>();
  private boolean hasMember;
  private boolean hasProperty;
  private boolean getsOverrides;
  private boolean overrideWins;
  private @Nullable String rankingAbove;

  /** Takes the key's node in Lamina's own tree. */
  SpringVerdicts(Node node) {
    this.node = node;
  }

  /** It must be called within {@link AppContext#read}. */
  void addBeansOf(BoundContext bound, ConfigurableApplicationContext context) {
    AppContext app = bound.app;
    getsOverrides |= LaminaSources.in(context.getEnvironment()) != null;
    if (node.kind() == Layer.Kind.OVERRIDES) {
      noteWhatRanksAbove(app.sources(context));
    }
    Beans beans = app.beans(context);
    for (ValueMember member : beans.membersReading(node.key(), app, context, node.snapshot())) {
      hasMember = true;
      verdicts.add(
          bound
              .verdicts(context, node.snapshot())
              .of(new ValueTarget(member, context.getBeanFactory())));
    }
    for (PropertyTarget target :
        beans.properties.isEmpty()
            ? List.<PropertyTarget>of()
            : propertiesReading(bound, context)) {
      hasProperty = true;
      Verdict verdict = bound.verdicts(context, node.snapshot()).of(target);
      verdicts.add(verdict);
      if (verdict.followsChanges() && BeanUse.isPlainHolder(target.bean)) {
        BeanUse.copiersOf(target.bean)
            .forEach(
                name ->
                    verdicts.add(
                        Verdict.needsRestart(
                            name,
                            "it was given "
                                + target.bean.type().getName()
                                + " and has not kept it")));
      }
    }
  }

  /** Includes those that have the key through a placeholder in another's value. */
  private List<PropertyTarget> propertiesReading(
      BoundContext bound, ConfigurableApplicationContext context) {
    return Stream.concat(
            Stream.of(node.key()),
            bound.verdicts(context, node.snapshot()).keysBuiltFrom(node.key()).stream())
        .flatMap(
            key -> Targets.propertiesOf(key, bound.app.beans(context), bound.writtenIds()).stream())
        .toList();
  }

  private void noteWhatRanksAbove(List<AppSource> sources) {
    String name = SpringNames.of(node.key());
    AppSource winning =
        sources.stream().filter(one -> one.findRelaxed(name) != null).findFirst().orElse(null);
    if (winning != null && winning.kind == AppSource.Kind.LAMINA_OVERRIDES) {
      overrideWins = true;
    } else if (winning != null) {
      rankingAbove = winning.name;
    }
  }

  /** Adds the recorded readers that the scans of the beans have not named better. */
  void addRecorded(SpringReads reads) {
    reads
        .readersOf(node.key())
        .forEach(
            (code, isAsItRuns) -> {
              if (code.kind() == ReadingCode.Kind.VALUE
                  ? hasMember
                  : code.kind() == ReadingCode.Kind.BINDER && hasProperty) {
                return;
              }
              verdicts.add(
                  isAsItRuns
                      ? Verdict.nextRead(code.name(), "Environment")
                      : Verdict.needsRestart(
                          code.name(),
                          code.equals(ReadingCode.REFRESH_SCOPE)
                              ? "or a refresh"
                              : "read at start"));
            });
  }

  List<Verdict> toList() {
    if (getsOverrides && node.kind() == Layer.Kind.OVERRIDES && SpringSyntax.isCode(node.value())) {
      return List.of(Verdict.unread("Spring does not get this override", "it would evaluate #{…}"));
    } else if (getsOverrides && !overrideWins && rankingAbove != null) {
      return List.of(
          Verdict.unread("Spring has another value", rankingAbove + " ranks above the overrides"));
    }
    return verdicts.stream()
        .map(
            verdict ->
                getsOverrides
                    ? KeyVerdicts.withNoteIfRestartDropsOverride(verdict, node)
                    : Verdict.needsRestart(
                        verdict.reader(), "no override reaches it, so edit the app's file"))
        .distinct()
        .toList();
  }
}
