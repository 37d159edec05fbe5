/// When the paper's models have no noise power to estimate, and why.
module internal RadarClutter.Core.NoiseFloor

open System.Numerics

/// The least energy outside the clutter's directions that counts as noise, for a group's spectrum: 130 dB below the
/// whole. Anything weaker may be the rounding of single-precision samples.
let least (rank: int) (spectrum: Spectrum) : float =
    let mutable energy = spectrum.Residual

    for i in 0 .. rank - 1 do
        energy <- energy + spectrum.Cells * spectrum.Power i

    max 1e-60 (1e-13 * energy)

let private isBlank (profile: Profile) (cell: int) : bool =
    let samples = profile.Snapshot cell
    let mutable channel = 0

    while channel < samples.Length && samples[channel].Equals Complex.Zero do
        channel <- channel + 1

    channel = samples.Length

/// How many of these cells are all zero.
let countBlanked (profile: Profile) (cells: CellRange) : int =
    let mutable count = 0

    for cell in cells.Start .. cells.End - 1 do
        if isBlank profile cell then
            count <- count + 1

    count

let listed (noun: string) (indices: int[]) : string =
    let shown = indices |> Array.truncate 8 |> Array.map string |> String.concat ", "

    match indices.Length with
    | 1 -> System.FormattableString.Invariant $"{noun} {shown} is"
    | count when count <= 8 -> System.FormattableString.Invariant $"{noun}s {shown} are"
    | count -> System.FormattableString.Invariant $"{noun}s {shown} and {count - 8} more are"

/// The channels that are zero in all of these cells.
let deadChannels (profile: Profile) (cells: int[]) : int[] =
    Array.init profile.Channels id
    |> Array.filter (fun channel ->
        cells
        |> Array.forall (fun cell -> (profile.Snapshot(cell)[channel]).Equals Complex.Zero))

let private blankedWarning (window: Window) : string =
    let blanked =
        Window.cells window |> Array.filter (isBlank window.Profile) |> listed "Cell"

    $"{blanked} all zero. The paper's models take blanked cells for data, which lowers the estimates and can look like an edge. Auto leaves them out."

/// What the paper's models have to say of a window besides their decision.
let findings (window: Window) : Findings =
    let profile, cells = window.Profile, window.Cells

    if
        countBlanked profile cells.Leading
        + countBlanked profile cells.Cut
        + countBlanked profile cells.Lagging
            =
            0
    then
        Verdict.noFindings
    else
        { Verdict.noFindings with
            Warnings = [| blankedWarning window |]
        }

let private explain
    (window: Window)
    (cells: int[])
    (place: string)
    (rank: int)
    (groups: int)
    : Result<'T, ClutterError> =
    let blanked = cells |> Array.filter (isBlank window.Profile)

    let dead = deadChannels window.Profile cells

    if blanked.Length > 0 && cells.Length - blanked.Length <= groups * rank then
        let which = listed "Cell" blanked

        ClutterError.fail
            ErrorKind.TooFewCells
            $"{which} all zero, which leaves {cells.Length - blanked.Length} of {place}: too few to tell noise from clutter of rank {rank}. Move the window off the blanked cells, give a lower rank, or use Auto, which leaves them out."
    elif window.Channels - dead.Length <= rank then
        let which = listed "Channel" dead

        ClutterError.fail
            ErrorKind.NoNoiseFloor
            $"{which} all zero in {place}, so clutter of rank {rank} fills the others and leaves no noise floor. Leave the dead channels out, or give a lower rank."
    else
        ClutterError.fail
            ErrorKind.NoNoiseFloor
            $"There is no noise floor in {place}: beyond clutter of rank {rank}, what is left is more than 130 dB down. Add receiver noise to simulated data, leave out repeated channels or cells, or give a lower rank."

/// Why the cells under test give no noise power.
let missingInCut (window: Window) (rank: int) : Result<'T, ClutterError> =
    let cut = window.Cells.Cut

    explain
        window
        [| cut.Start .. cut.End - 1 |]
        (System.FormattableString.Invariant $"the cells under test {cut.Start}:{cut.End}")
        rank
        1

/// Why the window gives none, in some layout of up to three groups.
let missingInWindow (window: Window) (rank: int) : Result<'T, ClutterError> =
    let place =
        System.FormattableString.Invariant $"the window's cells {window.Cells.Leading.Start}:{window.Cells.Lagging.End}"

    explain window (Window.cells window) place rank 3
