<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <!-- Hadoop's tests expect this, but its test jar does not carry their settings. -->
  <property>
    <name>dfs.namenode.fs-limits.min-block-size</name>
    <value>0</value>
  </property>
</configuration>
