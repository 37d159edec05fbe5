/// Solves the groups of one window for Model 2.
module internal RadarClutter.Core.WindowSpectra

#nowarn "9"

let private allocate (frame: Frame) (snapshots: Snapshots) (rank: int) : Spectra =
    let size = Spectrum.Size rank
    let columns = snapshots.Side - rank + 1

    {
        Channels = snapshots.Channels
        Rank = rank
        Secondary = snapshots.Secondary
        Cells = snapshots.Count
        Primary = Spectrum(frame.Take<float> size)
        Firsts = frame.Take<float>(size * (snapshots.Secondary + 1))
        Lasts = frame.Take<float>(size * (snapshots.Secondary + 1))
        Owns = frame.Take<float>(size * columns * (columns + 1))
        StepBefore = size * columns
        StepAfter = size
        Skipped = rank - 1
    }

/// The spectra of every group, in the frame's memory.
let solve (frame: Frame) (snapshots: Snapshots) (rank: int) : Spectra =
    let side, secondary = snapshots.Side, snapshots.Secondary
    let spectra = allocate frame snapshots rank
    let mutable solver = GroupSolver.create frame snapshots rank

    for count in rank .. secondary - rank do
        GroupSolver.first &solver count (spectra.First count)
        GroupSolver.last &solver count (spectra.Last count)

    GroupSolver.first &solver secondary (spectra.First secondary)
    GroupSolver.own &solver side side spectra.Primary
    GroupSolver.own &solver 0 0 (spectra.Own(0, 0))

    for count in rank..side do
        GroupSolver.own &solver count 0 (spectra.Own(count, 0))

        if count < side then
            GroupSolver.own &solver 0 count (spectra.Own(0, count))

    for before in rank..side do
        for after in rank .. side - 1 do
            GroupSolver.own &solver before after (spectra.Own(before, after))

    GroupSolver.flush &solver
    spectra

/// Solves a layout's groups again from their cells, which keeps a noise floor exact however strong the clutter is.
let refine (snapshots: Snapshots) (spectra: Spectra) (layout: Layout) : unit =
    let channels, rank, side = snapshots.Channels, spectra.Rank, snapshots.Side
    let before, after = layout.Before, layout.After

    if before > 0 then
        SingularValues.solve channels rank snapshots.Training before (spectra.First before)

    if after > 0 then
        SingularValues.solve
            channels
            rank
            (snapshots.TrainingCell(snapshots.Secondary - after))
            after
            (spectra.Last after)

    if before + after = snapshots.Secondary then
        SingularValues.solve channels rank (snapshots.Cell side) snapshots.Primary spectra.Primary
    else
        SingularValues.solve
            channels
            rank
            (snapshots.Cell before)
            (snapshots.Count - before - after)
            (spectra.Own(before, after))
