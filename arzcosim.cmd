@echo off
rem Runs ArzCoSim from this checkout on Windows, from any folder. It builds first.
setlocal
set DOTNET_NOLOGO=1
set DOTNET_CLI_TELEMETRY_OPTOUT=1
rem Standard output is for results alone.
dotnet build "%~dp0src\ArzCoSim.Cli" -c Release -v quiet -clp:NoSummary --disable-build-servers 1>&2
if errorlevel 9009 echo error: the .NET 10 SDK is missing. Get it from https://dotnet.microsoft.com/download 1>&2
if errorlevel 1 exit /b 1
dotnet "%~dp0artifacts\bin\ArzCoSim.Cli\release\ArzCoSim.Cli.dll" %*
exit /b %errorlevel%
