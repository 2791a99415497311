<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.talkaround</groupId>
    <artifactId>talkaround</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>talkaround-hal</artifactId>
  <description>The board in a radio's words, and its drivers</description>

  <dependencies>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
      <version>5.19.1</version>
    </dependency>
  </dependencies>
</project>
