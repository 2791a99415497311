<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.talkaround</groupId>
    <artifactId>talkaround</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>talkaround-hil-tests</artifactId>
  <description>Bench tools: demo, rigs, conformance cases and simulation</description>

  <dependencies>
    <dependency>
      <groupId>io.talkaround</groupId>
      <artifactId>talkaround-firmware</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.talkaround</groupId>
      <artifactId>talkaround-flash-tools</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.jr</groupId>
      <artifactId>jackson-jr-objects</artifactId>
      <version>2.21.4</version>
    </dependency>
    <dependency>
      <groupId>javax.sip</groupId>
      <artifactId>jain-sip-ri</artifactId>
      <version>1.3.0-91</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- Most of these tests wait on real time, not on the processor. -->
          <forkCount>4</forkCount>
          <!-- The same on every machine: the long cases start early, and are over before the simulations take the processor. -->
          <runOrder>alphabetical</runOrder>
          <!-- The simulations run for long enough to gain from the optimising compiler. -->
          <argLine>-XX:+UseSerialGC</argLine>
        </configuration>
      </plugin>
      <!-- Gathers the class path that ./talkaround runs. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Mutation testing of the off-network state machines; see docs/conformance.md. -->
    <profile>
      <id>mutation</id>
      <dependencies>
        <!-- PIT mutates only the modules that are named directly. -->
        <dependency>
          <groupId>io.talkaround</groupId>
          <artifactId>talkaround-protocol</artifactId>
          <version>${project.version}</version>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
            <executions>
              <execution>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
            <configuration>
              <crossModule>true</crossModule>
              <additionalClasspathElements>
                <element>${maven.multiModuleProjectDirectory}/protocol/target/test-classes</element>
              </additionalClasspathElements>
              <targetClasses>
                <param>io.talkaround.protocol.offnetwork.floor.*</param>
                <param>io.talkaround.protocol.offnetwork.groupcall.*</param>
                <param>io.talkaround.protocol.offnetwork.broadcast.*</param>
                <param>io.talkaround.protocol.offnetwork.privatecall.*</param>
                <param>io.talkaround.protocol.offnetwork.alert.*</param>
              </targetClasses>
              <targetTests>
                <param>io.talkaround.protocol.offnetwork.floor.*</param>
                <param>io.talkaround.protocol.offnetwork.session.*</param>
                <param>io.talkaround.protocol.security.srtp.*</param>
                <param>io.talkaround.hil.nist.*</param>
                <param>io.talkaround.hil.scenario.*</param>
              </targetTests>
              <excludedTestClasses>
                <param>*.AllocationTest</param>
              </excludedTestClasses>
              <mutationThreshold>90</mutationThreshold>
              <threads>1</threads>
              <jvmArgs>
                <arg>-XX:TieredStopAtLevel=1</arg>
                <arg>-XX:+UseSerialGC</arg>
                <arg>-Xmx256m</arg>
              </jvmArgs>
              <outputFormats>HTML,CSV</outputFormats>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
