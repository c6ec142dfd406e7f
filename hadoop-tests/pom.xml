<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hadooplrc</groupId>
    <artifactId>hadoop-lrc-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>hadoop-lrc-hadoop-tests</artifactId>

  <description>Hadoop's own erasure coding tests, run with the hooks installed</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <suite>all</suite>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.hadooplrc</groupId>
      <artifactId>hadoop-lrc-test-kit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.vintage</groupId>
      <artifactId>junit-vintage-engine</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-launcher</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <argLine>-Xmx3g -XX:+UseParallelGC -XX:TieredStopAtLevel=1 --add-opens=java.base/java.lang=ALL-UNNAMED --add-opens=java.base/java.util=ALL-UNNAMED</argLine>
          <dependenciesToScan>org.apache.hadoop:hadoop-hdfs</dependenciesToScan>
          <includesFile>${project.basedir}/${suite}.txt</includesFile>
          <excludesFile>${project.basedir}/not-applicable.txt</excludesFile>
          <forkCount>${test.jvms}</forkCount>
          <!-- Hadoop's tests change static state and expect a JVM each. -->
          <reuseForks>false</reuseForks>
          <redirectTestOutputToFile>true</redirectTestOutputToFile>
          <systemPropertyVariables>
            <test.build.data>${project.build.directory}/test-data-${surefire.forkNumber}</test.build.data>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
