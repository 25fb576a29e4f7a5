namespace RunTests.Runner.Options;

/// <summary>The flags for one task, as the help text shows them.</summary>
internal sealed record FlagGroup(string Task, Flag[] Flags);
