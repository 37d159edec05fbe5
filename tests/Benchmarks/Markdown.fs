/// Prints Markdown tables, a row at a time.
module RadarClutter.Benchmarks.Markdown

open System

let row (cells: string list) : unit =
    let joined = String.concat " | " cells
    Console.WriteLine $"| {joined} |"

let header (cells: string list) : unit =
    Console.WriteLine()
    row cells
    row [ for _ in cells -> "---" ]

/// How many times one time goes into another.
let ratio (slower: float) (faster: float) : string =
    let times = slower / faster

    if times < 10.0 then
        FormattableString.Invariant $"{times:F2}"
    else
        FormattableString.Invariant $"{times:F0}"
