/// How cost grows with the channels, the training cells and the length of a profile.
module RadarClutter.Benchmarks.Growth

open RadarClutter.Benchmarks.Workload
open RadarClutter.Benchmarks.Work

let private table (title: string) (values: int list) (rows: (string * (int -> Timing.Timed)) list) : unit =
    Markdown.header (title :: List.map string values)

    for name, work in rows do
        Markdown.row (name :: List.map Timing.show (Timing.race 1.0 (List.map work values)))

let private methods (sized: int -> Size) : (string * (int -> Timing.Timed)) list =
    [
        for name, method, rank in
            [
                "Model 2", model2, Some paper.Rank
                "Model 1", model1, Some paper.Rank
                "Auto", auto, None
            ] -> name, fun value -> single (sized value) method rank (windows (sized value) 30.0 4)
    ]

let run () : unit =
    table
        "one window, N ="
        [ 4; 9; 16; 32; 64; 128; 512 ]
        (methods (fun channels -> { paper with Channels = channels }))

    table "one window, K_S =" [ 16; 32; 64; 128; 256; 512 ] (methods (fun cells -> { paper with Secondary = cells }))

    let atLevel (level: int) =
        single paper model2 (Some paper.Rank) (windows paper (float level) 16)

    table "one window, clutter over noise in dB" [ 0; 5; 10; 20; 30; 60; 80 ] [ "Model 2", atLevel ]

    table
        "cells in the profile"
        [ 500; 5000; 50000 ]
        [
            "Model 2 slid, per window", slid paper (Some paper.Rank)
            "the default map, per cell", mapped paper
            "the same without any edge", (fun cells -> mapOf (profile paper 0 [ cells, 30.0 ]))
        ]
