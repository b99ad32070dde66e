<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hrs</groupId>
    <artifactId>hrs-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>hrs-cpu</artifactId>
  <name>HRS CPU backend</name>
  <description>The cpu backend: a multi-threaded, in-place hybrid radix sort</description>

  <properties>
    <hrs.moduleName>io.hrs.cpu</hrs.moduleName>
    <!-- That lint wants JSpecify required transitively, which would put it on every user's module path. -->
    <hrs.lint.off>,-exports</hrs.lint.off>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.hrs</groupId>
      <artifactId>hrs-testkit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm</artifactId>
      <version>9.10.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- The hot loops are always tested as the optimising compiler leaves them. -->
          <argLine>-Xmx${hrs.test.heap} ${hrs.test.jvmOptions}</argLine>
        </configuration>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>specialise</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <arguments>
                <argument>${project.basedir}/../tools/Specialise.java</argument>
                <argument>${project.build.sourceDirectory}</argument>
                <argument>${project.build.directory}/generated-sources/specialised</argument>
              </arguments>
              <sourceRoot>${project.build.directory}/generated-sources/specialised</sourceRoot>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
