package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Defaults, limits, descriptions and former keys, in each command that tells of them. */
class CatalogueTest extends CommandsOnApp {
  private static final String SHOP =
      """
      enum Mode { FAST, SAFE }
      @Description("The pool of the database")
      record Pool(@Description("The most | connections") @Formerly("size") @Min(1) @Default("12") int maxSize,
          @Default("30s") Duration timeout) {}
      static class Mail { String host = "mx"; int port; String password = "MARK"; }
      sealed interface Store {}
      record Disk(@Default("/srv") String folder) implements Store {}
      record Cloud(String bucket) implements Store {}

      @Description("How often a payment\\nis tried") @Max(9) @Setting("retries") int retries = 3;
      @Setting("db:pool") static Pool pool;
      @Setting("db:spare") static Pool spare = new Pool(2, Duration.ofMinutes(1));
      @Setting("db:replica") static Optional<Pool> replica;
      @Setting("db:shards") static Map<String, Pool> shards = Map.of();
      @Setting("mail") static Mail mail = new Mail();
      @Setting("store") static Store store;
      @Setting(value = "mode", reload = false) static Mode mode = Mode.SAFE;
      @Setting("threads") static int threads = Runtime.getRuntime().availableProcessors();
      @Setting("tags") static List<@NotBlank String> tags = List.of("a", "b");
      @Setting("weights") static Map<String, Integer> weights = Map.of("eu", 2);
      @Secret @Setting("merchant") static String merchant = "MARK";
      """;

  CatalogueTest() {
    super(SHOP);
  }

  private List<String> rows(String... words) {
    return shell
        .run(words)
        .ok()
        .lines()
        .skip(1)
        .map(line -> line.replaceAll("  +", " | "))
        .toList();
  }

  @Test
  void showListsTheDefaultsInForceBesideWhatIsSet() throws IOException {
    shell.write(
        "appsettings.yaml",
        "db: {pool: {size: 5},\n  shards: {eu.maxSize: 7}}\nstore: {type: disk}");

    assertThat(rows("show", "--defaults", app))
        .containsExactly(
            "db:pool:size | 5 | appsettings.yaml:1",
            "db:pool:timeout | 30s | default of Shop#pool.timeout",
            "db:shards:eu.maxSize | 7 | appsettings.yaml:2",
            "db:shards:eu:timeout | 30s | default of Shop#shards[].timeout",
            "db:spare:maxSize | 2 | default of Shop#spare.maxSize",
            "db:spare:timeout | 1m | default of Shop#spare.timeout",
            "db:replica | (none) | default of Shop#replica",
            "store:type | disk | appsettings.yaml:3",
            "store:folder | /srv | default of Shop#store.folder",
            "retries | 3 | default of Shop#retries",
            "mail:host | mx | default of Shop#mail.host",
            "mail:port | 0 | default of Shop#mail.port",
            "mail:password | ****** | default of Shop#mail.password",
            "mode | SAFE | default of Shop#mode",
            "threads | (computed by the app) | default of Shop#threads",
            "tags | [\"a\", \"b\"] | default of Shop#tags",
            "weights:eu | 2 | default of Shop#weights",
            "merchant | ****** | default of Shop#merchant");
    assertThat(rows("show", app)).hasSize(3);
    assertThat(shell.run("show", "--defaults").failed(2)).contains("give --app");
  }

  @Test
  void oneKeyOfARecordReplacesTheInitializersDefaults() throws IOException {
    shell.write("appsettings.yaml", "db: {spare: {maxSize: 5}}");

    assertThat(shell.run("show", "db:spare", "--defaults", "--format=flat", app).ok())
        .contains("\"db:spare:maxSize\": \"5\"", "\"db:spare:timeout\": \"30s\"");
  }

  @Test
  void aDefaultThatAConstructorMayHaveChangedIsNotGuessed(@TempDir Path other) throws Exception {
    String busy =
        CompiledApp.flagFor(
            other,
            """
      static class Retry { int max = 3; void setMax(int given) { max = given; } }
      static class Http { Retry retry = new Retry(); Http() { retry.max = 7; } }
      static class Slow extends Retry { Slow() { setMax(9); } }
      static class Both { @Default("9") int size = 1; }
      @Setting("http") static Http http = new Http();
      @Setting("slow") static Slow slow = new Slow();
      @Setting("both") static Both both = new Both();
      @Secret @Default("${legacy}") @Setting("account") static String account;
      """);

    assertThat(shell.run("init", busy, "--output=-").ok())
        .contains("\"size\": 1")
        .doesNotContain("3", "9");
    assertThat(shell.run("explain", "both:size", busy).out())
        .contains("holds only while no key of both is set");
    shell.write("appsettings.yaml", "legacy: MARK");
    assertThat(rows("show", "--defaults", busy))
        .containsExactly(
            "legacy | ****** | appsettings.yaml:1",
            "http:retry:max | (computed by the app) | default of Shop#http.retry.max",
            "slow:max | (computed by the app) | default of Shop#slow.max",
            "both:size | 1 | default of Shop#both.size",
            "account | ****** | default of Shop#account");
  }

  @Test
  void explainGivesTheDefaultAndStillFails() {
    Shell.Result result = shell.run("explain", "retries", app);

    assertThat(result.status()).isOne();
    assertThat(result.out().lines())
        .containsExactly(
            "retries is not set",
            "default        3, in force for Shop#retries",
            "type           int, at most 9",
            "description    How often a payment is tried");
    JsonNode setting =
        shell.run("explain", "db:pool:size", "--json", app).json(1).at("/keys/0/settings/0");
    assertThat(setting.get("key").asText()).isEqualTo("db:pool:maxSize");
    assertThat(setting.get("default").asText()).isEqualTo("12");
    assertThat(shell.run("explain", "db:replica:timeout", app).out())
        .contains("30s for Shop#replica");
  }

  @Test
  void docsHasARowForEachKey(@TempDir Path resources) throws IOException {
    Files.writeString(resources.resolve("appsettings.yaml"), "mail.host: relay\nmerchant: MARK");

    assertThat(shell.run("docs", app, "--app=" + resources).ok())
        .doesNotContain("MARK")
        .contains(
            "| `retries` | int, at most 9 | `3` | How often a payment is tried. |",
            "| `mode` | Mode, one of FAST \\| SAFE | `SAFE` | A change needs a restart. |",
            "| `tags` | list of String, each not blank | `[\"a\", \"b\"]` |",
            "| `merchant` | String | `******` | Secret. |",
            "## db\n",
            "| `db:pool` | Pool |  | The pool of the database. |",
            "| `db:pool:maxSize` | int, at least 1 | `12` | The most \\| connections. Formerly `db:pool:size`. |",
            "| `db:shards:*:timeout` | Duration | `30s` |",
            "| `mail:host` | String | `relay` |",
            "| `store:bucket` | String, if store:type is Cloud | (required) |");
  }

  @Test
  void initWritesDescriptionsAsCommentsThatLoad() throws IOException {
    shell.run("init", app, "--dir=" + shell.folder).ok();

    assertThat(Files.readString(shell.folder.resolve("appsettings.json")))
        .contains(
            "  // How often a payment\n  // is tried\n  \"retries\": 3",
            "    // The pool of the database\n    \"pool\": {\n      // The most | connections\n");
    shell.run("check", app, "--strict", "--given=store").ok();
  }

  @Test
  void initWritesTheListThatAnInitializerGivesAndNotTheDefault(@TempDir Path other)
      throws Exception {
    String flag =
        CompiledApp.flagFor(
            other,
            """
            record Mail(@Default("mx") List<String> hosts) {}
            @Setting("mail") static Mail mail = new Mail(List.of("a", "b"));
            """);

    assertThat(shell.run("init", flag, "--output=-").ok())
        .isEqualToIgnoringWhitespace("{\"mail\": {\"hosts\": [\"a\", \"b\"]}}");
  }

  @Test
  void initLeavesAnInitializersObjectWholeIfAPartOfItIsComputed(@TempDir Path other)
      throws Exception {
    String flag =
        CompiledApp.flagFor(
            other,
            """
            record Mail(@Default("mx") String host, int port) {}
            record Plain(String host, int port) {}
            static class Bean { @Default("mx") String host = System.getProperty("h"); int port = 4; }
            @Setting("mail") static Mail mail = new Mail(System.getProperty("h"), 25);
            @Setting("plain") static Plain plain = new Plain(System.getProperty("h"), 25);
            @Setting("bean") static Bean bean = new Bean();
            """);

    assertThat(shell.run("init", flag, "--output=-").ok())
        .isEqualToIgnoringWhitespace("{\"mail\": null, \"plain\": null, \"bean\": null}");
  }

  @Test
  void initDoesNotHideWhatTheJarSetsUnderAFormerKey(@TempDir Path resources) throws IOException {
    Files.writeString(resources.resolve("appsettings.yaml"), "db.pool.size: 5");
    String withFile = "--app=" + resources;
    shell.run("init", app, withFile, "--dir=" + shell.folder).ok();

    assertThat(rows("show", "db:pool", app, withFile)).noneMatch(row -> row.contains("maxSize"));
  }

  @Test
  void theSchemaHasDescriptionsAndFormerKeys() {
    JsonNode pool =
        shell.run("schema", "--json", app).json(0).at("/schema/properties/db/properties/pool");

    assertThat(pool.get("description").asText()).isEqualTo("The pool of the database");
    assertThat(pool.at("/properties/maxSize/description").asText())
        .isEqualTo("The most | connections");
    assertThat(pool.at("/properties/size/description").asText()).endsWith("write db:pool:maxSize");
  }
}
