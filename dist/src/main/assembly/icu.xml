<?xml version="1.0" encoding="UTF-8"?>
<!-- ICU without the data of locales, which is two thirds of its size. Only its rules for characters and lines are used. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>icu</id>
  <formats>
    <format>zip</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <dependencySets>
    <dependencySet>
      <scope>provided</scope>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>com.ibm.icu:icu4j</include>
      </includes>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>LICENSE</include>
          <include>com/**/*.class</include>
          <include>com/**/*.properties</include>
          <include>com/**/icudata/*.icu</include>
          <include>com/**/icudata/*.nrm</include>
          <include>com/**/icudata/brkitr/*</include>
        </includes>
        <excludes>
          <!-- For finding words, not lines. -->
          <exclude>**/cjdict.dict</exclude>
        </excludes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
