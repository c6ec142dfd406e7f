<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.hadooplrc</groupId>
    <artifactId>hadoop-lrc-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>hadoop-lrc-integration-tests</artifactId>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <!-- A Router is a client of the NameNodes, so its release need not be theirs. -->
    <router.version>3.4.2</router.version>
    <needs.yarn>**/*Yarn*.java</needs.yarn>
    <!-- Failsafe does not heed -DskipTests by itself. -->
    <skipIntegrationTests>${skipTests}</skipIntegrationTests>
    <!-- Hadoop's needs on Java 17, none of ours. The quick compiler suits short tests on few cores. -->
    <!-- LowRedundancyBlocks asserts what is false when a node in maintenance reports a group's only block. -->
    <hadoop.jvm.flags>-da:org.apache.hadoop.hdfs.server.blockmanagement.LowRedundancyBlocks -Xmx2g -XX:+UseParallelGC -XX:TieredStopAtLevel=1 --add-opens=java.base/java.lang=ALL-UNNAMED</hadoop.jvm.flags>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.hadooplrc</groupId>
      <artifactId>hadoop-lrc-test-kit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-hdfs-rbf</artifactId>
      <version>${router.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- The Router links against it, and Hadoop 3.5 no longer brings it. -->
    <dependency>
      <groupId>org.codehaus.jettison</groupId>
      <artifactId>jettison</artifactId>
      <scope>test</scope>
    </dependency>
    <!-- From 3.4 on, the Router links against it. -->
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-federation-balance</artifactId>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-commons</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <testExcludes>
            <testExclude>${needs.yarn}</testExclude>
          </testExcludes>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <!-- For a child JVM: these two cannot share a class path with the rest of Hadoop. -->
            <id>shaded-client</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/shaded-client-${hadoop.version}</outputDirectory>
              <artifactItems>
                <artifactItem>
                  <groupId>org.apache.hadoop</groupId>
                  <artifactId>hadoop-client-api</artifactId>
                  <version>${hadoop.version}</version>
                </artifactItem>
                <artifactItem>
                  <groupId>org.apache.hadoop</groupId>
                  <artifactId>hadoop-client-runtime</artifactId>
                  <version>${hadoop.version}</version>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <excludes>
            <exclude>${needs.yarn}</exclude>
            <exclude>**/*$*</exclude>
          </excludes>
          <forkCount>${test.jvms}</forkCount>
          <skipITs>${skipIntegrationTests}</skipITs>
          <argLine>${hadoop.jvm.flags}</argLine>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <redirectTestOutputToFile>true</redirectTestOutputToFile>
          <systemPropertyVariables>
            <project.root>${maven.multiModuleProjectDirectory}</project.root>
            <test.build.data>${project.build.directory}/test-data-${surefire.forkNumber}</test.build.data>
            <!-- The least that Java allows. Each file in an encryption zone unseals the key anew. -->
            <jdk.jceks.iterationCount>10000</jdk.jceks.iterationCount>
            <junit.jupiter.execution.timeout.default>5m</junit.jupiter.execution.timeout.default>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Adds YARN's daemons, which no other test may need, a KDC, and the tests that run jobs on them. -->
    <profile>
      <id>yarn</id>
      <properties>
        <needs.yarn>nothing</needs.yarn>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-minicluster</artifactId>
          <version>${hadoop.version}</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-yarn-client</artifactId>
          <version>${hadoop.version}</version>
          <scope>test</scope>
        </dependency>
        <dependency>
          <groupId>org.apache.hadoop</groupId>
          <artifactId>hadoop-minikdc</artifactId>
          <version>${hadoop.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>router-3.3</id>
      <activation>
        <property>
          <name>hadoop.version</name>
          <value>3.3.6</value>
        </property>
      </activation>
      <properties>
        <router.version>3.3.6</router.version>
      </properties>
    </profile>
  </profiles>
</project>
