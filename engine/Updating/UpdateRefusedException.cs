namespace RunTests.Engine.Updating;

/// <summary>An expectation cannot be rewritten safely. The message says why, and follows "not updated: ".</summary>
internal sealed class UpdateRefusedException(string reason) : Exception(reason);
