<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.lamina</groupId>
    <artifactId>lamina-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>lamina-smoke-tests</artifactId>
  <name>Lamina smoke tests</name>
  <description>Real apps in real JVMs under the built jar.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <!-- The JDK that compiles and runs the apps. The tests themselves stay on Maven's. -->
    <lamina.jdk>${java.home}</lamina.jdk>
    <libraries>${project.build.directory}/libraries</libraries>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-agent</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-azure</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-test-servers</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.h2database</groupId>
      <artifactId>h2</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.postgresql</groupId>
      <artifactId>postgresql</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>jakarta.validation</groupId>
      <artifactId>jakarta.validation-api</artifactId>
      <version>3.1.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.lamina</groupId>
      <artifactId>lamina-demo-app</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <version>3.0.9</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>default-jar</id>
            <phase>none</phase>
          </execution>
        </executions>
      </plugin>
      <!-- The apps' libraries, a folder for each set. As dependencies, their versions would clash. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>copy-libraries</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <silent>true</silent>
              <artifactItems>
                <artifactItem><groupId>ch.qos.logback</groupId><artifactId>logback-classic</artifactId><version>${logback.version}</version><outputDirectory>${libraries}/logback</outputDirectory></artifactItem>
                <artifactItem><groupId>ch.qos.logback</groupId><artifactId>logback-core</artifactId><version>${logback.version}</version><outputDirectory>${libraries}/logback</outputDirectory></artifactItem>
                <artifactItem><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>${slf4j.version}</version><outputDirectory>${libraries}/logback</outputDirectory></artifactItem>
                <artifactItem><groupId>org.slf4j</groupId><artifactId>jul-to-slf4j</artifactId><version>${slf4j.version}</version><outputDirectory>${libraries}/logback</outputDirectory></artifactItem>

                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-api</artifactId><version>2.26.1</version><outputDirectory>${libraries}/log4j</outputDirectory></artifactItem>
                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-core</artifactId><version>2.26.1</version><outputDirectory>${libraries}/log4j</outputDirectory></artifactItem>
                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-jul</artifactId><version>2.26.1</version><outputDirectory>${libraries}/log4j</outputDirectory></artifactItem>

                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-api</artifactId><version>2.24.1</version><outputDirectory>${libraries}/log4j3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-core</artifactId><version>3.0.0-beta3</version><outputDirectory>${libraries}/log4j3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-kit</artifactId><version>3.0.0-beta3</version><outputDirectory>${libraries}/log4j3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-plugins</artifactId><version>3.0.0-beta3</version><outputDirectory>${libraries}/log4j3</outputDirectory></artifactItem>

                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot</artifactId><version>2.7.18</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot-autoconfigure</artifactId><version>2.7.18</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot-actuator</artifactId><version>2.7.18</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-aop</artifactId><version>5.3.31</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-beans</artifactId><version>5.3.31</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-context</artifactId><version>5.3.31</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-core</artifactId><version>5.3.31</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-expression</artifactId><version>5.3.31</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-jcl</artifactId><version>5.3.31</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.yaml</groupId><artifactId>snakeyaml</artifactId><version>1.30</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>
                <artifactItem><groupId>jakarta.annotation</groupId><artifactId>jakarta.annotation-api</artifactId><version>1.3.5</version><outputDirectory>${libraries}/boot2</outputDirectory></artifactItem>

                <artifactItem><groupId>ch.qos.logback</groupId><artifactId>logback-classic</artifactId><version>1.2.12</version><outputDirectory>${libraries}/boot2-logback</outputDirectory></artifactItem>
                <artifactItem><groupId>ch.qos.logback</groupId><artifactId>logback-core</artifactId><version>1.2.12</version><outputDirectory>${libraries}/boot2-logback</outputDirectory></artifactItem>
                <artifactItem><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>1.7.36</version><outputDirectory>${libraries}/boot2-logback</outputDirectory></artifactItem>
                <artifactItem><groupId>org.slf4j</groupId><artifactId>jul-to-slf4j</artifactId><version>1.7.36</version><outputDirectory>${libraries}/boot2-logback</outputDirectory></artifactItem>

                <artifactItem><groupId>org.yaml</groupId><artifactId>snakeyaml</artifactId><version>2.4</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>jakarta.annotation</groupId><artifactId>jakarta.annotation-api</artifactId><version>2.1.1</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot</artifactId><version>3.5.16</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot-autoconfigure</artifactId><version>3.5.16</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot-loader</artifactId><version>3.5.16</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot-actuator</artifactId><version>3.5.16</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-aop</artifactId><version>6.2.19</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-beans</artifactId><version>6.2.19</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-context</artifactId><version>6.2.19</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-core</artifactId><version>6.2.19</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-expression</artifactId><version>6.2.19</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-jcl</artifactId><version>6.2.19</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>io.micrometer</groupId><artifactId>micrometer-observation</artifactId><version>1.15.12</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>
                <artifactItem><groupId>io.micrometer</groupId><artifactId>micrometer-commons</artifactId><version>1.15.12</version><outputDirectory>${libraries}/boot3</outputDirectory></artifactItem>

                <artifactItem><groupId>ch.qos.logback</groupId><artifactId>logback-classic</artifactId><version>1.5.34</version><outputDirectory>${libraries}/boot3-logback</outputDirectory></artifactItem>
                <artifactItem><groupId>ch.qos.logback</groupId><artifactId>logback-core</artifactId><version>1.5.34</version><outputDirectory>${libraries}/boot3-logback</outputDirectory></artifactItem>
                <artifactItem><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>2.0.18</version><outputDirectory>${libraries}/boot3-logback</outputDirectory></artifactItem>
                <artifactItem><groupId>org.slf4j</groupId><artifactId>jul-to-slf4j</artifactId><version>2.0.18</version><outputDirectory>${libraries}/boot3-logback</outputDirectory></artifactItem>

                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-api</artifactId><version>2.24.3</version><outputDirectory>${libraries}/boot3-log4j</outputDirectory></artifactItem>
                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-core</artifactId><version>2.24.3</version><outputDirectory>${libraries}/boot3-log4j</outputDirectory></artifactItem>

                <artifactItem><groupId>org.yaml</groupId><artifactId>snakeyaml</artifactId><version>2.7</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>jakarta.annotation</groupId><artifactId>jakarta.annotation-api</artifactId><version>3.0.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot</artifactId><version>4.2.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot-autoconfigure</artifactId><version>4.2.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot-loader</artifactId><version>4.2.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework.boot</groupId><artifactId>spring-boot-actuator</artifactId><version>4.2.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-aop</artifactId><version>7.1.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-beans</artifactId><version>7.1.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-context</artifactId><version>7.1.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-core</artifactId><version>7.1.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.springframework</groupId><artifactId>spring-expression</artifactId><version>7.1.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>commons-logging</groupId><artifactId>commons-logging</artifactId><version>1.4.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>io.micrometer</groupId><artifactId>micrometer-observation</artifactId><version>1.18.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>
                <artifactItem><groupId>io.micrometer</groupId><artifactId>micrometer-commons</artifactId><version>1.18.0</version><outputDirectory>${libraries}/boot4</outputDirectory></artifactItem>

                <artifactItem><groupId>org.apache.tomcat.embed</groupId><artifactId>tomcat-embed-core</artifactId><version>11.0.29</version><outputDirectory>${libraries}/tomcat</outputDirectory></artifactItem>
                <artifactItem><groupId>jakarta.annotation</groupId><artifactId>jakarta.annotation-api</artifactId><version>3.0.0</version><outputDirectory>${libraries}/tomcat</outputDirectory></artifactItem>

                <artifactItem><groupId>org.jboss.logmanager</groupId><artifactId>jboss-logmanager</artifactId><version>3.2.2.Final</version><outputDirectory>${libraries}/jboss</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-constraint</artifactId><version>2.13.9</version><outputDirectory>${libraries}/jboss</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-cpu</artifactId><version>2.13.9</version><outputDirectory>${libraries}/jboss</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-expression</artifactId><version>2.13.9</version><outputDirectory>${libraries}/jboss</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-function</artifactId><version>2.13.9</version><outputDirectory>${libraries}/jboss</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-net</artifactId><version>2.13.9</version><outputDirectory>${libraries}/jboss</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-os</artifactId><version>2.13.9</version><outputDirectory>${libraries}/jboss</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-ref</artifactId><version>2.13.9</version><outputDirectory>${libraries}/jboss</outputDirectory></artifactItem>

                <artifactItem><groupId>org.jboss.modules</groupId><artifactId>jboss-modules</artifactId><version>2.1.6.Final</version><outputDirectory>${libraries}/jboss-modules</outputDirectory></artifactItem>

                <artifactItem><groupId>com.fasterxml.jackson.core</groupId><artifactId>jackson-core</artifactId><version>2.9.10</version><outputDirectory>${libraries}/old</outputDirectory></artifactItem>
                <artifactItem><groupId>net.bytebuddy</groupId><artifactId>byte-buddy</artifactId><version>1.10.22</version><outputDirectory>${libraries}/old</outputDirectory></artifactItem>
                <artifactItem><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>1.7.36</version><outputDirectory>${libraries}/old</outputDirectory></artifactItem>
                <artifactItem><groupId>ch.qos.logback</groupId><artifactId>logback-classic</artifactId><version>1.2.13</version><outputDirectory>${libraries}/old</outputDirectory></artifactItem>
                <artifactItem><groupId>ch.qos.logback</groupId><artifactId>logback-core</artifactId><version>1.2.13</version><outputDirectory>${libraries}/old</outputDirectory></artifactItem>
                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-api</artifactId><version>2.17.1</version><outputDirectory>${libraries}/old</outputDirectory></artifactItem>
                <artifactItem><groupId>org.apache.logging.log4j</groupId><artifactId>log4j-core</artifactId><version>2.17.1</version><outputDirectory>${libraries}/old</outputDirectory></artifactItem>

                <artifactItem><groupId>org.jacoco</groupId><artifactId>org.jacoco.agent</artifactId><version>0.8.16</version><classifier>runtime</classifier><outputDirectory>${libraries}/jacoco</outputDirectory></artifactItem>

                <artifactItem><groupId>org.mockito</groupId><artifactId>mockito-core</artifactId><version>5.24.0</version><outputDirectory>${libraries}/mockito</outputDirectory></artifactItem>
                <artifactItem><groupId>net.bytebuddy</groupId><artifactId>byte-buddy</artifactId><version>${byte-buddy.version}</version><outputDirectory>${libraries}/mockito</outputDirectory></artifactItem>
                <artifactItem><groupId>net.bytebuddy</groupId><artifactId>byte-buddy-agent</artifactId><version>${byte-buddy.version}</version><outputDirectory>${libraries}/mockito</outputDirectory></artifactItem>
                <artifactItem><groupId>org.objenesis</groupId><artifactId>objenesis</artifactId><version>3.3</version><outputDirectory>${libraries}/mockito</outputDirectory></artifactItem>

                <artifactItem><groupId>com.zaxxer</groupId><artifactId>HikariCP</artifactId><version>7.1.0</version><outputDirectory>${libraries}/hikari</outputDirectory></artifactItem>
                <artifactItem><groupId>com.h2database</groupId><artifactId>h2</artifactId><version>2.5.252</version><outputDirectory>${libraries}/hikari</outputDirectory></artifactItem>
                <artifactItem><groupId>org.slf4j</groupId><artifactId>slf4j-api</artifactId><version>${slf4j.version}</version><outputDirectory>${libraries}/hikari</outputDirectory></artifactItem>
              </artifactItems>
            </configuration>
          </execution>
          <execution>
            <id>copy-smallrye</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <silent>true</silent>
              <artifactItems>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-classloader</artifactId><version>1.13.2</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-constraint</artifactId><version>1.13.2</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-expression</artifactId><version>1.13.2</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-function</artifactId><version>1.13.2</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.config</groupId><artifactId>smallrye-config</artifactId><version>2.13.3</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.config</groupId><artifactId>smallrye-config-common</artifactId><version>2.13.3</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.config</groupId><artifactId>smallrye-config-core</artifactId><version>2.13.3</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.config</groupId><artifactId>smallrye-config-source-yaml</artifactId><version>2.13.3</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.eclipse.microprofile.config</groupId><artifactId>microprofile-config-api</artifactId><version>2.0.1</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.jboss.logging</groupId><artifactId>jboss-logging</artifactId><version>3.4.3.Final</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>jakarta.annotation</groupId><artifactId>jakarta.annotation-api</artifactId><version>1.3.5</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.ow2.asm</groupId><artifactId>asm</artifactId><version>9.4</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>
                <artifactItem><groupId>org.yaml</groupId><artifactId>snakeyaml</artifactId><version>1.33</version><outputDirectory>${libraries}/smallrye2</outputDirectory></artifactItem>

                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-classloader</artifactId><version>2.21.1</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-constraint</artifactId><version>2.21.1</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-expression</artifactId><version>2.21.1</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.common</groupId><artifactId>smallrye-common-function</artifactId><version>2.21.1</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.config</groupId><artifactId>smallrye-config-common</artifactId><version>4.2.2</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.config</groupId><artifactId>smallrye-config-core</artifactId><version>4.2.2</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>io.smallrye.config</groupId><artifactId>smallrye-config-source-yaml</artifactId><version>3.17.2</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>jakarta.annotation</groupId><artifactId>jakarta.annotation-api</artifactId><version>2.1.1</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.eclipse.microprofile.config</groupId><artifactId>microprofile-config-api</artifactId><version>3.1.3</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.jboss.logging</groupId><artifactId>jboss-logging</artifactId><version>3.6.3.Final</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.ow2.asm</groupId><artifactId>asm</artifactId><version>9.11.1</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
                <artifactItem><groupId>org.yaml</groupId><artifactId>snakeyaml</artifactId><version>2.6</version><outputDirectory>${libraries}/smallrye4</outputDirectory></artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
          <systemPropertyVariables>
            <lamina.root>${project.basedir}/..</lamina.root>
            <lamina.jdk>${lamina.jdk}</lamina.jdk>
            <lamina.soak>${lamina.soak}</lamina.soak>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
