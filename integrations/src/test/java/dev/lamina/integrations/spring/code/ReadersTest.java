package dev.lamina.integrations.spring.code;

import static dev.lamina.integrations.spring.code.App.uses;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;
import javax.annotation.PostConstruct;
import javax.annotation.PreDestroy;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.BeanNameAware;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.ApplicationListener;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Profile;
import org.springframework.context.annotation.Scope;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.stereotype.Component;

@SuppressWarnings({"UnusedMethod", "UnusedVariable", "StaticAssignmentInConstructor"})
class ReadersTest {
  static int sink;

  interface Limited {
    int getLimit();
  }

  static class Base<T> {
    T getBoxed() {
      return null;
    }
  }

  static class Store extends Base<Integer> implements Limited {
    int limit;
    int shown;
    int boxed;
    int referenced;
    int cached;
    String cache;

    @Override
    public int getLimit() {
      return limit;
    }

    boolean isLimited() {
      return getLimit() > 0;
    }

    @Override
    Integer getBoxed() {
      return boxed;
    }

    int referenced() {
      return referenced;
    }

    int getShown() {
      return shown;
    }

    int component1() {
      return shown;
    }

    void setShown(int value) {
      shown = Math.max(shown, value);
      check();
    }

    private void check() {
      sink = shown;
    }

    private void forgotten() {
      sink = shown;
    }

    Store copy() {
      sink = shown;
      return this;
    }

    @Override
    public String toString() {
      return "" + shown;
    }

    @PreDestroy
    void end() {
      sink = shown;
    }

    void close() {
      sink = shown;
    }

    String getCache() {
      if (cache == null) {
        cache = "" + cached;
      }
      return cache;
    }
  }

  static class Mailer {
    final Store store;

    Mailer(Store store) {
      this.store = store;
      sink = store.getLimit();
    }

    void byInterface(Limited limited) {
      sink = limited.getLimit();
    }

    void byOtherAccessor() {
      sink = store.isLimited() ? 1 : 0;
    }

    void byBridge(Base<?> base) {
      sink = base.getBoxed().hashCode();
    }

    IntSupplier byReference() {
      return store::referenced;
    }

    void byCache() {
      sink = store.getCache().length();
    }

    @Scheduled(fixedRate = 1)
    int getReport() {
      return store.limit;
    }
  }

  @Test
  void theCallersOfAnAccessorAreTheReaders() {
    var app = new App(Store.class, Mailer.class);
    assertThat(app.usesOf(Store.class, "limit"))
        .isEqualTo(
            uses("Mailer#byInterface Mailer#byOtherAccessor Mailer#getReport", "Mailer#<init>"));
    assertThat(app.usesOf(Store.class, "boxed")).isEqualTo(uses("Mailer#byBridge", ""));
    assertThat(app.usesOf(Store.class, "referenced")).isEqualTo(uses("Mailer#byReference", ""));
  }

  @Test
  void settersToStringDeadCodeAndTheEndAreNoEvidence() {
    assertThat(new App(Store.class).usesOf(Store.class, "shown")).isEqualTo(uses("", ""));
  }

  @Test
  void aGetterThatKeepsItsResultReadsOnlyOnce() {
    assertThat(new App(Store.class, Mailer.class).usesOf(Store.class, "cached"))
        .isEqualTo(uses("", "Store#getCache"));
  }

  static class Memo {
    int filled;
    int returnedEarly;
    int flagged;
    int pause;
    int referenced;
    int mapped;
    int cached;
    final AtomicReference<String> lazy = new AtomicReference<>();
    final Map<String, String> memo = new HashMap<>();
    String text;
    String other;
    boolean isReady;
    Long last;

    public String fill() {
      if (text == null) {
        text = compute();
      }
      return text;
    }

    private String compute() {
      return "" + filled;
    }

    public String returnEarly() {
      if (other != null) {
        return other;
      }
      other = "" + returnedEarly;
      return other;
    }

    public void prepare() {
      if (!isReady) {
        sink = flagged;
        isReady = true;
      }
    }

    public String lazily() {
      if (lazy.get() == null) {
        lazy.set("" + referenced);
      }
      return lazy.get();
    }

    public String map(String key) {
      return memo.computeIfAbsent(key, any -> any + mapped);
    }

    @Cacheable("texts")
    public String cache() {
      return "" + cached;
    }

    public void throttle(long now) {
      if (last != null && now - last < pause) {
        return;
      }
      last = now;
    }
  }

  @Test
  void whatFillsAFieldOnTheFirstCallReadsOnlyOnce() {
    App app = new App(Memo.class);

    assertThat(app.usesOf(Memo.class, "filled")).isEqualTo(uses("", "Memo#compute"));
    assertThat(app.usesOf(Memo.class, "returnedEarly")).isEqualTo(uses("", "Memo#returnEarly"));
    assertThat(app.usesOf(Memo.class, "flagged")).isEqualTo(uses("", "Memo#prepare"));
    assertThat(app.usesOf(Memo.class, "referenced")).isEqualTo(uses("", "Memo#lazily"));
    assertThat(app.usesOf(Memo.class, "mapped")).isEqualTo(uses("", "Memo#map"));
    assertThat(app.usesOf(Memo.class, "cached")).isEqualTo(uses("", "Memo#cache"));
    assertThat(app.usesOf(Memo.class, "pause")).isEqualTo(uses("Memo#throttle", ""));
  }

  static class Starter
      implements InitializingBean,
          BeanNameAware,
          CommandLineRunner,
          SchedulingConfigurer,
          ApplicationListener<ContextRefreshedEvent> {
    int size;

    @PostConstruct
    void prepare() {
      sink = size;
    }

    @Override
    public void afterPropertiesSet() {
      sink = size;
    }

    @Override
    public void setBeanName(String name) {
      sink = size;
    }

    @Override
    public void run(String... arguments) {
      sink = size;
    }

    @Override
    public void configureTasks(ScheduledTaskRegistrar tasks) {
      sink = size;
    }

    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
      sink = size;
    }

    @EventListener(ApplicationReadyEvent.class)
    void ready() {
      sink = size;
    }

    @EventListener
    void refreshed(ContextRefreshedEvent event) {
      sink = size;
    }

    @Autowired
    void inject(Store store) {
      sink = size;
    }

    void open() {
      sink = size;
    }

    public static void main(String[] arguments) {
      sink = new Starter().size;
    }
  }

  static class StarterConfig {
    @Bean(initMethod = "open")
    Starter starter() {
      return new Starter();
    }
  }

  @Test
  void whatSpringCallsOnceIsStartUpCode() {
    Uses uses = new App(Store.class, StarterConfig.class).usesOf(Starter.class, "size");
    assertThat(uses.running()).isEmpty();
    assertThat(uses.startUp())
        .map(name -> name.replace("Starter#", ""))
        .containsExactlyInAnyOrder(
            "prepare",
            "afterPropertiesSet",
            "setBeanName",
            "run",
            "configureTasks",
            "onApplicationEvent",
            "ready",
            "refreshed",
            "inject",
            "open",
            "main");
  }

  interface Task {
    void work(Worker worker);
  }

  static class Warming implements Task {
    @Override
    public void work(Worker worker) {
      sink = worker.early;
    }
  }

  static class Worker implements Runnable, ApplicationListener<PayloadApplicationEvent<String>> {
    int early;
    int late;
    int both;

    @PostConstruct
    void prepare() {
      even(2);
      Task task = new Warming();
      task.work(this);
      List.of(1).forEach(each -> sink = early);
      relay();
    }

    void even(int n) {
      if (n > 0) {
        odd(n - 1);
      }
    }

    void odd(int n) {
      sink = early;
      even(n - 1);
    }

    void relay() {
      refresh();
    }

    private void refresh() {
      sink = both;
    }

    @Scheduled(fixedRate = 1)
    private void tick() {
      refresh();
    }

    @Override
    public void run() {
      sink = late;
    }

    @Override
    public void onApplicationEvent(PayloadApplicationEvent<String> event) {
      sink = late;
    }

    @EventListener
    void ordered(Integer order) {
      List.of(1).forEach(each -> sink = late);
    }

    void uncalled(int n) {
      sink = late;
      if (n > 0) {
        uncalled(n - 1);
      }
    }
  }

  @Test
  void whatOnlyStartUpCodeReachesIsStartUpCode() {
    assertThat(new App(Worker.class).usesOf(Worker.class, "early"))
        .isEqualTo(uses("", "Warming#work Worker#odd Worker#prepare"));
  }

  @Test
  void entriesOverridesAndUncalledMethodsAreRunningCode() {
    assertThat(new App(Worker.class).usesOf(Worker.class, "late"))
        .isEqualTo(uses("Worker#run Worker#onApplicationEvent Worker#ordered Worker#uncalled", ""));
  }

  @Test
  void startUpCodeThatCallsRunningCodeMayHaveKeptTheValue() {
    assertThat(new App(Worker.class).usesOf(Worker.class, "both"))
        .isEqualTo(uses("Worker#refresh", "Worker#prepare"));
  }

  static class Limits {
    int returned;
    int scoped;
    int off;

    int getReturned() {
      return returned;
    }
  }

  static class Session {
    Session(Limits limits) {
      sink = limits.scoped;
    }
  }

  @Scope("prototype")
  static class Visit {
    Visit(Limits limits) {
      sink = limits.scoped;
    }
  }

  @Component
  @Profile("off")
  static class Absent {
    Absent(Limits limits) {
      sink = limits.off;
    }

    void serve(Limits limits) {
      sink = limits.off;
    }
  }

  static class Optionally {
    void serve(Limits limits) {
      sink = limits.off;
    }
  }

  @Configuration
  static class Makers {
    @Bean
    IntSupplier supplier(Limits limits) {
      return () -> limits.returned;
    }

    @Bean
    IntSupplier reference(Limits limits) {
      sink = limits.getReturned();
      return limits::getReturned;
    }

    @Bean
    CommandLineRunner runner(Limits limits) {
      return arguments -> sink = limits.returned;
    }

    @Bean
    ApplicationListener<ContextRefreshedEvent> listener(Limits limits) {
      return event -> sink = limits.returned;
    }

    @Bean
    String getText(Limits limits) {
      return Optional.of(1).map(each -> "" + limits.returned).orElseThrow();
    }

    @Bean
    @Scope("prototype")
    Long fresh(Limits limits) {
      return (long) limits.scoped;
    }

    @Bean
    Session session(Limits limits) {
      return new Session(limits);
    }

    @Bean
    @Profile("off")
    Optionally optionally(Limits limits) {
      sink = limits.off;
      return new Optionally();
    }
  }

  @Test
  void aLambdaThatABeanMethodReturnsRunsLaterUnlessItIsOfTheStart() {
    assertThat(new App(Limits.class, Makers.class).usesOf(Limits.class, "returned"))
        .isEqualTo(
            uses(
                "Makers#supplier Makers#reference",
                "Makers#reference Makers#runner Makers#listener Makers#getText"));
  }

  @Test
  void whatMakesABeanThatIsNoSingletonIsRunningCode() {
    assertThat(new App(Limits.class, Makers.class, Visit.class).usesOf(Limits.class, "scoped"))
        .isEqualTo(uses("Makers#fresh Visit#<init>", "Session#<init>"));
  }

  @Test
  void codeWhoseConditionWasFalseReadsNothing() {
    assertThat(new App(Limits.class, Makers.class, Absent.class).usesOf(Limits.class, "off"))
        .isEqualTo(uses("", ""));
  }

  static class Retry {
    int max;
    int pause;

    int getMax() {
      return max;
    }

    void sleep() {
      sink = pause;
    }
  }

  static class Channel {
    final Retry retry = new Retry();

    Retry getRetry() {
      return retry;
    }
  }

  static class Channels {
    final Channel mail = new Channel();
    final Channel sms = new Channel();

    Channel getMail() {
      return mail;
    }

    Channel getSms() {
      return sms;
    }
  }

  static class Sender {
    final Channels channels;

    Sender(Channels channels) {
      this.channels = channels;
      sink = channels.getSms().getRetry().getMax();
    }

    void mail(boolean urgent) {
      Retry retry = channels.getMail().getRetry();
      sink = urgent ? 0 : retry.getMax();
      retry.sleep();
    }
  }

  @Test
  void aReadOfAnotherObjectOfTheClassDoesNotCount() {
    var app = new App(Channels.class, Sender.class);
    Channels all = app.context.getBean(Channels.class);
    String bean = app.nameOf(Channels.class);
    assertThat(app.usesOf(bean, "max", all, all.mail, all.mail.retry))
        .isEqualTo(uses("Sender#mail", ""));
    assertThat(app.usesOf(bean, "max", all, all.sms, all.sms.retry))
        .isEqualTo(uses("", "Sender#<init>"));
    assertThat(app.usesOf(bean, "pause", all, all.mail, all.mail.retry))
        .isEqualTo(uses("Retry#sleep", ""));
    assertThat(app.usesOf(bean, "pause", all, all.sms, all.sms.retry)).isEqualTo(uses("", ""));
  }

  static class Pool {
    int size;

    int getSize() {
      return size;
    }
  }

  static class Borrower {
    Pool pool;

    void borrow() {
      sink = pool.getSize();
    }
  }

  static class Pools {
    final Pool target = new Pool();

    @Bean
    Pool first() {
      var proxy = new ProxyFactory(target);
      proxy.setProxyTargetClass(true);
      return (Pool) proxy.getProxy();
    }

    @Bean
    Pool second() {
      return new Pool();
    }

    @Bean
    @Lazy
    Borrower borrower(@org.springframework.beans.factory.annotation.Qualifier("first") Pool pool) {
      var made = new Borrower();
      made.pool = pool;
      return made;
    }
  }

  @Test
  void twoBeansOfOneClassAreToldApartOnceTheirHolderIsMade() {
    var app = new App(Pools.class);
    Object second = app.context.getBean("second");
    assertThat(app.usesOf("second", "size", second)).isEqualTo(uses("Borrower#borrow", ""));
    assertThat(app.context.getBeanFactory().containsSingleton("borrower")).isFalse();
    app.context.getBean("borrower");
    assertThat(app.usesOf("second", "size", second)).isEqualTo(uses("", ""));
    assertThat(app.usesOf("first", "size", app.context.getBean(Pools.class).target))
        .isEqualTo(uses("Borrower#borrow", ""));
  }

  static class Global {
    static int level;
    static boolean isSet;

    static {
      if (sink != Integer.MIN_VALUE) {
        throw new AssertionError("initialized");
      }
    }

    static void log() {
      sink = level;
    }

    static void check() {
      sink = isSet ? 1 : 0;
    }
  }

  static class Client {
    int timeout;

    void setTimeout(int timeout) {
      this.timeout = timeout;
    }

    void call() {
      sink = timeout;
    }
  }

  static class Facade {
    final Client client = new Client();
    final Map<String, Integer> quotas = new HashMap<>();

    void setLevel(int level) {
      Global.level = level;
      Global.isSet = true;
      client.setTimeout(level * 1000);
    }
  }

  static class Limiter {
    final Map<String, Integer> held;
    final Map<String, Integer> other = new HashMap<>();

    Limiter(Facade facade) {
      held = facade.quotas;
    }

    void admit() {
      sink = held.size();
    }

    void count() {
      sink = other.size();
    }
  }

  @Test
  void whatASetterWritesElsewhereCounts() {
    var app = new App(Facade.class);
    var subject =
        new Subject(
            app.nameOf(Facade.class),
            List.of(app.context.getBean(Facade.class)),
            List.of(),
            App.method(Facade.class, "setLevel"),
            null);
    assertThat(app.usesOf(subject)).isEqualTo(uses("Client#call Global#log", ""));
  }

  @Test
  void aFieldThatHoldsTheVeryMapCounts() {
    var app = new App(Facade.class, Limiter.class);
    Facade facade = app.context.getBean(Facade.class);
    var subject =
        new Subject(
            app.nameOf(Facade.class),
            List.of(facade),
            List.of(App.field(Facade.class, "quotas")),
            null,
            Definitions.valueOf(App.field(Facade.class, "quotas"), facade));
    assertThat(app.usesOf(subject)).isEqualTo(uses("Limiter#admit", "Limiter#<init>"));
  }

  static class Page {
    int direct;
    int bySetter;
    int byOther;
    int injected = 1;
    int late;

    Page() {
      reset();
    }

    private void reset() {
      injected = 2;
    }

    @PostConstruct
    void adjust() {
      direct++;
      setBySetter(3);
    }

    void setBySetter(int value) {
      bySetter = value;
    }

    void setByOther(int value) {
      byOther = value;
    }

    @Value("4")
    void setInjected(int value) {
      store(value);
    }

    private void store(int value) {
      injected = value * 2;
    }

    void grow() {
      late++;
    }
  }

  static class Pages {
    @Bean
    Page page() {
      var page = new Page();
      page.injected = 5;
      page.setByOther(1);
      return page;
    }

    @Bean
    String tuner(Page page) {
      page.setByOther(2);
      return "";
    }
  }

  @Test
  void startUpWritersAreThoseThatRunAfterInjection() {
    var app = new App(Pages.class);
    assertThat(app.writersOf(Page.class, "direct")).containsExactly("Page#adjust");
    assertThat(app.writersOf(Page.class, "bySetter")).containsExactly("Page#adjust");
    assertThat(app.writersOf(Page.class, "byOther")).containsExactly("Pages#tuner");
    assertThat(app.writersOf(Page.class, "injected")).isEmpty();
    assertThat(app.writersOf(Page.class, "late")).isEmpty();
  }
}
