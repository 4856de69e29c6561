package shop;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.config.ConfigProvider;

@Path("/")
public class Settings {
  @GET
  @Path("{name}")
  public String get(String name) {
    return ConfigProvider.getConfig().getValue(name, String.class);
  }
}
