using System.Runtime.InteropServices;
using RunTests.Format;

namespace RunTests.Servers.Processes.Posix;

/// <summary>
/// One call of <c>posix_spawn</c>. The child opens its own files, so the runner holds no descriptor for it.
/// </summary>
internal static unsafe class Spawn
{
    private const string NullDevice = "/dev/null";
    private const int ReadWriteForAll = 0b110_110_110;

    private static readonly bool s_canCloseFrom =
        NativeLibrary.TryGetExport(
            NativeLibrary.GetMainProgramHandle(), "posix_spawn_file_actions_addclosefrom_np", out _);

    /// <summary>O_WRONLY, O_CREAT and O_TRUNC.</summary>
    private static int CreateFlags => OperatingSystem.IsLinux() ? 0x1 | 0x40 | 0x200 : 0x1 | 0x200 | 0x400;

    /// <summary>Starts a child and returns its id.</summary>
    /// <param name="mark">The mark that it inherits; see <see cref="Marks"/>.</param>
    /// <param name="input">A descriptor to use in place of <see cref="ProcessSpec.Input"/>.</param>
    public static int Start(ProcessSpec spec, ulong mark, int? input = null)
    {
        var program = Locate(spec);
        var actions = stackalloc long[Libc.OpaqueLongs];
        var attributes = stackalloc long[Libc.OpaqueLongs];
        Require(spec, Libc.InitActions(actions));
        Require(spec, Libc.InitAttributes(attributes));
        try
        {
            AddFiles(spec, actions, input);
            SetAttributes(spec, attributes);
            var error = Call(out var id, [program, .. spec.Arguments], spec, actions, attributes, mark);
            if (error == Libc.NotABinary)
            {
                // As in execvp and Perl, a script without a #! line is a shell script.
                error = Call(
                    out id, ["/bin/sh", "sh", program, .. spec.Arguments.Skip(1)], spec, actions, attributes, mark);
            }
            return error == 0 ? id : throw ProgramSearch.CannotStart(spec, Explain(spec, error));
        }
        finally
        {
            _ = Libc.DestroyActions(actions);
            _ = Libc.DestroyAttributes(attributes);
        }
    }

    private static string Locate(ProcessSpec spec)
    {
        var name = spec.Arguments[0];
        if (ProgramSearch.IsPath(name))
        {
            return Path.Combine(Latin1.FromSystem(spec.WorkingDirectory), name);
        }
        var found = ProgramSearch.Find(
            Latin1.ToSystem(name), ProgramSearch.Folders(spec.Environment), spec.WorkingDirectory);
        return Latin1.FromSystem(found ?? throw ProgramSearch.CannotStart(spec, "not found in PATH"));
    }

    private static int Call(
        out int id, string[] pathAndArguments, ProcessSpec spec, void* actions, void* attributes, ulong mark)
    {
        using var words = new NativeStrings(pathAndArguments);
        using var environment = new NativeStrings([.. spec.Environment.Select(pair => $"{pair.Key}={pair.Value}")]);
        using var worn = Marks.Wear(mark);
        return Libc.Spawn(out id, words.Pointer[0], actions, attributes, words.Pointer + 1, environment.Pointer);
    }

    private static void AddFiles(ProcessSpec spec, void* actions, int? input)
    {
        Require(spec, Libc.AddChangeDirectory(actions, spec.WorkingDirectory));
        if (!spec.Interactive)
        {
            Require(spec, input is { } descriptor
                ? Libc.AddDuplicate(actions, descriptor, 0)
                : Libc.AddOpen(actions, 0, spec.Input ?? NullDevice, 0, 0));
            Require(spec, Libc.AddOpen(actions, 1, spec.Output ?? NullDevice, CreateFlags, ReadWriteForAll));
            Require(spec, spec.Error == spec.Output
                ? Libc.AddDuplicate(actions, 1, 2)
                : Libc.AddOpen(actions, 2, spec.Error ?? NullDevice, CreateFlags, ReadWriteForAll));
        }
        if (s_canCloseFrom)
        {
            // The runtime's own descriptors close on exec, but not those that the runner inherited.
            Require(spec, Libc.AddCloseFrom(actions, 3));
        }
    }

    private static void SetAttributes(ProcessSpec spec, void* attributes)
    {
        const short defaultSignals = 0x4, signalMask = 0x8;
        const short linuxSession = 0x80, appleSession = 0x400, appleCloseOthers = 0x4000;
        var detach = spec.Interactive ? 0 : OperatingSystem.IsLinux() ? linuxSession : appleSession | appleCloseOthers;
        Require(spec, Libc.SetFlags(attributes, (short)(defaultSignals | signalMask | detach)));

        // The runtime ignores SIGPIPE, and an ignored signal would stay ignored in the child.
        var signals = stackalloc long[Libc.OpaqueLongs];
        _ = Libc.FillSignals(signals);
        Require(spec, Libc.SetDefaultSignals(attributes, signals));
        _ = Libc.EmptySignals(signals);
        Require(spec, Libc.SetSignalMask(attributes, signals));
    }

    /// <summary>The system gives one error number for all steps, so look for the step that it came from.</summary>
    private static string Explain(ProcessSpec spec, int error)
    {
        const int mayWrite = 2;
        var reason = Marshal.GetPInvokeErrorMessage(error);
        var culprit = !Directory.Exists(spec.WorkingDirectory) ? spec.WorkingDirectory
            : spec.Input is not null && !Path.Exists(spec.Input) ? spec.Input
            : Array.Find([spec.Output, spec.Error], file => file is not null && Libc.Access(file, mayWrite) != 0);
        return culprit is null ? reason : $"{culprit}: {reason}";
    }

    private static void Require(ProcessSpec spec, int error)
    {
        if (error != 0)
        {
            throw ProgramSearch.CannotStart(spec, Marshal.GetPInvokeErrorMessage(error));
        }
    }
}
