<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.talkaround</groupId>
    <artifactId>talkaround</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>talkaround-firmware</artifactId>
  <description>The radio: threads, sockets, codeplug and MMI</description>

  <dependencies>
    <dependency>
      <groupId>io.talkaround</groupId>
      <artifactId>talkaround-protocol</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.talkaround</groupId>
      <artifactId>talkaround-audio</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.talkaround</groupId>
      <artifactId>talkaround-hal</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.tomlj</groupId>
      <artifactId>tomlj</artifactId>
      <version>2.2.0</version>
    </dependency>
    <dependency>
      <groupId>org.tinylog</groupId>
      <artifactId>tinylog-api</artifactId>
      <version>2.7.0</version>
    </dependency>
    <dependency>
      <groupId>org.tinylog</groupId>
      <artifactId>tinylog-impl</artifactId>
      <version>2.7.0</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <version>2.21.4</version>
    </dependency>
    <dependency>
      <groupId>javax.sip</groupId>
      <artifactId>jain-sip-ri</artifactId>
      <version>1.3.0-91</version>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- So that a board can be named wherever the firmware is installed. -->
      <resource>
        <directory>../board-configs</directory>
        <targetPath>io/talkaround/firmware/board</targetPath>
        <includes>
          <include>*.toml</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
