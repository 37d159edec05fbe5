/// Windows and profiles for the tests of Auto.
module RadarClutter.Core.Tests.AutoCases

open System
open System.Numerics
open RadarClutter.Core

let draw trial scene =
    Scene.simulate 11L trial scene |> succeed

let patches list = Scene.ofPatches list

let withKind kind = { Options.auto with Clutter = kind }

let tryJudge (options: AutoOptions) side (start, stop) profile =
    { Options.defaults with
        Method = Method.Auto options
        TrainingPerSide = side
    }
    |> Classifier.create
    |> Result.bind (fun classifier -> Classifier.classify classifier profile { Start = start; End = stop })

/// The paper's window, with default options.
let judge profile =
    tryJudge Options.auto 16 (16, 24) profile |> succeed

let mapOf profile =
    Mapper.create Options.defaults None
    |> Result.bind (fun mapper -> Mapper.map mapper profile)
    |> succeed

let edgesOf (map: ClutterMap) = [ for edge in map.Edges -> edge.Cell ]

let cellsOf (profile: Profile) =
    [|
        for cell in profile.Cells.Start .. profile.Cells.End - 1 -> profile.Snapshot(cell).ToArray()
    |]

let profileOf (cells: Complex[][]) =
    Profile.ofSamples cells[0].Length 0 (ReadOnlySpan(Array.concat cells))
    |> succeed

/// Changes each cell, given its number.
let changed change profile =
    cellsOf profile |> Array.mapi change |> profileOf

let blanking cells =
    changed (fun cell samples ->
        if List.contains cell cells then
            Array.zeroCreate samples.Length
        else
            samples)

/// A scene of any size, rank, texture and layout, with its window's side and cells under test.
let anyWindow (seed: int) =
    let random = Random seed
    let channels = [| 1; 2; 3; 5; 9; 16; 30 |][random.Next 7]
    let side, primary = random.Next(3, 20), random.Next(1, 9)
    let cells = 2 * side + primary

    let texture =
        if random.Next 3 = 0 then
            Some(0.5 + random.NextDouble() * 3.0)
        else
            None

    let angles () =
        [
            for _ in 1 .. random.Next(min channels 6 + 1) -> random.NextDouble() * 140.0 - 70.0
        ]

    let shared = angles ()

    let patch (start, stop) =
        { Scene.patch (stop - start) (random.NextDouble() * 50.0) with
            AnglesDegrees = if random.Next 4 = 0 then angles () else shared
            TextureShape = texture
        }

    let borders =
        List.sort (0 :: cells :: List.init (random.Next 3) (fun _ -> random.Next cells))

    let scene =
        { patches (List.map patch (List.pairwise borders)) with
            Channels = channels
        }

    draw seed scene, side, (side, side + primary)
