package dev.lamina.integrations.log4j;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import dev.lamina.integrations.adapter.Integration;
import java.util.List;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** The hooks in Log4j 2 and 3. {@link Log4jAdapter} says what they do. */
public final class Log4jIntegration implements Integration {
  private static final String LOGGER = "org/apache/logging/log4j/core/Logger";
  private static final String STATE = LOGGER + "$PrivateConfig";
  private static final String CONFIGURATION =
      "org/apache/logging/log4j/core/config/AbstractConfiguration";
  private static final String BOOTS_SYSTEM =
      "org/springframework/boot/logging/log4j2/Log4J2LoggingSystem";

  public static final String REGISTRATION =
      "dev.lamina.integrations.log4j.Log4jIntegration "
          + LOGGER
          + " "
          + STATE
          + " "
          + CONFIGURATION
          + " "
          + BOOTS_SYSTEM;

  static final String MADE_STATE = "madeState";
  static final String STORED_STATE = "storedState";
  static final String WAS_GIVEN_LEVEL = "wasGivenLevel";
  static final String NEEDS_CONFIG = "needsConfig";
  static final String BOOT_SHOWS_CONFIG = "bootShowsConfig";

  /**
   * Makes the answer the level of a new state. The fields are final, so only the constructor may
   * write them.
   */
  private static final class StoreLevel implements Hook.AnswerCode {
    private static final String LEVEL = "org/apache/logging/log4j/Level";

    /** The number comes first, so that a null or a wrong type fails before a field is written. */
    @Override
    public void emit(MethodVisitor out) {
      out.visitTypeInsn(Opcodes.CHECKCAST, LEVEL);
      out.visitInsn(Opcodes.DUP);
      out.visitMethodInsn(Opcodes.INVOKEVIRTUAL, LEVEL, "intLevel", "()I", false);
      storeInThis(out, "intLevel", "I");
      storeInThis(out, "loggerConfigLevel", "L" + LEVEL + ";");
    }

    private static void storeInThis(MethodVisitor out, String field, String descriptor) {
      out.visitVarInsn(Opcodes.ALOAD, 0);
      out.visitInsn(Opcodes.SWAP);
      out.visitFieldInsn(Opcodes.PUTFIELD, STATE, field, descriptor);
    }
  }

  @Override
  public List<Hook> hooks() {
    String convert =
        "convertLoggerConfig(Ljava/lang/String;Lorg/apache/logging/log4j/core/config/LoggerConfig;)";
    return List.of(
        new Hook(MADE_STATE, STATE, "<init>(", When.EXIT, new StoreLevel()),
        new Hook(STORED_STATE, LOGGER, "<init>(", When.EXIT),
        new Hook(STORED_STATE, LOGGER, "updateConfiguration(", When.EXIT),
        new Hook(WAS_GIVEN_LEVEL, LOGGER, "setLevel(", When.EXIT),
        new Hook(NEEDS_CONFIG, CONFIGURATION, "addLoggerAppender(", When.ENTRY),
        new Hook(NEEDS_CONFIG, CONFIGURATION, "addLoggerFilter(", When.ENTRY),
        new Hook(NEEDS_CONFIG, CONFIGURATION, "setLoggerAdditive(", When.ENTRY),
        new Hook(BOOT_SHOWS_CONFIG, BOOTS_SYSTEM, convert, When.FILTER));
  }

  @Override
  public String adapterName() {
    return "Log4jAdapter";
  }

  /**
   * Spring Boot may be in a web app, and Log4j in its server. Boot may also have loaded its class
   * for Log4j and found no Log4j, and then there is nothing to adapt.
   */
  @Override
  public @Nullable ClassLoader loaderOf(Class<?> registered) throws ClassNotFoundException {
    return Class.forName(LOGGER.replace('/', '.'), false, registered.getClassLoader())
        .getClassLoader();
  }

  @Override
  public void report(String failure, AgentServices agent) {
    agent.reportWhileLevelsAreSet(failure);
  }
}
