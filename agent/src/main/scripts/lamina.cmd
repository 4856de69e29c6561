@echo off
rem Runs Lamina's command line from the lamina.jar that lies beside this script.

rem Delayed expansion would take each ! out of the arguments.
setlocal EnableExtensions DisableDelayedExpansion

rem There are no blocks in parentheses, since a path such as "Program Files (x86)" would end one.
if not exist "%~dp0lamina.jar" goto noJar
if not defined JAVA_HOME goto fromPath

rem JAVA_HOME is often set with quotes in it.
set "JAVA_HOME=%JAVA_HOME:"=%"
if not exist "%JAVA_HOME%\bin\java.exe" goto badJavaHome
"%JAVA_HOME%\bin\java.exe" -jar "%~dp0lamina.jar" %*
exit /b %ERRORLEVEL%

:fromPath
for %%j in (java.exe) do if "%%~$PATH:j"=="" goto noJava
rem Without this variable, a java.exe in the current folder would win over the PATH.
set NoDefaultCurrentDirectoryInExePath=1
java.exe -jar "%~dp0lamina.jar" %*
exit /b %ERRORLEVEL%

:noJar
>&2 echo lamina: there is no "%~dp0lamina.jar"; keep this script beside the jar
exit /b 2

:badJavaHome
>&2 echo lamina: there is no "%JAVA_HOME%\bin\java.exe"; set JAVA_HOME to Java 17 or later, or unset it
exit /b 2

:noJava
>&2 echo lamina: there is no java on the PATH; install Java 17 or later, or set JAVA_HOME
exit /b 2
