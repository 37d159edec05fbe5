namespace RadarClutter.Core

#nowarn "9"

open System
open Microsoft.FSharp.NativeInterop

/// The running sums of a window's cells. Each covers one side.
type internal Run =
    /// From the window's first cell, and from its last.
    | Forward = 0
    | Backward = 1
    /// Away from the CUT.
    | Leading = 2
    | Lagging = 3
    /// The same as `Lagging`, on top of the primary cells.
    | Own = 4

/// Collects groups of cells, and solves them in whole batches. Each group is a run of a window's cells in range order,
/// or of its training cells. A short run goes by its Gram matrix, and a long one by a sum of two running sums.
[<Struct; NoEquality; NoComparison>]
type internal GroupSolver =
    {
        /// It must be the innermost frame whenever a group is asked for.
        Frame: Frame
        Snapshots: Snapshots
        Rank: int
        /// Runs of up to this many vectors go by their Gram matrix.
        Short: int
        RangeBand: nativeptr<float>
        TrainingBand: nativeptr<float>
        /// The address of each `Run`'s matrices, or 0 until they are needed.
        Runs: nativeptr<nativeint>
        Grams: nativeptr<Group>
        Sums: nativeptr<Group>
        mutable GramCount: int
        mutable SumCount: int
    }

module internal GroupSolver =
    [<Literal>]
    let private Capacity: int = 256

    /// The most cells for which the Gram matrix is the cheaper one. With few channels it saves less than it costs.
    let private shortRun (channels: int) (cells: int) : int =
        if channels < 12 then 0 else min (channels - 1) cells

    let create (frame: Frame) (snapshots: Snapshots) (rank: int) : GroupSolver =
        let short = shortRun snapshots.Channels (snapshots.Images * snapshots.Count)

        let inline band cells count =
            if short > 0 then
                Scatter.gramBand frame snapshots.Channels cells (snapshots.Images * count) short
            else
                NativePtr.nullPtr

        {
            Frame = frame
            Snapshots = snapshots
            Rank = rank
            Short = short
            RangeBand =
                band
                    snapshots.InRangeOrder
                    (if snapshots.Images * snapshots.Primary <= short then
                         snapshots.Count
                     else
                         0)
            TrainingBand = band snapshots.Training snapshots.Secondary
            Runs = recast (frame.Zeros 5)
            Grams = frame.Take<Group> Capacity
            Sums = frame.Take<Group> Capacity
            GramCount = 0
            SumCount = 0
        }

    let private accumulate (frame: Frame) (snapshots: Snapshots) (run: Run) : nativeptr<float> =
        let channels, side, images = snapshots.Channels, snapshots.Side, snapshots.Images

        let start =
            if run = Run.Own then
                Scatter.sum frame channels (snapshots.Cell side) (images * snapshots.Primary)
            else
                frame.Zeros(Scatter.size channels)

        let struct (first, direction) =
            match run with
            | Run.Forward -> struct (0, 1)
            | Run.Backward -> struct (snapshots.Secondary - 1, -1)
            | Run.Leading -> struct (side - 1, -1)
            | _ -> struct (side, 1)

        let image = if direction < 0 then images - 1 else 0

        Scatter.running
            frame
            channels
            start
            (snapshots.TrainingCell first +> 2 * channels * image)
            direction
            (images * side)

    /// The scatter matrix of the first `count` cells of a run.
    let inline private sum (solver: inref<GroupSolver>) (run: Run) (count: int) : nativeptr<float> =
        if get solver.Runs (int run) = 0n then
            put solver.Runs (int run) (NativePtr.toNativeInt (accumulate solver.Frame solver.Snapshots run))

        NativePtr.ofNativeInt (get solver.Runs (int run))
        +> Scatter.size solver.Snapshots.Channels * solver.Snapshots.Images * count

    /// Fills in the spectra of all groups that have been asked for.
    let flush (solver: byref<GroupSolver>) : unit =
        let channels = solver.Snapshots.Channels

        Eigenvalues.solve
            Eigenvalues.Form.Gram
            channels
            solver.Rank
            (Span.op_Implicit (spanOf solver.Grams solver.GramCount))

        Eigenvalues.solve
            Eigenvalues.Form.Scatter
            channels
            solver.Rank
            (Span.op_Implicit (spanOf solver.Sums solver.SumCount))

        solver.GramCount <- 0
        solver.SumCount <- 0

    let private addGram
        (solver: byref<GroupSolver>)
        (band: nativeptr<float>)
        (start: int)
        (cells: int)
        (spectrum: Spectrum)
        : unit =
        let images = solver.Snapshots.Images
        put solver.Grams solver.GramCount (Group.ofBand band solver.Short (images * start) (images * cells) spectrum)
        solver.GramCount <- solver.GramCount + 1

        if solver.GramCount = Capacity then
            flush &solver

    let inline private addSum
        (solver: byref<GroupSolver>)
        (first: nativeptr<float>)
        (second: nativeptr<float>)
        (cells: int)
        (spectrum: Spectrum)
        : unit =
        put solver.Sums solver.SumCount (Group.ofSum first second (solver.Snapshots.Images * cells) spectrum)
        solver.SumCount <- solver.SumCount + 1

        if solver.SumCount = Capacity then
            flush &solver

    /// Asks for the first `count` training cells.
    let first (solver: byref<GroupSolver>) (count: int) (spectrum: Spectrum) : unit =
        let side = solver.Snapshots.Side

        if solver.Snapshots.Images * count <= solver.Short then
            addGram &solver solver.TrainingBand 0 count spectrum
        elif count < side then
            addSum &solver (sum &solver Run.Forward count) (sum &solver Run.Forward 0) count spectrum
        else
            addSum &solver (sum &solver Run.Leading side) (sum &solver Run.Lagging (count - side)) count spectrum

    /// Asks for the last `count` training cells.
    let last (solver: byref<GroupSolver>) (count: int) (spectrum: Spectrum) : unit =
        let side = solver.Snapshots.Side

        if solver.Snapshots.Images * count <= solver.Short then
            addGram &solver solver.TrainingBand (solver.Snapshots.Secondary - count) count spectrum
        elif count < side then
            addSum &solver (sum &solver Run.Backward count) (sum &solver Run.Backward 0) count spectrum
        else
            addSum &solver (sum &solver Run.Lagging side) (sum &solver Run.Leading (count - side)) count spectrum

    /// Asks for all cells but the first `before` and the last `after`, each of which is one side at most.
    let own (solver: byref<GroupSolver>) (before: int) (after: int) (spectrum: Spectrum) : unit =
        let cells = solver.Snapshots.Count - before - after
        let side = solver.Snapshots.Side

        if solver.Snapshots.Images * cells <= solver.Short then
            addGram &solver solver.RangeBand before cells spectrum
        else
            addSum &solver (sum &solver Run.Leading (side - before)) (sum &solver Run.Own (side - after)) cells spectrum
