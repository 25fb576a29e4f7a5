using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace RunTests.Servers.Processes.Windows;

/// <summary>The process and job functions of 64-bit Windows.</summary>
internal static partial class Kernel32
{
    private const string Library = "kernel32";

    [LibraryImport(Library, EntryPoint = "CreateProcessW", SetLastError = true,
        StringMarshalling = StringMarshalling.Utf16)]
    [return: MarshalAs(UnmanagedType.Bool)]
    public static partial bool CreateProcess(
        string program, [In, Out] char[] commandLine, nint processSecurity, nint threadSecurity,
        [MarshalAs(UnmanagedType.Bool)] bool inheritHandles,
        uint flags, string environment, string directory, in StartupInfo startup, out ProcessInformation process);

    [LibraryImport(Library, EntryPoint = "CreateJobObjectW", SetLastError = true)]
    public static partial SafeWaitHandle CreateJobObject(nint security, nint name);

    [LibraryImport(Library, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    public static partial bool SetInformationJobObject(
        SafeWaitHandle job, int informationClass, in JobLimits limits, int size);

    [LibraryImport(Library, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    public static partial bool AssignProcessToJobObject(SafeWaitHandle job, SafeWaitHandle process);

    [LibraryImport(Library)]
    public static partial int TerminateProcess(SafeWaitHandle process, uint code);

    [LibraryImport(Library)]
    public static partial int ResumeThread(SafeWaitHandle thread);

    [LibraryImport(Library, SetLastError = true)]
    [return: MarshalAs(UnmanagedType.Bool)]
    public static partial bool GetExitCodeProcess(SafeWaitHandle process, out int code);

    [LibraryImport(Library)]
    public static partial int GetProcessTimes(
        SafeWaitHandle process, out long creation, out long exit, out long kernel, out long user);

    /// <summary>The fields of <c>STARTUPINFOW</c> that are used.</summary>
    [StructLayout(LayoutKind.Explicit, Size = Bytes)]
    public struct StartupInfo
    {
        public const int Bytes = 104;

        [FieldOffset(0)] public int Size;
        [FieldOffset(60)] public int Flags;
        [FieldOffset(80)] public nint Input;
        [FieldOffset(88)] public nint Output;
        [FieldOffset(96)] public nint Error;
    }

    /// <summary>The field of <c>JOBOBJECT_EXTENDED_LIMIT_INFORMATION</c> that is used.</summary>
    [StructLayout(LayoutKind.Explicit, Size = Bytes)]
    public struct JobLimits
    {
        public const int Bytes = 144;

        [FieldOffset(16)] public int Flags;
    }

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct ProcessInformation(nint Process, nint Thread, int ProcessId, int ThreadId);
}
