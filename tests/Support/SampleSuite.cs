using System.Diagnostics;
using System.Text.RegularExpressions;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Support;

/// <summary>Suites and stand-in programs for tests of the real command line.</summary>
internal static partial class SampleSuite
{
    public static string Passing { get; } = Test(Script("echo right"), Section("stdout", "right"));

    public static string Failing { get; } = Test(Script("echo wrong"), Section("stdout", "right"));

    /// <summary>The <c>&lt;reply&gt;</c> of a plain HTTP exchange.</summary>
    public static string Hello { get; } = Section("data", "HTTP/1.1 200 OK", "Content-Length: 6", "", "hello");

    /// <summary>The <c>&lt;protocol&gt;</c> that <see cref="Get"/> gives rise to.</summary>
    public static string Request { get; } = Section(
        "protocol crlf=\"yes\"", "GET /%TESTNUMBER HTTP/1.1", "Host: %HOSTIP:%HTTPPORT", "");

    /// <summary>The <c>&lt;client&gt;</c> of a plain HTTP exchange.</summary>
    public static string Get(string options = "") =>
        Section("server", "http") + Section(
            "command", $"-H User-Agent: -H Accept: http://%HOSTIP:%HTTPPORT/%TESTNUMBER {options}");

    /// <summary>A folder whose suite holds these files, numbered from 1.</summary>
    public static TempFolder Of(params string[] files)
    {
        var folder = new TempFolder();
        Write(folder, files);
        return folder;
    }

    public static void Write(TempFolder folder, params string[] files)
    {
        foreach (var (index, text) in files.Index())
        {
            folder.Write($"data/test{index + 1}", text);
        }
    }

    public static void WriteProgram(TempFolder folder, string name, string script)
    {
        var path = folder.Write(name, $"#!/bin/sh\n{script}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }

    /// <summary>Writes <c>./curl</c>, which claims to be a debug build and runs its last argument as shell.</summary>
    public static void WriteDebugCurl(TempFolder folder) => WriteProgram(folder, "curl", """
        for last; do :; done
        [ "$last" = --version ] && exec printf 'curl 8.21.0 (Linux) libcurl/8.21.0\nProtocols: file http\nFeatures: Debug\n'
        take() { echo "MEM lib.c:$1 malloc($2) = 0x$1" >> "$CURL_MEMDEBUG"; }
        give() { echo "MEM lib.c:99 free(0x$1)" >> "$CURL_MEMDEBUG"; }
        eval "$last"
        """);

    /// <summary>Runs a line of shell in the folder, where <c>$0</c> is the program.</summary>
    public static Task<CommandResult> RunInShellAsync(TempFolder folder, string line)
    {
        var start = CommandLine.Describe(folder, "-c", line, CommandLine.Program);
        start.FileName = "/bin/sh";
        return CommandLine.FinishAsync(Process.Start(start));
    }

    /// <summary>The numbers of the tests that ran or were listed, in the order shown.</summary>
    public static string Shown(this CommandResult run) =>
        string.Join(' ', Heading().Matches(run.Output).Select(match => int.Parse(match.Groups[1].Value)));

    [GeneratedRegex(@"^test ([0-9]{4})\.\.\.", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
