@echo off
rem Builds, runs, tests, installs and packs runtests. Needs the .NET 10 SDK. build.sh does the same on other systems.
setlocal
set DOTNET_NOLOGO=1
set DOTNET_CLI_TELEMETRY_OPTOUT=1
set "root=%~dp0"
set "out=%~dp0out"
set "quiet=--verbosity quiet --disable-build-servers -p:RunAnalyzers=false"
set "action=%~1"
if "%action%"=="" set action=build

rem What follows the action is taken from the whole line, because numbered parameters split NAME=VALUE.
set arguments=
if "%~2"=="" goto choose
set arguments=%*
if "%action%"=="run" set arguments=%arguments:~4%
if "%action%"=="test" set arguments=%arguments:~5%

:choose
for %%a in (build run test install pack) do if "%action%"=="%%a" goto compile
if "%action%"=="cross" goto cross
if "%action%"=="-h" goto help
if "%action%"=="--help" goto help

:misuse
call :help 1>&2
exit /b 2

:help
echo usage: build.cmd                   make out\runtests.exe
echo        build.cmd run [ARGS]        build, then run the bundled suite
echo        build.cmd test [ARGS]       build, then run all tests; ARGS are for dotnet test
echo        build.cmd install [PREFIX]  build, then install under PREFIX, by default %%USERPROFILE%%\.local
echo        build.cmd pack              make the archive and the dotnet tool package in out\
echo        build.cmd cross PLATFORM    make the folder out\PLATFORM for linux-arm64, linux-x64 or win-x64
exit /b 0

:compile
set native=false
set "vswhere=%ProgramFiles(x86)%\Microsoft Visual Studio\Installer\vswhere.exe"
set "linker=Microsoft.VisualStudio.Component.VC.Tools.x86.x64"
if not exist "%vswhere%" goto publish
"%vswhere%" -latest -products * -requires %linker% -property installationPath | findstr . >nul
if not errorlevel 1 set native=true

:publish
if %native%==false call :say "No native toolchain (Visual C++) was found, so runtests.exe will need the .NET runtime."
call :say "Step 1 of 2: fetching packages"
dotnet restore "%root%RunTests.sln" %quiet% -p:Native=%native% 1>&2
if errorlevel 1 exit /b 1
call :say "Step 2 of 2: compiling, which takes a minute or two"
dotnet publish "%root%runner" --no-restore --output "%out%" %quiet% -p:Native=%native% 1>&2
if errorlevel 1 exit /b 1
call :say "Built out\runtests.exe"
goto %action%

:build
exit /b 0

:test
call :say "Running the NUnit tests"
set "RUNTESTS_BINARY=%out%\runtests.exe"
dotnet test "%root%tests" --logger "console;verbosity=minimal" %arguments% %quiet%
if errorlevel 1 exit /b 1
call :say "Running the bundled suite"
set arguments=-a -j -s --retry=1

:run
if not defined arguments set arguments=-a -j
set srcdir=
cd /d "%out%"
.\runtests.exe %arguments%
exit /b %errorlevel%

:install
set "prefix=%~2"
if not defined prefix set "prefix=%USERPROFILE%\.local"
call :lay_out "%prefix%"
if errorlevel 1 exit /b 1
call :say "Installed. To run it by name, add the prefix's bin folder to PATH."
exit /b 0

:pack
call :say "Packing"
dotnet pack "%root%runner" --output "%out%" %quiet% 1>&2
if errorlevel 1 exit /b 1
if %native%==false call :say "build.cmd: the archive needs the native binary; install Visual C++, and remove out"
if %native%==false exit /b 1
cd /d "%out%"
for /f "tokens=2" %%v in ('.\runtests.exe --version') do set "name=runtests-%%v-windows-x86_64"
set "stage=%root%artifacts\archive"
if exist "%stage%" rmdir /s /q "%stage%"
call :lay_out "%stage%\%name%"
if errorlevel 1 exit /b 1
"%SystemRoot%\System32\tar.exe" -a -cf "%name%.zip" -C "%stage%" "%name%"
if errorlevel 1 exit /b 1
echo "%out%\%name%.zip"
exit /b 0

rem Native AOT cannot cross from one operating system to another, so these programs carry the runtime.
:cross
set platform=
for %%p in (linux-arm64 linux-x64 win-x64) do if "%~2"=="%%p" set "platform=%%p"
if not defined platform goto misuse
call :say "Building for %platform%; that takes a minute or two"
dotnet publish "%root%runner" --artifacts-path "%root%artifacts\%platform%" --output "%out%\%platform%" ^
    --runtime %platform% --self-contained -p:DebugType=none -p:DynamicCodeSupport=false %quiet% 1>&2
exit /b %errorlevel%

:lay_out
set "manual=%~1\share\doc\runtests"
if not exist "%~1\bin" mkdir "%~1\bin"
xcopy /q /y /e /i "%root%docs" "%manual%\docs" >nul
copy /y "%root%README.md" "%manual%" >nul
copy /y "%root%LICENSE" "%manual%" >nul
"%out%\runtests.exe" --generate notices >"%manual%\THIRD-PARTY-NOTICES.txt"
if errorlevel 1 exit /b 1
if %native%==false copy /y "%out%\*.dll" "%~1\bin" >nul
if %native%==false copy /y "%out%\runtests.*.json" "%~1\bin" >nul
copy /y "%out%\runtests.exe" "%~1\bin" >nul
exit /b %errorlevel%

:say
echo %~1 1>&2
exit /b 0
