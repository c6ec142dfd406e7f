<?xml version="1.0" encoding="UTF-8"?>
<!--
  Add these two properties to the hdfs-site.xml of every NameNode and DataNode. If one is set
  already, append our class to its value, after a comma.
-->
<configuration>
  <property>
    <name>dfs.namenode.plugins</name>
    <value>io.hadooplrc.hdfs.LrcPlugin</value>
  </property>
  <property>
    <name>dfs.datanode.plugins</name>
    <value>io.hadooplrc.hdfs.LrcPlugin</value>
  </property>
</configuration>
