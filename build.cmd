@echo off
rem Builds, runs and tests runtests. Needs the .NET 10 SDK. See build.sh for the same on other systems.
setlocal
set DOTNET_NOLOGO=1
set "root=%~dp0"
set "action=%~1"
if "%action%"=="" set action=build
if not "%action%"=="build" if not "%action%"=="run" if not "%action%"=="test" if not "%action%"=="pack" (
    echo usage: build.cmd [run [ARGS] ^| test ^| pack] 1>&2
    exit /b 2
)

set native=false
set "vswhere=%ProgramFiles(x86)%\Microsoft Visual Studio\Installer\vswhere.exe"
if exist "%vswhere%" "%vswhere%" -latest -products * -requires Microsoft.VisualStudio.Component.VC.Tools.x86.x64 -property installationPath | findstr . >nul && set native=true
if %native%==false echo No native toolchain (Visual C++) was found, so out\runtests.exe will need the .NET runtime. 1>&2

dotnet restore "%root%RunTests.sln" --verbosity quiet -p:Native=%native% || exit /b 1
dotnet publish "%root%runner" --no-restore --output "%root%out" --verbosity quiet -p:Native=%native% -p:RunAnalyzers=false || exit /b 1
goto %action%

:build
exit /b 0

:pack
dotnet pack "%root%runner" --output "%root%out" --verbosity quiet
exit /b %errorlevel%

:test
set "RUNTESTS_BINARY=%root%out\runtests.exe"
dotnet test "%root%tests" --verbosity quiet --logger "console;verbosity=minimal" || exit /b 1
set arguments=-a -j -s
goto bundled

:run
set arguments=-a -j
if "%~2"=="" goto bundled
rem Taken from the whole line, because numbered parameters split NAME=VALUE.
set arguments=%*
set arguments=%arguments:~4%

:bundled
set srcdir=
cd /d "%root%out"
runtests.exe %arguments%
exit /b %errorlevel%
