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
    <hrs.vectors.release />
    <hrs.vectors.lint>none</hrs.vectors.lint>
    <hrs.vectors.plugin>-proc:none</hrs.vectors.plugin>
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
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <excludes>
                <exclude>**/*VectorLoops.java</exclude>
                <exclude>**/*VectorNetwork.java</exclude>
              </excludes>
            </configuration>
          </execution>
          <!-- Apart, so that no other class can come to need the incubator module. JDK 17 always warns of that module,
               and hides part of it from the release option. -->
          <execution>
            <id>vectors</id>
            <phase>compile</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <includes>
                <include>module-info.java</include>
                <include>**/*VectorLoops.java</include>
                <include>**/*VectorNetwork.java</include>
              </includes>
              <release>${hrs.vectors.release}</release>
              <source>17</source>
              <target>17</target>
              <compilerArgs combine.self="override">
                <arg>--add-modules=jdk.incubator.vector</arg>
                <arg>--add-reads=io.hrs.cpu=jdk.incubator.vector</arg>
                <arg>-XDstringConcat=inline</arg>
                <arg>-Xlint:${hrs.vectors.lint}</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>${hrs.vectors.plugin}</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <sourceFileExcludes>
            <exclude>**/*VectorLoops.java</exclude>
            <exclude>**/*VectorNetwork.java</exclude>
          </sourceFileExcludes>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>lint</id>
      <properties>
        <hrs.vectors.lint>all,-options</hrs.vectors.lint>
        <hrs.vectors.plugin>-Xplugin:ErrorProne -Xep:NullAway:ERROR -XepOpt:NullAway:AnnotatedPackages=io.hrs</hrs.vectors.plugin>
      </properties>
    </profile>
  </profiles>
</project>
