<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.lamina</groupId>
    <artifactId>lamina-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>lamina-agent</artifactId>
  <name>Lamina agent</name>
  <description>The Java agent and command line, in one jar that needs nothing else.</description>

  <properties>
    <lamina.module>dev.lamina</lamina.module>
  </properties>

  <!-- All are in the jar, so they are optional: nobody who depends on it gets them again. The SBOM
       lists these and what they depend on, so SLF4J, which the agent does not use, is excluded. -->
  <dependencies>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-config-runtime</artifactId>
      <optional>true</optional>
      <exclusions>
        <exclusion>
          <groupId>org.slf4j</groupId>
          <artifactId>slf4j-api</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-jmx</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-cli</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-console</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-integrations</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>lamina</finalName>
    <plugins>
      <plugin>
        <groupId>org.cyclonedx</groupId>
        <artifactId>cyclonedx-maven-plugin</artifactId>
        <version>2.9.3</version>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>makeBom</goal>
            </goals>
            <configuration>
              <includeProvidedScope>false</includeProvidedScope>
              <outputName>lamina.cdx</outputName>
              <outputFormat>json</outputFormat>
              <skipAttach>true</skipAttach>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <!-- Only the API and dev.lamina.boot are visible to the app. All other classes go unchanged
               into private/, where only PrivateLoader finds them. -->
          <execution>
            <id>lay-out-jar</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="layout" location="${project.build.directory}/layout"/>
                <delete dir="${layout}"/>
                <copy todir="${layout}">
                  <zipfileset src="${dev.lamina:lamina-config-api:jar}" includes="dev/**/*.class" excludes="**/package-info.class"/>
                  <fileset dir="${project.build.outputDirectory}" includes="META-INF/**"/>
                </copy>
                <!-- For Java 8, so that an old JVM gets a sentence and not a class version error. -->
                <javac srcdir="${project.build.sourceDirectory}" includes="dev/lamina/boot/*.java" sourcepath=""
                       excludes="**/ConsolePlugin.java **/package-info.java" destdir="${layout}" release="8"
                       classpath="${org.jspecify:jspecify:jar}" encoding="UTF-8" debug="true" includeantruntime="false">
                  <compilerarg value="-Xlint:-options"/>
                </javac>
                <!-- Java 8 has JConsole's API too, but the compiler's picture of that release leaves it out. -->
                <javac srcdir="${project.build.sourceDirectory}" includes="**/boot/ConsolePlugin.java" sourcepath=""
                       destdir="${layout}" source="8" target="8"
                       classpath="${org.jspecify:jspecify:jar}" encoding="UTF-8" debug="true" includeantruntime="false">
                  <compilerarg value="-Xlint:-options"/>
                </javac>

                <firstmatchmapper id="private-names">
                  <globmapper from="*.class" to="*.classdata"/>
                  <identitymapper/>
                </firstmatchmapper>
                <copy todir="${layout}/private" includeEmptyDirs="false">
                  <fileset dir="${project.build.outputDirectory}" includes="dev/lamina/agent/**" excludes="**/package-info.class"/>
                  <mapper refid="private-names"/>
                </copy>
                <macrodef name="unpack">
                  <attribute name="jar"/>
                  <attribute name="includes"/>
                  <sequential>
                    <unzip src="${@{jar}:jar}" dest="${layout}/private">
                      <patternset includes="@{includes}" excludes="**/package-info.class"/>
                      <mapper refid="private-names"/>
                    </unzip>
                  </sequential>
                </macrodef>
                <unpack jar="dev.lamina:lamina-config-runtime" includes="dev/lamina/runtime/internal/**"/>
                <unpack jar="dev.lamina:lamina-jmx" includes="dev/**"/>
                <unpack jar="dev.lamina:lamina-cli" includes="dev/**"/>
                <unpack jar="dev.lamina:lamina-console" includes="dev/**"/>
                <unpack jar="dev.lamina:lamina-integrations" includes="dev/**"/>

                <!-- Scanners look for a library's Maven metadata anywhere below META-INF. In its usual
                     place, an app that looks up the version of its own copy could find ours. It is taken
                     from the repository, since only libraries that Maven built have it in their jars. -->
                <macrodef name="library">
                  <attribute name="group"/>
                  <attribute name="artifact"/>
                  <attribute name="classes"/>
                  <sequential>
                    <local name="folder"/>
                    <local name="number"/>
                    <local name="metadata"/>
                    <dirname property="folder" file="${@{group}:@{artifact}:jar}"/>
                    <basename property="number" file="${folder}"/>
                    <property name="metadata" location="${layout}/META-INF/libraries/META-INF/maven/@{group}/@{artifact}"/>
                    <copy file="${folder}/@{artifact}-${number}.pom" tofile="${metadata}/pom.xml"/>
                    <echo file="${metadata}/pom.properties"
                          message="groupId=@{group}&#10;artifactId=@{artifact}&#10;version=${number}&#10;"/>
                    <unpack jar="@{group}:@{artifact}" includes="@{classes}"/>
                    <copy todir="${layout}/META-INF/licenses/@{artifact}" flatten="true" includeEmptyDirs="false">
                      <zipfileset src="${@{group}:@{artifact}:jar}" includes="META-INF/NOTICE META-INF/*LICENSE META-INF/licenses/*"/>
                    </copy>
                  </sequential>
                </macrodef>
                <library group="com.fasterxml.jackson.core" artifact="jackson-annotations" classes="com/**/*.class"/>
                <library group="com.fasterxml.jackson.core" artifact="jackson-core" classes="com/**/*.class"/>
                <library group="com.fasterxml.jackson.core" artifact="jackson-databind" classes="com/**/*.class"/>
                <library group="com.typesafe" artifact="config" classes="com/**/*.class"/>
                <library group="info.picocli" artifact="picocli" classes="picocli/**/*.class"/>
                <library group="net.bytebuddy" artifact="byte-buddy" classes="net/bytebuddy/jar/asm/*.class"/>
                <library group="org.snakeyaml" artifact="snakeyaml-engine" classes="org/**/*.class"/>
                <library group="org.tomlj" artifact="tomlj" classes="org/**/*.class"/>

                <!-- Optional for those who depend on the jar, but part of it, and so no scanner may skip them. -->
                <copy todir="${layout}/META-INF/sbom" encoding="UTF-8">
                  <fileset dir="${project.build.directory}" includes="lamina.cdx.json"/>
                  <filterchain>
                    <replacestring from='"optional"' to='"required"'/>
                  </filterchain>
                </copy>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <classesDirectory>${project.build.directory}/layout</classesDirectory>
          <archive>
            <!-- Inflating classes is a measurable part of each start. -->
            <compress>false</compress>
            <manifestEntries>
              <Main-Class>dev.lamina.boot.Entry</Main-Class>
              <Premain-Class>dev.lamina.boot.Entry</Premain-Class>
              <Agent-Class>dev.lamina.boot.Entry</Agent-Class>
              <Sbom-Format>CycloneDX</Sbom-Format>
              <Sbom-Location>META-INF/sbom/lamina.cdx.json</Sbom-Location>
              <!-- To hook the logging that runs already, after "lamina attach". -->
              <Can-Retransform-Classes>true</Can-Retransform-Classes>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <executions>
          <!-- The scripts look for the jar beside themselves. The copies keep their permissions. -->
          <execution>
            <id>copy-scripts</id>
            <phase>package</phase>
            <goals>
              <goal>copy-resources</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}</outputDirectory>
              <resources>
                <resource>
                  <directory>src/main/scripts</directory>
                </resource>
              </resources>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
