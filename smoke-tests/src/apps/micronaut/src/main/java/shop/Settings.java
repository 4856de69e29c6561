package shop;

import io.micronaut.context.env.Environment;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.runtime.Micronaut;

@Controller
public class Settings {
  private final Environment environment;

  Settings(Environment environment) {
    this.environment = environment;
  }

  public static void main(String[] arguments) {
    // To deduce its environment, Micronaut would ask which cloud it runs in.
    Micronaut.build(arguments).deduceEnvironment(false).deduceCloudEnvironment(false).start();
  }

  @Get("/{name:.+}")
  String get(String name) {
    return environment.getRequiredProperty(name, String.class);
  }
}
