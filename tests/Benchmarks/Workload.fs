/// The simulated data that the benchmarks run on.
module RadarClutter.Benchmarks.Workload

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

/// N, K_P, K_S and r.
type Size =
    {
        Channels: int
        Primary: int
        Secondary: int
        Rank: int
    }

    member this.Cells: int = this.Primary + this.Secondary

    member this.Cut: CellRange =
        {
            Start = this.Secondary / 2
            End = this.Secondary / 2 + this.Primary
        }

    override this.ToString() : string =
        $"N={this.Channels}, K_P={this.Primary}, K_S={this.Secondary}, r={this.Rank}"

let size (channels: int) (primary: int) (secondary: int) (rank: int) : Size =
    {
        Channels = channels
        Primary = primary
        Secondary = secondary
        Rank = rank
    }

let paper: Size = size 9 8 32 3

/// A benchmark must not time an error.
let succeed (result: Result<'T, ClutterError>) : 'T =
    result |> Result.defaultWith (fun error -> invalidOp error.Message)

/// Patches of clutter of the size's rank, each given by its cells and its power over the noise in dB.
let profile (size: Size) (look: int) (patches: (int * float) list) : Profile =
    let patch (cells: int, powerDb: float) =
        if size.Rank = paper.Rank then
            Scene.patch cells powerDb
        else
            { Scene.patch cells powerDb with
                AnglesDegrees = List.init size.Rank (fun i -> -50.0 + 100.0 * float i / float size.Rank)
            }

    { Scene.ofPatches (List.map patch patches) with
        Channels = size.Channels
    }
    |> Scene.simulate 1L look
    |> succeed

/// Windows in which the CUT's clutter has this power: in turn homogeneous, with one edge, with two, and with all
/// training cells stronger.
let windows (size: Size) (clutterDb: float) (count: int) : Profile[] =
    let side, outer = size.Secondary / 2, size.Secondary / 4

    Array.init count (fun look ->
        let before, after = [ 0, 0; outer, 0; outer, outer; side, side ][look % 4]

        profile
            size
            look
            [
                before, clutterDb + 10.0
                size.Cells - before - after, clutterDb
                after, clutterDb + 10.0
            ])

/// A range profile whose clutter steps between 30, 45 and 20 dB every 100 cells.
let scan (size: Size) (look: int) (cells: int) : Profile =
    profile
        size
        look
        [
            for patch in 0 .. (cells - 1) / 100 -> min 100 (cells - 100 * patch), [ 30.0; 45.0; 20.0 ][patch % 3]
        ]

let classifier (size: Size) (method: Method) (rank: int option) : Classifier =
    Classifier.create
        { Options.defaults with
            Method = method
            Rank = rank
            TrainingPerSide = size.Secondary / 2
        }
    |> succeed

/// The cells of each group that Model 2's full search of a window solves, as columns: 266 groups at the paper's size.
let groups (size: Size) (profile: Profile) : Matrix<Complex> list =
    let window =
        Paper.ReferenceWindow.ofProfile (size.Secondary / 2) 0 size.Cut profile
        |> succeed

    [
        for hypothesis in Paper.Model2.hypotheses do
            for splits in Paper.Model2.splits window size.Rank hypothesis do
                let grouping = Paper.Model2.grouping window size.Rank hypothesis splits
                yield! grouping.Own :: grouping.Foreign
    ]
    |> List.distinct
    |> List.map window.Columns
