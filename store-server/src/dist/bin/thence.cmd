@echo off
rem Starts Thence. JAVA_OPTS goes to the JVM.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
rem MapDB, Lucene and the compression libraries use native memory, which newer JVMs warn of unless it is allowed.
set "NATIVE=--enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow"
rem A JVM that cannot start, or is too old, exits with 1, which here means "no". So it is tried first.
"%JAVA%" %NATIVE% -cp "%~dp0..\lib\*" %JAVA_OPTS% --dry-run dev.thence.cli.Thence 1>&2 || (
  echo thence: Java 17 or later is needed, and JAVA_OPTS must suit it. Put java on the PATH, or set JAVA_HOME 1>&2
  exit /b 3
)
"%JAVA%" %NATIVE% -cp "%~dp0..\lib\*" %JAVA_OPTS% dev.thence.cli.Thence %*
exit /b %ERRORLEVEL%
