/// How near Model 2's full search comes to the core's peak rate of arithmetic.
module RadarClutter.Benchmarks.Limit

open System.Numerics
open System.Runtime.Intrinsics
open RadarClutter.Benchmarks.Workload

[<Literal>]
let private Rounds = 20000

/// Ten independent chains of multiply-adds, which is enough to keep two units busy.
let inline private chains ([<InlineIfLambda>] all: float -> 'V) ([<InlineIfLambda>] step: 'V -> 'V -> 'V) : 'V =
    let x = all 1e-3
    let mutable a, b, c, d, e = all 1.0, all 2.0, all 3.0, all 4.0, all 5.0
    let mutable f, g, h, i, j = all 6.0, all 7.0, all 8.0, all 9.0, all 10.0

    for _ in 1..Rounds do
        a <- step x a
        b <- step x b
        c <- step x c
        d <- step x d
        e <- step x e
        f <- step x f
        g <- step x g
        h <- step x h
        i <- step x i
        j <- step x j

    step (step (step a b) (step c d)) (step (step (step e f) (step g h)) (step i j))

let private wide () : float =
    chains Vector512.Create<float> (fun x sum -> Vector512.MultiplyAddEstimate(x, x, sum))
    |> Vector512.Sum

let private native () : float =
    chains Vector.Create<float> (fun x sum -> Vector.MultiplyAddEstimate(x, x, sum))
    |> Vector.Sum

/// The lanes that the kernels use on this processor.
let lanes: int =
    if Vector512.IsHardwareAccelerated then
        Vector512<float>.Count
    else
        Vector<float>.Count

/// Householder's reduction of a Hermitian matrix of order n takes 16n³/3 real operations, or about that.
let private reductionFlops (size: Size) : float =
    groups size (Array.head (windows size 30.0 1))
    |> List.sumBy (fun cells -> 16.0 / 3.0 * float (min size.Channels cells.ColumnCount) ** 3.0)

let run () : unit =
    Markdown.header
        [
            "Model 2's full search"
            "reduction"
            "the core's peak"
            "time at that peak"
            "time"
            "share"
        ]

    let oneFlop =
        Timing.timed (if Vector512.IsHardwareAccelerated then wide else native)
        |> Timing.per (20 * Rounds * lanes)

    for size, count in [ paper, 16; size 32 16 128 8, 1; size 128 16 64 10, 1 ] do
        let times =
            Timing.race
                1.0
                [
                    oneFlop
                    Work.single size Work.model2 (Some size.Rank) (windows size -100.0 count)
                ]

        let flops = reductionFlops size

        Markdown.row
            [
                string size
                $"{flops / 1e6:F1} Mflop"
                $"{1e-9 / times[0]:F0} Gflop/s"
                Timing.show (flops * times[0])
                Timing.show times[1]
                $"{100.0 * flops * times[0] / times[1]:F0}%%"
            ]
