namespace RadarClutter.Benchmarks

open System
open System.Diagnostics
open System.Globalization
open System.IO
open System.Numerics
open System.Runtime.InteropServices
open MathNet.Numerics.LinearAlgebra

/// The LAPACK floor of one window: a Python process that holds the scatter matrices of its groups of cells. See floor.py.
type Floor(groups: Matrix<Complex> list) =
    let start (python: string) : (Process * string) option =
        let script = Path.Combine(AppContext.BaseDirectory, "floor.py")

        let info =
            ProcessStartInfo(
                python,
                [ script; string groups.Length; string groups.Head.RowCount ],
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

            for group in groups do
                let entries = group.ConjugateTransposeAndMultiply(group).ToRowMajorArray()
                child.StandardInput.BaseStream.Write(MemoryMarshal.AsBytes(ReadOnlySpan<Complex> entries))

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
            invalidOp "The LAPACK floor needs Python with NumPy. Install it, or name its interpreter in PYTHON.")

    member _.Matrices: int = groups.Length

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
