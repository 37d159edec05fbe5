/// What the rule for points leaves of a large ship: pieces of its hull, and pieces of the streaks in which the sidelobes of
/// its many scatterers add up. A piece is some pixels, the strongest first.
module internal RadarClutter.Core.Bodies

open System.Collections.Generic

/// The parts of one object have gaps of at most this share of the largest object.
let private gapShare: float = 0.15

/// A piece of a streak has at most this share of its source's peak power (−15 dB).
let private highestStreak: float = 0.03

/// The rows and the cells of a piece.
let box (pixels: Return[]) : CellRange * CellRange =
    let span (place: Return -> int) =
        let places = Array.map place pixels

        {
            Start = Array.min places
            End = Array.max places + 1
        }

    span _.Look, span _.Cell

/// Whether a piece lies in the glare of a far stronger one, and does not stand out from the streak that runs through it.
/// The streak is measured on both sides, so a target beside a ship whose sidelobes were tapered away is kept.
let private isStreak (survey: ImageSurvey) (threshold: float) (pixels: Return[]) : bool =
    let blocks, peak = survey.Blocks, pixels[0]

    let powerAt (row: int, cell: int) =
        if
            uint row < uint (blocks.Rows * blocks.Side)
            && uint cell < uint (blocks.Columns * blocks.Side)
        then
            Some blocks.Sums[blocks.Holding(row, cell)]
            |> Option.filter (fun sum -> sum.X > 0.0f)
            |> Option.map (fun sum -> log (float (sum.Z / sum.X)))
        else
            None

    let hides (range: CellRange) (place: int -> int * int) =
        [ range.Start - blocks.Side; range.End - 1 + blocks.Side ]
        |> List.choose (place >> powerAt)
        |> fun sides -> not sides.IsEmpty && peak.Power < threshold * exp (List.average sides)

    peak.Power < highestStreak * float survey.Areas.Glare[blocks.Holding(peak.Look, peak.Cell)]
    && (let rows, cells = box pixels

        hides rows (fun row -> row, peak.Cell)
        || hides cells (fun cell -> peak.Look, cell))

/// Both ranges as one, if they are close and together fit in an object of this length.
let private united (largest: int) (one: CellRange) (other: CellRange) : CellRange voption =
    let both =
        {
            Start = min one.Start other.Start
            End = max one.End other.End
        }

    if
        both.Length <= largest
        && float (both.Length - one.Length - other.Length) <= gapShare * float largest
    then
        ValueSome both
    else
        ValueNone

/// Adds each piece to the strongest before it that it is part of, until no more join.
[<TailCall>]
let rec private join (options: ImageOptions) (pieces: Return[][]) : Return[][] =
    let boxes, parts = Array.map box pieces, pieces |> Array.map ResizeArray

    let squares, kept =
        Dictionary<struct (int * int), ResizeArray<int>>(), ResizeArray<int>()

    for piece in 0 .. pieces.Length - 1 do
        Cancellation.Check()
        let peak, (rows, cells) = pieces[piece][0], boxes[piece]

        let down, across =
            peak.Look / max 1 options.ObjectRows, peak.Cell / max 1 options.ObjectCells

        let mutable host, whole = piece, boxes[piece]

        for near in 0..8 do
            match squares.TryGetValue(struct (down + near / 3 - 1, across + near % 3 - 1)) with
            | true, others ->
                for other in others do
                    match
                        united options.ObjectRows rows (fst boxes[other]),
                        united options.ObjectCells cells (snd boxes[other])
                    with
                    | ValueSome allRows, ValueSome allCells when other < host ->
                        host <- other
                        whole <- allRows, allCells
                    | _ -> ()
            | _ -> ()

        if host = piece then
            squares.TryAdd(struct (down, across), ResizeArray()) |> ignore
            squares[struct (down, across)].Add piece
            kept.Add piece
        else
            boxes[host] <- whole
            parts[host].AddRange pieces[piece]

    if kept.Count = pieces.Length then
        pieces
    else
        join options (kept.ToArray() |> Array.map (fun piece -> parts[piece].ToArray()))

/// The objects that some pieces make, strongest first. `threshold` is the SINR of a detection in plain speckle.
let assemble (options: ImageOptions) (survey: ImageSurvey) (threshold: float) (pieces: Return[][]) : Return[][] =
    pieces |> Array.filter (isStreak survey threshold >> not) |> join options
