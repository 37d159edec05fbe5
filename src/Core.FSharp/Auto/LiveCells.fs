/// Which cells Auto can use, and the errors for data that leaves it too little.
module internal RadarClutter.Core.LiveCells

/// The cells of some ranges, in order, that are not blank.
let private gather (profile: Profile) (scale: Scale) (range: CellRange) (cells: Scratch<int>) (found: int) : int =
    let mutable count = found

    for cell in range.Start .. range.End - 1 do
        if not (Blanking.isBlank profile scale cell) then
            cells[count] <- cell
            count <- count + 1

    count

/// The cells of a window that are not blank, in range order.
let ofWindow (frame: Frame) (window: Window) : Scratch<int> =
    let cells = Scratch.create<int> frame window.Cells.Count
    let leading = gather window.Profile window.Scale window.Cells.Leading cells 0
    let cut = gather window.Profile window.Scale window.Cells.Cut cells leading
    cells.Truncate(gather window.Profile window.Scale window.Cells.Lagging cells cut)

/// The positions of those cells that lie in a range.
let positions (cells: Scratch<int>) (range: CellRange) : CellRange =
    {
        Start = Series.countBelow range.Start cells
        End = Series.countBelow range.End cells
    }

/// Whether some cells of a window are enough to compare: four, of which three are training cells.
let areEnough (window: Window) (cells: Scratch<int>) : bool =
    cells.Length >= 4
    && cells.Length - (positions cells window.Cells.Cut).Length >= 3

let tooFew (window: Window) (cells: Scratch<int>) : Result<'T, ClutterError> =
    let all = window.Cells

    let kind, blanked =
        if cells.Length < all.Count then
            ErrorKind.TooFewCells,
            System.FormattableString.Invariant $", and {all.Count - cells.Length} of them are all zero"
        else
            ErrorKind.DoesNotFit, ""

    ClutterError.fail
        kind
        $"The window {all.Leading.Start}:{all.Lagging.End} has {all.Secondary} training cells and {all.Cut.Length} under test{blanked}. Auto needs 4 cells that hold data, 3 of them training cells. Take more training cells, or move the window."

let checkRank (channels: int) (rank: int option) : Result<unit, ClutterError> =
    match rank with
    | Some given when given > channels ->
        ClutterError.fail
            ErrorKind.InvalidOption
            $"The rank is {given}, and the data has {channels} channels. Give a rank from 0 to {channels}, or none."
    | _ -> Ok()

let private liveChannels (basis: Eigenbasis) : int =
    basis.Profile.Channels
    - (NoiseFloor.deadChannels basis.Profile (basis.Cells.Span.ToArray())).Length

/// Whether the cells span half or less of what they could. A few dead or repeated channels do no harm.
let lacksNoiseFloor (basis: Eigenbasis) : bool =
    let spanned = basis.Eigenvalues.Length

    2 * spanned <= min basis.Profile.Channels basis.Cells.Length
    && 2 * spanned <= min (liveChannels basis) basis.Cells.Length

let noNoiseFloor (cells: CellRange) : Result<'T, ClutterError> =
    ClutterError.fail
        ErrorKind.NoNoiseFloor
        $"There is no noise floor in cells {cells.Start}:{cells.End}: in half of the directions or more, the power is over 130 dB down. Add receiver noise to simulated data, or leave out repeated channels or cells."

/// Says which cells were left out for being blank.
let blankedWarnings (blanked: int[]) : string[] =
    if blanked.Length = 0 then
        System.Array.Empty()
    else
        let which = NoiseFloor.listed "Cell" blanked
        [| $"{which} all zero, and left out as blanked." |]
