<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.lamina</groupId>
    <artifactId>lamina-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>lamina-agent</artifactId>
  <name>Lamina agent</name>
  <description>The Java agent and command line, in one jar that needs nothing else.</description>

  <properties>
    <lamina.module>dev.lamina</lamina.module>
  </properties>

  <!-- All are packed into the jar, so they are "provided": nobody who depends on it gets them again. -->
  <dependencies>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-config-runtime</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-jmx</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-cli</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-console</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-integrations</artifactId>
      <scope>provided</scope>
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
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <!-- Only the API and dev.lamina.boot are visible to the app. All other classes are packed
               into private/classes, where only PrivateLoader finds them. -->
          <execution>
            <id>lay-out-jar</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="layout" location="${project.build.directory}/layout"/>
                <property name="unpacked" location="${project.build.directory}/private-classes"/>
                <delete dir="${layout}"/>
                <delete dir="${unpacked}"/>
                <copy todir="${layout}">
                  <zipfileset src="${dev.lamina:lamina-config-api:jar}" includes="dev/**/*.class"/>
                  <fileset dir="${project.build.outputDirectory}" includes="META-INF/**"/>
                </copy>
                <!-- For Java 8, so that an old JVM gets a sentence and not a class version error. -->
                <javac srcdir="${project.build.sourceDirectory}" includes="dev/lamina/boot/*.java" sourcepath=""
                       excludes="**/ConsolePlugin.java" destdir="${layout}" release="8"
                       classpath="${org.jspecify:jspecify:jar}" encoding="UTF-8" debug="true" includeantruntime="false">
                  <compilerarg value="-Xlint:-options"/>
                </javac>
                <!-- Java 8 has JConsole's API too, but the compiler's picture of that release leaves it out. -->
                <javac srcdir="${project.build.sourceDirectory}" includes="**/boot/ConsolePlugin.java" sourcepath=""
                       destdir="${layout}" source="8" target="8"
                       classpath="${org.jspecify:jspecify:jar}" encoding="UTF-8" debug="true" includeantruntime="false">
                  <compilerarg value="-Xlint:-options"/>
                </javac>
                <copy todir="${unpacked}" includeEmptyDirs="false">
                  <fileset dir="${project.build.outputDirectory}" includes="dev/lamina/agent/**"/>
                  <zipfileset src="${dev.lamina:lamina-config-runtime:jar}" includes="dev/lamina/runtime/internal/**"/>
                  <zipfileset src="${dev.lamina:lamina-jmx:jar}" includes="dev/lamina/jmx/**"/>
                  <zipfileset src="${dev.lamina:lamina-cli:jar}" includes="dev/lamina/cli/**"/>
                  <zipfileset src="${dev.lamina:lamina-console:jar}" includes="dev/lamina/console/**"/>
                  <zipfileset src="${dev.lamina:lamina-integrations:jar}" includes="dev/lamina/integrations/**"/>
                  <zipfileset src="${net.bytebuddy:byte-buddy:jar}" includes="net/bytebuddy/jar/asm/*.class"/>
                  <zipfileset src="${com.fasterxml.jackson.core:jackson-core:jar}" includes="com/**/*.class"/>
                  <zipfileset src="${com.fasterxml.jackson.core:jackson-databind:jar}" includes="com/**/*.class"/>
                  <zipfileset src="${com.fasterxml.jackson.core:jackson-annotations:jar}" includes="com/**/*.class"/>
                  <zipfileset src="${org.snakeyaml:snakeyaml-engine:jar}" includes="org/**/*.class"/>
                  <zipfileset src="${info.picocli:picocli:jar}" includes="picocli/**/*.class"/>
                  <zipfileset src="${org.tomlj:tomlj:jar}" includes="org/tomlj/**/*.class"/>
                  <zipfileset src="${com.typesafe:config:jar}" includes="com/typesafe/**/*.class"/>
                </copy>
                <delete includeEmptyDirs="true">
                  <fileset dir="${unpacked}" includes="**/package-info.class"/>
                  <fileset dir="${layout}" includes="**/package-info.class"/>
                </delete>
                <copy todir="${layout}/private" includeEmptyDirs="false">
                  <fileset dir="${unpacked}" excludes="**/*.class"/>
                </copy>
                <java classname="dev.lamina.build.ClassPackWriter" classpathref="maven.compile.classpath"
                      fork="true" failonerror="true">
                  <arg file="${unpacked}"/>
                  <arg file="${unpacked}/dev/lamina/agent/start-classes.txt"/>
                  <arg file="${layout}/private/classes"/>
                </java>
                <copy todir="${layout}/META-INF/licenses/byte-buddy" flatten="true" includeEmptyDirs="false">
                  <zipfileset src="${net.bytebuddy:byte-buddy:jar}" includes="META-INF/NOTICE META-INF/licenses/*"/>
                </copy>
                <copy todir="${layout}/META-INF/licenses/jackson-core" flatten="true" includeEmptyDirs="false">
                  <zipfileset src="${com.fasterxml.jackson.core:jackson-core:jar}" includes="META-INF/NOTICE META-INF/*-LICENSE"/>
                </copy>
                <copy todir="${layout}/META-INF/licenses/jackson-databind" flatten="true" includeEmptyDirs="false">
                  <zipfileset src="${com.fasterxml.jackson.core:jackson-databind:jar}" includes="META-INF/NOTICE META-INF/LICENSE"/>
                </copy>
                <copy todir="${layout}/META-INF/licenses/jackson-annotations" flatten="true" includeEmptyDirs="false">
                  <zipfileset src="${com.fasterxml.jackson.core:jackson-annotations:jar}" includes="META-INF/NOTICE META-INF/LICENSE"/>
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
            <addMavenDescriptor>false</addMavenDescriptor>
            <manifestEntries>
              <Main-Class>dev.lamina.boot.Entry</Main-Class>
              <Premain-Class>dev.lamina.boot.Entry</Premain-Class>
              <Agent-Class>dev.lamina.boot.Entry</Agent-Class>
              <!-- To hook the logging that runs already, after "lamina attach". -->
              <Can-Retransform-Classes>true</Can-Retransform-Classes>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
