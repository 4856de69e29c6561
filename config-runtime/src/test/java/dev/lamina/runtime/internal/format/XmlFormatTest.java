package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.tree.TreeRules;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class XmlFormatTest {
  private static Parsed xml(String text) {
    return Parsed.of("xml", text);
  }

  @Test
  void elementsAndAttributesAreKeysBelowTheRoot() {
    assertThat(xml("<r a='1'><b c=''><d.e>2</d.e></b></r>").tree())
        .containsExactly("a=1", "b:c=", "b:d.e=2");
  }

  @Test
  void anEmptyElementIsEmptyTextUnlessItClosesItself() {
    assertThat(xml("<r><a></a><b/><c> </c><d x='/>'></d></r>").tree())
        .containsExactly("a=", "c=", "d=", "d:x=/>");
  }

  @Test
  void textIsTrimmedOutsideCdata() {
    assertThat(
            xml("<r><a> x<!-- <c> --> &gt; </a><b>\n <![CDATA[ <y> ]]>\n</b><c xml:space='preserve'> z </c></r>")
                .tree())
        .containsExactly("a=x >", "b= <y> ", "c= z ");
  }

  @Test
  void aNameAttributeAddsASegment() {
    assertThat(xml("<r Name='s'><q name='a'>1</q><q Name='b' x='2'/><j Name=''/></r>").tree())
        .containsExactly(
            "s:Name=s", "s:q:a=1", "s:q:a:name=a", "s:q:b:Name=b", "s:q:b:x=2", "s:j:Name=");
  }

  @Test
  void strayTextInTheRootIsReportedOnItsOwnLine() {
    assertThat(xml("<c>\n<a>1</a>\n<b>2</b>>\n\n</c>\n").faults().toString())
        .contains(":3: there is text");
    assertThat(xml("<c>\n<a><b>2</b>></a></c>").faults().toString())
        .contains(":2: warning: this element has text");
  }

  @Test
  void repeatedElementsAreAList() {
    assertThat(xml("<r><t>a</t><o><t>x</t></o><t/><T>c</T></r>").tree())
        .containsExactly("t[]", "t:0=a", "t:2=c", "o:t=x");
  }

  @Test
  void elementsThatRepeatANameAreAListBelowIt() {
    assertThat(xml("<r><h Name='s'>a</h><h Name='S'>b</h></r>").tree())
        .containsExactly("h:s[]", "h:s:0=a", "h:s:0:Name=s", "h:s:1=b", "h:s:1:Name=S");
  }

  @Test
  void namespacesAreIgnoredAndNilRemoves() {
    assertThat(
            xml("<r xmlns='u' xmlns:p='v' xsi:schemaLocation='w'><p:a p:b='1'/><c xsi:nil='true'/></r>")
                .tree())
        .containsExactly("a:b=1", "-c");
  }

  @Test
  void attributesKnowTheirOwnLines() {
    assertThat(
            xml("\n<?xml version='1.0'?>\r\n<r>\r<a b='1'\n p:c='\n>'\n d = '3'>\nx</a></r>")
                .lines())
        .containsExactly("a@4", "a:b@4", "a:c@5", "a:d@7");
  }

  @Test
  void manyEscapesAndAttributesAreFineOnEveryJdk() {
    var attributes = new StringBuilder();
    for (int i = 0; i < 300; i++) {
      attributes.append(" a").append(i).append("=''");
    }
    assertThat(xml("<r" + attributes + "><b>" + "&amp;".repeat(110_000) + "</b></r>").tree())
        .hasSize(301);
  }

  @Test
  void appSettingsAreTopLevelKeys() {
    assertThat(
            xml("<configuration><appSettings><add key='Site:Title' value='x'/><add key='b'></add></appSettings><connectionStrings><add name='Main' connectionString='h' providerName='p'/></connectionStrings><startup v='4'/></configuration>")
                .tree())
        .containsExactly("Site:Title=x", "b=", "ConnectionStrings:Main=h", "startup:v=4");
  }

  @Test
  void removeUndoesAnAddAndAnAddUndoesRemove() {
    assertThat(
            xml("<appSettings><add key='a' value='1'/><remove key='A'/><remove key='b'/><add key='b' value='2'/></appSettings>")
                .tree())
        .containsExactly("-A", "b=2");
  }

  @Test
  void clearReachesLowerLayersOnlyForConnectionStrings() {
    assertThat(
            xml("<c><appSettings><add key='a' value='1'/><clear/></appSettings><connectionStrings><add name='x' connectionString='1'/><clear/><add name='y' connectionString='2'/></connectionStrings></c>")
                .tree())
        .containsExactly("-ConnectionStrings", "ConnectionStrings:y=2");
  }

  @Test
  void aConnectionStringAddedAfterClearReplacesAllLowerOnes() {
    var lower = Parsed.of("ini", "[ConnectionStrings]\nx=1\ny=1");
    var upper =
        xml("<connectionStrings><clear/><add name='y' connectionString='2'/></connectionStrings>");
    var snapshot =
        new Snapshot(
            List.of(lower.layers().get(0), upper.layers().get(0)), new TreeRules(new SecretKeys()));
    assertThat(snapshot.text("ConnectionStrings:x")).isNull();
    assertThat(snapshot.text("ConnectionStrings:y")).isEqualTo("2");
  }

  @Test
  void configBuildersAreNoKeyAndWarn() {
    var parsed =
        xml(
            "<c>\n<appSettings configBuilders='Env'><add key='a' value='1'/></appSettings>\n"
                + "<connectionStrings configBuilders='Env'/></c>");
    assertThat(parsed.tree()).containsExactly("a=1");
    assertThat(parsed.warnings()).contains("a:2: ", "a:3: ", "not run");
  }

  @Test
  void aSectionKeptInAnotherFileWarns() {
    var parsed = xml("<c>\n<appSettings configSource='more.config'></appSettings></c>");
    assertThat(parsed.tree()).isEmpty();
    assertThat(parsed.warnings()).startsWith("a:2: ").contains("not read");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<!DOCTYPE r [<!ENTITY e 'x'>]><r><a>&e;</a></r>|DTD",
        "<!DOCTYPE r [|DTD",
        "<r><!DOCTYPE r></r>|well-formed",
        "<r>x</r>|directly in the root",
        "<r a='1'><a>2</a></r>|twice",
        "<appSettings><add key='a'/><add key='A'/></appSettings>|twice",
        "<appSettings><add value='1'/></appSettings>|no key",
        "<appSettings><add key='a' valeu='1'/></appSettings>|no value",
        "<appSettings><add key='a'>1</add></appSettings>|attribute",
        "<connectionStrings configProtectionProvider='x'/>|encrypted",
        "<?xml version='1.1'?><r/>|declaration"
      })
  void mistakesNameTheirLineAndCause(String text, String cause) {
    assertThat(xml("\n" + text).errors()).startsWith("a:2: ").contains(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<a>x&y</a></r>",
        "<a>&e;</a></r>",
        "<a></b></r>",
        "<a>",
        "</r><r/>",
        "<a b=1/></r>"
      })
  void malformedXmlNamesItsLine(String rest) {
    assertThat(xml("<r>\n" + rest).errors()).startsWith("a:2: ");
  }
}
