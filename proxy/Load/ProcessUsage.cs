namespace RunTests.Proxy.Load;

/// <summary>
/// What a process and its descendants hold. Each figure is null where Linux's <c>/proc</c> does not give it.
/// </summary>
internal static class ProcessUsage
{
    public static long? Descriptors(int? process) =>
        Sum(process, folder => Directory.EnumerateFileSystemEntries($"{folder}/fd").Count());

    /// <summary>The resident bytes.</summary>
    public static long? Memory(int? process) =>
        Sum(process, folder =>
            long.Parse(File.ReadAllText($"{folder}/statm").Split(' ')[1]) * Environment.SystemPageSize);

    private static long? Sum(int? process, Func<string, long> read)
    {
        if (process is null || !OperatingSystem.IsLinux() || !Directory.Exists($"/proc/{process}"))
        {
            return null;
        }
        try
        {
            return Family($"{process}").Sum(member => UnlessGone(() => read($"/proc/{member}"), 0));
        }
        catch (UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static List<string> Family(string first)
    {
        // Not every kernel lists a thread's children, and asking each process for its parent is far slower.
        var byParent = File.Exists($"/proc/{first}/task/{first}/children")
            ? null
            : Directory.EnumerateDirectories("/proc")
            .Select(folder => Path.GetFileName(folder))
            .Where(name => char.IsAsciiDigit(name[0]))
            .ToLookup(name => UnlessGone(() => ParentOf(name), ""));
        List<string> family = [first];
        for (var next = 0; next < family.Count; next++)
        {
            var member = family[next];
            family.AddRange((byParent?[member] ?? UnlessGone(() => ChildrenOf(member), [])).Except(family).ToList());
        }
        return family;
    }

    private static List<string> ChildrenOf(string process) =>
    [
        .. Directory.EnumerateDirectories($"/proc/{process}/task").SelectMany(thread =>
            UnlessGone(() => File.ReadAllText($"{thread}/children"), "")
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)),
    ];

    /// <summary>The parent follows the state, which follows a name that may hold anything.</summary>
    private static string ParentOf(string process)
    {
        try
        {
            var status = File.ReadAllText($"/proc/{process}/stat");
            return status[(status.LastIndexOf(')') + 1)..].Split(' ', 4).ElementAtOrDefault(2) ?? "";
        }
        catch (UnauthorizedAccessException)
        {
            return "";
        }
    }

    private static T UnlessGone<T>(Func<T> read, T otherwise)
    {
        try
        {
            return read();
        }
        catch (IOException)
        {
            return otherwise;
        }
    }
}
