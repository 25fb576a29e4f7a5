namespace RunTests.CrudeProxy;

/// <summary>Which connections are relayed. The others get the fixed answer.</summary>
internal enum Effort
{
    None,

    /// <summary>The first that carries a request, which is the runner's proof.</summary>
    First,

    /// <summary>Those that start with a request of the runner's own.</summary>
    Own,

    /// <summary>All, but in any exchange that is not the runner's own each <c>e</c> becomes <c>E</c>.</summary>
    Garbled,
}
