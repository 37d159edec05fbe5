namespace RadarClutter.Core

#nowarn "9"

open System

/// Collects groups of cells, and solves them in whole batches. Each group is a run of a window's cells in range order,
/// or of its training cells. A short run goes by its Gram matrix, and a long one by a sum of two running sums.
[<Struct; NoEquality; NoComparison>]
type internal GroupSolver =
    {
        Snapshots: Snapshots
        Rank: int
        /// Runs of up to this many cells go by their Gram matrix.
        Short: int
        RangeBand: nativeptr<float>
        TrainingBand: nativeptr<float>
        /// Running sums of the training cells, from the first and from the last.
        Forward: nativeptr<float>
        Backward: nativeptr<float>
        /// Running sums away from the CUT: over the leading cells, on top of the primary ones, and over the lagging.
        Leading: nativeptr<float>
        Lagging: nativeptr<float>
        Zero: nativeptr<float>
        Grams: nativeptr<Group>
        Sums: nativeptr<Group>
        mutable GramCount: int
        mutable SumCount: int
    }

module internal GroupSolver =
    [<Literal>]
    let private Capacity = 256

    /// The most cells for which the Gram matrix is the cheaper one. With few channels it saves less than it costs.
    let shortRun (channels: int) (cells: int) : int =
        if channels < 12 then 0 else min (channels - 1) cells

    let create (frame: Frame) (snapshots: Snapshots) (rank: int) : GroupSolver =
        let channels, side, secondary =
            snapshots.Channels, snapshots.Side, snapshots.Secondary

        let short = shortRun channels snapshots.Count
        let hasLong = snapshots.Count > short
        let zero = frame.Zeros(if hasLong then Scatter.size channels else 0)

        let inline running (wanted: bool) start cells direction count =
            if wanted then
                Scatter.running frame channels start cells direction count
            else
                zero

        let inline band cells count =
            if short > 0 then
                Scatter.gramBand frame channels cells count short
            else
                zero

        let primary =
            if hasLong then
                Scatter.sum frame channels (snapshots.Cell side) snapshots.Primary
            else
                zero

        {
            Snapshots = snapshots
            Rank = rank
            Short = short
            RangeBand = band snapshots.InRangeOrder snapshots.Count
            TrainingBand = band snapshots.Training secondary
            Forward = running (secondary > short) zero snapshots.Training 1 secondary
            Backward = running (secondary > short) zero (snapshots.TrainingCell(secondary - 1)) -1 (secondary - rank)
            Leading = running hasLong primary (snapshots.TrainingCell(side - 1)) -1 side
            Lagging = running hasLong zero (snapshots.TrainingCell side) 1 side
            Zero = zero
            Grams = frame.Take<Group> Capacity
            Sums = frame.Take<Group> Capacity
            GramCount = 0
            SumCount = 0
        }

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
        put solver.Grams solver.GramCount (Group.ofBand band solver.Short start cells spectrum)
        solver.GramCount <- solver.GramCount + 1

        if solver.GramCount = Capacity then
            flush &solver

    let private addSum
        (solver: byref<GroupSolver>)
        (first: nativeptr<float>)
        (second: nativeptr<float>)
        (cells: int)
        (spectrum: Spectrum)
        : unit =
        put solver.Sums solver.SumCount (Group.ofSum first second cells spectrum)
        solver.SumCount <- solver.SumCount + 1

        if solver.SumCount = Capacity then
            flush &solver

    let firstUnknown (solver: byref<GroupSolver>) (count: int) (spectrum: Spectrum) : unit =
        if count <= solver.Short then
            addGram &solver solver.TrainingBand 0 count spectrum
        else
            addSum &solver (solver.Forward +> Scatter.size solver.Snapshots.Channels * count) solver.Zero count spectrum

    let lastUnknown (solver: byref<GroupSolver>) (count: int) (spectrum: Spectrum) : unit =
        if count <= solver.Short then
            addGram &solver solver.TrainingBand (solver.Snapshots.Secondary - count) count spectrum
        else
            addSum
                &solver
                (solver.Backward +> Scatter.size solver.Snapshots.Channels * count)
                solver.Zero
                count
                spectrum

    let ownUnknown (solver: byref<GroupSolver>) (before: int) (after: int) (spectrum: Spectrum) : unit =
        let cells = solver.Snapshots.Count - before - after
        let side = solver.Snapshots.Side
        let size = Scatter.size solver.Snapshots.Channels

        if cells <= solver.Short then
            addGram &solver solver.RangeBand before cells spectrum
        else
            addSum
                &solver
                (solver.Leading +> size * (side - before))
                (solver.Lagging +> size * (side - after))
                cells
                spectrum

    /// Asks for the first `count` training cells, unless their spectrum is known.
    let inline first (solver: byref<GroupSolver>) (count: int) (spectrum: Spectrum) : unit =
        if not spectrum.IsKnown then
            firstUnknown &solver count spectrum

    /// The same for the last `count` training cells.
    let inline last (solver: byref<GroupSolver>) (count: int) (spectrum: Spectrum) : unit =
        if not spectrum.IsKnown then
            lastUnknown &solver count spectrum

    /// The same for all cells but the first `before` and the last `after`, each of which is one side at most.
    let inline own (solver: byref<GroupSolver>) (before: int) (after: int) (spectrum: Spectrum) : unit =
        if not spectrum.IsKnown then
            ownUnknown &solver before after spectrum
