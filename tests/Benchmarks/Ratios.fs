/// RadarClutter on one thread, against the LAPACK floor and plain MathNet.
module RadarClutter.Benchmarks.Ratios

open RadarClutter.Core
open RadarClutter.Benchmarks.Workload
open RadarClutter.Benchmarks.Work

/// Races the rows of one size together with their peers.
let private race (seconds: float) (size: Size) (rows: (string * Timing.Timed) list) : unit =
    let window = Array.head (windows size 30.0 1)
    use floor = new Floor(groups size window)

    let times =
        Timing.race seconds (floor.Time :: mathNet size window :: [ for _, work in rows -> work ])

    let lapack = times.Head

    let print (name: string) (time: float) =
        Markdown.row [ name; Timing.show time; Markdown.ratio lapack time ]

    print $"**{size}**: the floor, {floor.Matrices} matrices, NumPy {floor.NumPyVersion}" lapack
    print "the same on MathNet" times[1]

    for (name, _), time in List.zip rows (List.skip 2 times) do
        print name time

/// A row on clutter that stands 30 dB above the noise, and one on noise alone, where no layout can be ruled out.
let private model2Rows (size: Size) (count: int) : (string * Timing.Timed) list =
    [
        "Model 2", single size model2 (Some size.Rank) (windows size 30.0 count)
        "on noise alone", single size model2 (Some size.Rank) (windows size -100.0 count)
    ]

/// Our extensions against Model 2, on the same windows.
let private extensions (seconds: float) (size: Size) (rank: int option) (count: int) : unit =
    let windows = windows size 30.0 count

    let target =
        Classifier.withTarget (succeed (Steering.ofAngle size.Channels 5.0)) 1e-3

    let rows =
        [
            "Model 2", single size model2 rank windows
            for structure in List.tail Paper.Structured.structures do
                string structure, extended (Classifier.withStructure (Some structure)) size model2 rank windows
            "structure chosen", extended (Classifier.withStructure None) size model2 rank windows
            "joint test, Model 2", extended target size model2 rank windows
            "joint test, Auto", extended target size auto rank windows
        ]

    let times = Timing.race seconds (List.map snd rows)

    Markdown.header
        [
            $"""{size}, rank {if rank.IsSome then "given" else "estimated"}"""
            "time"
            "over Model 2's"
        ]

    for (name, _), time in List.zip rows times do
        Markdown.row [ name; Timing.show time; $"{time / times.Head:F2}" ]

let run () : unit =
    Markdown.header [ "one window"; "time"; "x the floor" ]
    let cluttered, known = windows paper 30.0 16, Some paper.Rank

    race
        20.0
        paper
        [
            yield! model2Rows paper 16
            "Model 2, rank estimated", single paper model2 None cluttered
            "Model 1", single paper model1 known cluttered
            "Auto, rank estimated", single paper auto None cluttered
            "Model 2 slid, per window", slid paper known 1000
            "the same, rank estimated", slid paper None 1000
            "the default map, per cell", mapped paper 1000
        ]

    for large in [ size 32 16 128 8; size 128 16 64 10 ] do
        race 5.0 large (model2Rows large 4)

    extensions 8.0 paper known 16
    extensions 8.0 paper None 16
    extensions 5.0 (size 32 16 128 8) (Some 8) 4
