/// Prints the tables of docs/speed.md: all of them, or the ones that are named.
module RadarClutter.Benchmarks.Program

open System
open System.Globalization
open System.Runtime.InteropServices

let private tables: (string * (unit -> unit)) list =
    [
        "ratios", Ratios.run
        "banks", Banks.run
        "frames", Frames.run
        "maps", Maps.run
        "images", Images.run
        "soak", Soak.run
        "threads", Threads.run
        "allocation", Allocation.run
        "limit", Limit.run
        "growth", Growth.run
        "start-up", StartUp.run
        "stopping", Stopping.run
    ]

[<EntryPoint>]
let main (arguments: string[]) : int =
    CultureInfo.CurrentCulture <- CultureInfo.InvariantCulture
    let names = List.map fst tables

    match arguments |> Array.tryFind (fun name -> not (List.contains name names)) with
    | Some unknown ->
        let known = String.concat ", " names
        Console.Error.WriteLine $"There is no table '{unknown}'. Name any of {known}, or none for all."
        2
    | None ->
        Console.WriteLine
            $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.RuntimeIdentifier}, {Environment.ProcessorCount} processors, {Limit.lanes} lanes."

        try
            for name, run in tables do
                if arguments.Length = 0 || Array.contains name arguments then
                    run ()

            0
        with :? InvalidOperationException as failure ->
            Console.Error.WriteLine failure.Message
            1
