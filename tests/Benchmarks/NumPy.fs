namespace RadarClutter.Benchmarks

open System
open System.Diagnostics
open System.Globalization
open System.IO
open System.Numerics
open System.Runtime.InteropServices

/// A Python process that holds some numbers, and on one thread times a script's work on them.
type NumPy(scriptName: string, sizes: int list, numbers: Complex[]) =
    let start (python: string) : (Process * string) option =
        let script = Path.Combine(AppContext.BaseDirectory, scriptName)

        let info =
            ProcessStartInfo(
                python,
                script :: List.map string sizes,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true
            )

        for name in
            [
                "OPENBLAS_NUM_THREADS"
                "OMP_NUM_THREADS"
                "MKL_NUM_THREADS"
                "VECLIB_MAXIMUM_THREADS"
            ] do
            info.Environment[name] <- "1"

        // Either would keep OpenBLAS from choosing its best kernels for this processor.
        for name in [ "OPENBLAS_CORETYPE"; "OPENBLAS_L2_SIZE" ] do
            info.Environment.Remove name |> ignore

        try
            let child = Process.Start info

            child.StandardInput.BaseStream.Write(MemoryMarshal.AsBytes(ReadOnlySpan numbers))
            child.StandardInput.BaseStream.Flush()

            child.StandardOutput.ReadLine()
            |> Option.ofObj
            |> Option.map (fun version -> child, version)
        with
        | :? ComponentModel.Win32Exception
        | :? IOException -> None

    let child, version =
        match Environment.GetEnvironmentVariable "PYTHON" with
        | null -> [ "python3"; "/usr/bin/python3"; "python" ]
        | chosen -> [ chosen ]
        |> List.tryPick start
        |> Option.defaultWith (fun () ->
            invalidOp "This table needs Python with NumPy and SciPy. Install them, or name its interpreter in PYTHON.")

    member _.NumPyVersion: string = version

    /// The seconds of one call, by Python's own clock.
    member _.Time() : float =
        child.StandardInput.BaseStream.WriteByte 0uy
        child.StandardInput.BaseStream.Flush()
        Double.Parse(child.StandardOutput.ReadLine(), CultureInfo.InvariantCulture)

    interface IDisposable with
        member _.Dispose() : unit =
            child.StandardInput.Close()
            child.WaitForExit()
            child.Dispose()
