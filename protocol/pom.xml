<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.talkaround</groupId>
    <artifactId>talkaround</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>talkaround-protocol</artifactId>
  <description>MCPTT wire formats and state machines, with no I/O</description>

  <dependencies>
    <!-- Its header parser. Only onnetwork.sip.message needs it, so a program that has no server does without. -->
    <dependency>
      <groupId>javax.sip</groupId>
      <artifactId>jain-sip-ri</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
