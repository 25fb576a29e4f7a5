namespace RunTests.Format.Schema;

/// <summary>The sections of curl's own format, in any release, and <c>&lt;params&gt;</c>.</summary>
internal static class CurlSections
{
    private static readonly string[] s_content = ["crlf", "nonewline", "mode", "base64", "hex"];

    public static SectionRule[] Rows { get; } =
    [
        new("info", "keywords"),
        new("info", "params"),

        new("reply", "data", [.. s_content, "nocheck", "sendzero"]) { HighestNumber = int.MaxValue },
        new("reply", "connect", [.. s_content, "nocheck"]) { HighestNumber = int.MaxValue },
        new("reply", "datacheck", s_content) { HighestNumber = 4, IsCheck = true },
        new("reply", "size"),
        new("reply", "mdtm"),
        new("reply", "postcmd"),
        new("reply", "servercmd"),
        new("reply", "dns"),

        new("client", "server"),
        new("client", "features"),
        new("client", "killserver"),
        new("client", "precheck"),
        new("client", "postcheck") { IsCheck = true },
        new("client", "tool"),
        new("client", "name"),
        new("client", "setenv"),
        new("client", "command", "option", "timeout", "delay", "type") { Validate = CurlContent.ValidateCommand },
        new("client", "file", [.. s_content, "name"]) { HighestNumber = 4, Validate = CurlContent.ValidateFile },
        new("client", "stdin", s_content),
        new("client", "disable"),

        new("verify", "errorcode") { Validate = section => CurlContent.ExitCodes(section) },
        new("verify", "protocol", s_content),
        new("verify", "proxy", s_content),
        new("verify", "stdout", [.. s_content, "loadfile"]),
        new("verify", "stderr", s_content),
        new("verify", "upload", s_content),
        new("verify", "file", [.. s_content, "name"]) { HighestNumber = 4, Validate = CurlContent.ValidateFile },
        new("verify", "notexists"),
        new("verify", "postcheck"),
        new("verify", "socks"),
        new("verify", "dns", "host"),
        new("verify", "limits") { Validate = section => CurlContent.MemoryLimits(section) },
        new("verify", "valgrind") { IsCheck = false },
        new("verify", "strip") { IsCheck = false, Validate = section => LineFilter.Dropping(section) },
        new("verify", "strippart") { IsCheck = false, Validate = section => LineFilter.Editing(section) },
        new("verify", "stripfile")
        {
            HighestNumber = 4,
            IsCheck = false,
            Validate = section => LineFilter.Editing(section),
        },
    ];
}
