namespace RunTests.Servers.Programs;

/// <summary>
/// An item of a list for <c>%for</c> that brings variables and lists of its own into the loop's body.
/// </summary>
/// <param name="Value">What the loop's variable stands for.</param>
public sealed record ProfileScope(
    string Value,
    IReadOnlyDictionary<string, string> Variables,
    IReadOnlyDictionary<string, IReadOnlyList<string>> Lists);
