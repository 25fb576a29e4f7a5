namespace RunTests.Engine.Torture;

/// <summary>Which allocations <c>-t</c> makes fail.</summary>
/// <param name="Only">The number of the one allocation; null for all.</param>
/// <param name="Shallow">How many to pick at random; 0 for all.</param>
internal sealed record TortureOptions(int? Only, int Shallow);
