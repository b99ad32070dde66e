<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hrs</groupId>
    <artifactId>hrs-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>hrs-cpu-reference</artifactId>
  <name>HRS reference backend</name>
  <description>The reference backend: the oracle that other backends are tested against</description>

  <properties>
    <hrs.moduleName>io.hrs.reference</hrs.moduleName>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-api</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
