using RunTests.Engine.Torture;

namespace RunTests.Engine.Scheduling;

/// <summary>How many tests run at once, in which way, and when the run stops.</summary>
internal sealed record ScheduleOptions
{
    /// <summary>0 without <c>-j</c>; null for a bare <c>-j</c>.</summary>
    public int? Jobs { get; init; } = 0;

    public bool KeepGoing { get; init; }

    public int? MostFailures { get; init; }

    public int Retries { get; init; }

    public int? Minimum { get; init; }

    /// <summary>A warning about the selection fails the run.</summary>
    public bool Strict { get; init; }

    public bool Shuffle { get; init; }

    /// <summary>A person is at the keyboard.</summary>
    public bool Interactive { get; init; }

    /// <summary>Only one server can listen on a given port.</summary>
    public bool FixesPorts { get; init; }

    /// <summary>Null without <c>-t</c>.</summary>
    public TortureOptions? Torture { get; init; }

    public bool Update { get; init; }
}
