<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.renderfarm</groupId>
    <artifactId>renderfarm-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>renderfarm-api</artifactId>
  <description>What crosses the wire between clients, workers and the registry, and what plug-ins implement.</description>

  <properties>
    <module.name>io.renderfarm.api</module.name>
  </properties>

  <dependencies>
    <!-- For job files and scenes only, so a plug-in or a program that uses FarmTracker does not inherit it. -->
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
      <optional>true</optional>
    </dependency>
    <!-- Likewise, for stored summaries of jobs. -->
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
