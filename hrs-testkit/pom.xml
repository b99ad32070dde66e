<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hrs</groupId>
    <artifactId>hrs-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>hrs-testkit</artifactId>
  <name>HRS testkit</name>
  <description>The contract that every backend passes, and key distributions</description>

  <properties>
    <hrs.moduleName>io.hrs.testkit</hrs.moduleName>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-cpu-reference</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
