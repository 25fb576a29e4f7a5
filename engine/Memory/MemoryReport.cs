namespace RunTests.Engine.Memory;

/// <summary>What a debug curl's memory log shows.</summary>
/// <param name="Problems">Leaks and bad releases, one line each with no newline. Empty for a clean log.</param>
/// <param name="Allocations">Calls that allocated memory.</param>
/// <param name="Operations">
/// Calls that torture can make fail: allocations, sockets and, in older releases, sends and receives.
/// </param>
/// <param name="MaximumAllocated">The most bytes in use at one time.</param>
/// <param name="LimitLine">The line that names the call which <c>CURL_MEMLIMIT</c> made fail.</param>
internal sealed record MemoryReport(
    IReadOnlyList<string> Problems, long Allocations, long Operations, long MaximumAllocated, string? LimitLine);
