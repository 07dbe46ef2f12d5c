<!-- RDF4J's suites need Logback, and provoke warnings on purpose. -->
<configuration>
  <root level="WARN"/>
</configuration>
