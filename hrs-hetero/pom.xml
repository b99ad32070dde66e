<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hrs</groupId>
    <artifactId>hrs-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>hrs-hetero</artifactId>
  <name>HRS hetero backend</name>
  <description>The hetero backend for inputs larger than the device</description>

  <properties>
    <hrs.moduleName>io.hrs.hetero</hrs.moduleName>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-external</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-gpu-core</artifactId>
      <version>${project.version}</version>
    </dependency>

    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-cuda</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-opencl-fallback</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- The stand-in CUDA driver. A build that compiles no tests, such as the launcher's, does not make its jar. -->
      <id>stand-in</id>
      <activation>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>io.hrs</groupId>
          <artifactId>hrs-cuda</artifactId>
          <version>${project.version}</version>
          <type>test-jar</type>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
