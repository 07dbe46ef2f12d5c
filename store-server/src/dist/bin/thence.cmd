@echo off
rem Starts Thence. JAVA_OPTS goes to the JVM.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version >nul 2>&1 || (
  echo thence: Java 17 or later is needed. Put java on the PATH, or set JAVA_HOME 1>&2
  exit /b 3
)
rem MapDB, Lucene and the compression libraries use native memory, which newer JVMs warn of unless it is allowed.
"%JAVA%" --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow -cp "%~dp0..\lib\*" %JAVA_OPTS% dev.thence.cli.Thence %*
exit /b %ERRORLEVEL%
