package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.observe.KeyVerdicts;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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
  private @Nullable String winningSource;

  /** Takes the key's node in Lamina's own tree. */
  SpringVerdicts(Node node) {
    this.node = node;
  }

  /** It must be called within {@link AppContext#read}. */
  void addBeansOf(BoundContext bound, ConfigurableApplicationContext context) {
    AppContext app = bound.app;
    getsOverrides |= LaminaSources.in(context.getEnvironment()) != null;
    Beans beans = app.beans(context);
    for (ValueMember member : beans.membersReading(node.key(), app, context, node.snapshot())) {
      hasMember = true;
      verdicts.add(
          bound
              .verdicts(context, node.snapshot())
              .of(new ValueTarget(member, context.getBeanFactory()), node.key()));
    }
    if (beans.properties.isEmpty()) {
      return;
    }
    TargetVerdicts targets = bound.verdicts(context, node.snapshot());
    // A property may also have the key through a placeholder in another's value.
    List<Key> keys = new ArrayList<>(List.of(node.key()));
    keys.addAll(targets.keysBuiltFrom(node.key()));
    for (Key key : keys) {
      for (PropertyTarget target : Targets.propertiesOf(key, beans, bound.writtenIds())) {
        hasProperty = true;
        if (targets.isTakenBy(target, key)) {
          addProperty(target.bean, targets.of(target, key));
        }
      }
    }
  }

  private void addProperty(PropertiesBean bean, Verdict verdict) {
    verdicts.add(verdict);
    if (verdict.followsChanges() && BeanUse.isPlainHolder(bean)) {
      String note = "it was given " + bean.type().getName() + " and has not kept it";
      BeanUse.copiersOf(bean).forEach(name -> verdicts.add(Verdict.needsRestart(name, note)));
    }
  }

  /** Says whether {@link #compareWithSourcesOf} matters, which is too slow for every key. */
  boolean dependsOnSources() {
    return !verdicts.isEmpty() || node.kind() == Layer.Kind.OVERRIDES;
  }

  /** It must be called within {@link AppContext#read}. */
  void compareWithSourcesOf(BoundContext bound, ConfigurableApplicationContext context) {
    String name = SpringNames.of(node.key());
    for (AppSource source : bound.app.sources(context)) {
      overrideWins |= source.kind == AppSource.Kind.LAMINA_OVERRIDES;
      if (source.findRelaxed(name) != null) {
        winningSource = source.name;
        return;
      }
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
    if (getsOverrides && node.kind() == Layer.Kind.OVERRIDES) {
      if (SpringSyntax.isCode(node.value())) {
        return List.of(
            Verdict.unread("Spring does not get this override", "it would evaluate #{…}"));
      } else if (isOutranked()) {
        return List.of(Verdict.unread("Spring has another value", whatRanksAbove()));
      }
    }
    return verdicts.stream().map(this::withinWhatSpringGets).distinct().toList();
  }

  private Verdict withinWhatSpringGets(Verdict verdict) {
    if (!getsOverrides) {
      return Verdict.needsRestart(
          verdict.reader(), "no override reaches it, so edit the app's file");
    } else if (isOutranked()) {
      return new Verdict(verdict.kind(), verdict.reader(), verdict.note(), false)
          .withNote(whatRanksAbove());
    } else if (winningSource == null && hasLaminasValue() && verdict.followsChanges()) {
      // It is of a file after an attach, or of a variable in a spelling that only Lamina knows.
      String note = "Spring does not have this value; an override reaches it now";
      return new Verdict(Verdict.Kind.NEEDS_RESTART, verdict.reader(), note, true);
    }
    return KeyVerdicts.withNoteIfRestartDropsOverride(verdict, node);
  }

  private boolean hasLaminasValue() {
    return node.value() != null && node.kind() != Layer.Kind.OVERRIDES;
  }

  /** The app may have put a source first, as Spring Cloud's bootstrap does. */
  private boolean isOutranked() {
    return !overrideWins && winningSource != null;
  }

  private String whatRanksAbove() {
    return winningSource + " ranks above the overrides";
  }
}
