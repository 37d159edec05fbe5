namespace RadarClutter.Core

open System

/// Where a reference window lies. The cells between these ranges are guard cells.
[<Struct>]
type WindowCells =
    {
        /// The training cells before the cells under test.
        Leading: CellRange
        /// The cells under test (the CUT, or primary data).
        Cut: CellRange
        /// The training cells after the cells under test.
        Lagging: CellRange
    }

    /// The paper's K_S: the training cells of both sides.
    member internal this.Secondary: int = this.Leading.Length + this.Lagging.Length

    member internal this.Count: int = this.Secondary + this.Cut.Length

    /// The range index of a cell in working order: the secondary cells in range order, then the primary ones.
    member internal this.CellAt(position: int) : int =
        if position < this.Leading.Length then
            this.Leading.Start + position
        elif position < this.Secondary then
            this.Lagging.Start + position - this.Leading.Length
        else
            this.Cut.Start + position - this.Secondary

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// A reference window that fits its profile, is finite and is not all zero.
[<Struct; NoEquality; NoComparison>]
type internal Window =
    {
        Profile: Profile
        Cells: WindowCells
        Scale: Scale
    }

    member this.Channels: int = this.Profile.Channels

module internal Window =
    /// Places the training cells around the CUT. A side stops where the profile does, so it may be short or empty.
    let around (trainingPerSide: int) (guardPerSide: int) (held: CellRange) (cut: CellRange) : WindowCells =
        let inside (cell: int) = Math.Clamp(cell, held.Start, held.End)

        {
            Leading =
                {
                    Start = inside (cut.Start - guardPerSide - trainingPerSide)
                    End = inside (cut.Start - guardPerSide)
                }
            Cut = cut
            Lagging =
                {
                    Start = inside (cut.End + guardPerSide)
                    End = inside (cut.End + guardPerSide + trainingPerSide)
                }
        }

    /// The training cells and the cells under test, in range order.
    let cells (window: Window) : int[] =
        Array.init window.Cells.Count window.Cells.CellAt |> Array.sort

    let private scaleOf (profile: Profile) (cells: WindowCells) : Result<Scale, ClutterError> =
        match Scale.peak profile cells.Leading, Scale.peak profile cells.Cut, Scale.peak profile cells.Lagging with
        | Ok leading, Ok cut, Ok lagging ->
            let span =
                {
                    Start = cells.Leading.Start
                    End = cells.Lagging.End
                }

            Scale.ofPeak span (max leading (max cut lagging))
        | Error error, _, _
        | _, Error error, _
        | _, _, Error error -> Error error

    /// Checks the limits and the samples of cells that lie inside the profile.
    let create (profile: Profile) (cells: WindowCells) : Result<Window, ClutterError> =
        match Limits.checkChannels profile.Channels with
        | Error error -> Error error
        | Ok() when cells.Count > Limits.maxWindowCells ->
            ClutterError.fail
                ErrorKind.TooLarge
                $"The window has {cells.Count} cells, and the limit is {Limits.maxWindowCells}. Take fewer training cells, or map the profile."
        | Ok() ->
            match scaleOf profile cells with
            | Error error -> Error error
            | Ok scale ->
                Ok
                    {
                        Profile = profile
                        Cells = cells
                        Scale = scale
                    }
