<?xml version="1.0" encoding="UTF-8"?>
<!-- It has no dependencies: it uses whichever JUnit the project has. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>syncvm</groupId>
  <artifactId>syncvm-junit</artifactId>
  <version>@VERSION@</version>
  <name>syncvm for JUnit</name>
  <description>Searches the thread schedules of a JUnit test in syncvm.</description>
  <licenses>
    <license>
      <name>MIT</name>
    </license>
  </licenses>
</project>
