namespace RunTests.Format.LineEdits;

/// <summary>Abandons a translation that has met a form which may be valid, but which only perl can evaluate.</summary>
internal sealed class NeedsPerlException : Exception;
