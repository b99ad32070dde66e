<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hrs</groupId>
    <artifactId>hrs-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>hrs-api</artifactId>
  <name>HRS API</name>
  <description>The Sorter API, and the SPI that backends implement</description>

  <properties>
    <hrs.moduleName>io.hrs</hrs.moduleName>
    <!-- That lint wants JSpecify required transitively, which would put it on every user's module path. -->
    <hrs.lint.off>,-exports</hrs.lint.off>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
  </dependencies>
</project>
