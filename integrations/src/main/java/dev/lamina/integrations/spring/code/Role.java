package dev.lamina.integrations.spring.code;

import java.util.regex.Pattern;

/** When a method runs, going by the method alone and not by its callers. */
enum Role {
  START_UP,
  /** Annotated for a framework to call while the app runs. */
  ENTRY,
  /** Running code for another reason, such as overriding a library's method. */
  RUNNING,
  /** Runs when its callers do. */
  PLAIN,
  /** Never runs, runs only at the end, or does nothing with a value but show or compare it. */
  NO_EVIDENCE;

  private static final String SPRING = "org/springframework/(.*/)?";
  private static final Pattern START_ANNOTATION =
      Pattern.compile(
          "(javax|jakarta)/(annotation/(PostConstruct|Resource)|inject/Inject)|"
              + SPRING
              + "(Autowired|Value)");

  /** Such a method keeps its first result, as start-up code does. */
  private static final Pattern CACHED =
      Pattern.compile(SPRING + "Cacheable|javax/cache/annotation/CacheResult");

  private static final Pattern END_ANNOTATION =
      Pattern.compile("(javax|jakarta)/annotation/PreDestroy");
  private static final Pattern ENTRY_ANNOTATION =
      Pattern.compile(
          ".*(Mapping|Listeners?|Handler|/Scheduled|/Schedules|/ManagedOperation|/ModelAttribute)"
              + "|(javax|jakarta)/ws/rs/[A-Z]+|"
              + SPRING
              + "(Read|Write|Delete)Operation"
              + "|org/aspectj/lang/annotation/(Around|Before|After.*)");
  private static final Pattern EVENT_LISTENER = Pattern.compile(SPRING + "EventListener");

  /** A listener for all events is among these, since it often waits for just one of the start. */
  private static final Pattern START_EVENT =
      Pattern.compile(
          "org/springframework/[\\w/]*/(Context(Refreshed|Started)|\\w*WebServerInitialized|(Spring)?Application"
              + "(Starting|EnvironmentPrepared|Context|ContextInitialized|Prepared|Started|Ready)?)Event\\b");

  private static final Pattern END_EVENT =
      Pattern.compile(
          "org/springframework/[\\w/]*/(Context(Closed|Stopped)|ApplicationFailed)Event\\b");

  private static final Pattern START_CALLBACK =
      Pattern.compile(
          ".*(Configurer|Customi[sz]er)#.*|"
              + SPRING
              + "(\\w*(ConfigurerAdapter|ConfigurationSupport|Initializer|Aware|PostProcessor|Registrar|FactoryBean)"
              + "|InitializingBean|SmartInitializingSingleton|ApplicationRunner|CommandLineRunner|Condition|Ordered|Phased)#.*"
              + "|"
              + SPRING
              + "(\\w*Lifecycle#(start|isAutoStartup|getPhase)|\\w+#init(FilterBean|ServletBean|ApplicationContext))"
              + "|(javax|jakarta)/servlet/.*#(init|contextInitialized|onStartup)");
  private static final Pattern END_CALLBACK =
      Pattern.compile(
          SPRING
              + "(\\w*Lifecycle#(stop|isRunning)|DisposableBean#destroy)|(javax|jakarta)/servlet/.*#contextDestroyed");

  /** Returns the role that a method's annotations give it. */
  static Role byAnnotations(MethodCode method) {
    if (method.hasAnnotation(EVENT_LISTENER)) {
      Role role = ofListener(method.member.descriptor() + method.annotations);
      return role == PLAIN ? ENTRY : role;
    } else if (method.hasAnnotation(CACHED)) {
      return START_UP;
    } else if (method.hasAnnotation(ENTRY_ANNOTATION)) {
      return ENTRY;
    } else if (method.hasAnnotation(START_ANNOTATION)) {
      return START_UP;
    }
    return method.hasAnnotation(END_ANNOTATION) ? NO_EVIDENCE : PLAIN;
  }

  /** Returns the role of what implements a method: plain unless it is of the start or the end. */
  static Role ofCallback(Member callback) {
    if (callback.name().equals("onApplicationEvent")) {
      return ofListener(callback.descriptor());
    }
    String name = callback.type() + "#" + callback.name();
    if (START_CALLBACK.matcher(name).matches()) {
      return START_UP;
    }
    return END_CALLBACK.matcher(name).matches() ? NO_EVIDENCE : PLAIN;
  }

  private static Role ofListener(String eventTypes) {
    if (START_EVENT.matcher(eventTypes).find()) {
      return START_UP;
    }
    return END_EVENT.matcher(eventTypes).find() ? NO_EVIDENCE : PLAIN;
  }
}
