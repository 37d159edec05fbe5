/// Runs the suites that hold the tuned paths against `Paper` again, with narrower instructions. The runtime fixes
/// its instruction set when it starts, so each run is a process of its own. This process has the widest that there is.
module RadarClutter.Core.Tests.InstructionSetTests

open System
open System.Diagnostics
open System.Reflection
open System.Runtime.Intrinsics
open Expecto

let private suites =
    [ "kernel"; "agreement"; "slide"; "screen"; "reference vectors"; "switches" ]

let private passesWithout (switch: string) =
    let arguments =
        [
            Assembly.GetExecutingAssembly().Location
            "--no-spinner"
            "--colours"
            "0"
            "--summary"
            "--filter"
            "Tuned"
        ]

    let start = ProcessStartInfo("dotnet", arguments, RedirectStandardOutput = true)
    start.Environment[switch] <- "0"
    start.Environment["CLUTTER_TEST_RERUN"] <- "1"
    // So short a run would otherwise test mostly unoptimised code.
    start.Environment["DOTNET_TieredCompilation"] <- "0"
    use child = Process.Start start
    let output = child.StandardOutput.ReadToEnd()
    child.WaitForExit()
    Expect.equal child.ExitCode 0 output

    for suite in suites do
        Expect.stringContains output $"Tuned {suite}." "The suite ran."

[<Tests>]
let tests =
    testList
        "Instruction sets"
        [
            test "the tuned paths agree without AVX-512" { passesWithout "DOTNET_EnableAVX512" }
            test "the tuned paths agree without intrinsics" { passesWithout "DOTNET_EnableHWIntrinsic" }
        ]

[<Tests>]
let switches =
    testList
        "Tuned switches"
        [
            for switch, accelerated in
                [
                    "DOTNET_EnableAVX512", Vector512.IsHardwareAccelerated
                    "DOTNET_EnableHWIntrinsic", Vector128.IsHardwareAccelerated
                ] do
                if Environment.GetEnvironmentVariable switch = "0" then
                    test $"the runtime obeys {switch}" { Expect.isFalse accelerated "Acceleration" }
        ]
