<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.thence</groupId>
    <artifactId>thence</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>store-shacl</artifactId>
  <description>SHACL: reading shapes, validating, and keeping a store's results current.</description>

  <dependencies>
    <dependency>
      <groupId>dev.thence</groupId>
      <artifactId>store-sparql</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
  </dependencies>
</project>
