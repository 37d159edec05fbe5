namespace RadarClutter.Core

open System

/// A look beside the one under test, whose cells of the same area may be trained on.
[<NoEquality; NoComparison>]
type internal Neighbour =
    {
        Map: ClutterMap
        /// Is read only if cells are borrowed. `None` if it cannot be read.
        Profile: Lazy<Profile option>
    }

/// The tests that are asked of one profile.
[<NoEquality; NoComparison>]
type internal TestRequest =
    {
        Bank: SteeringBank
        Rate: float
        Guard: int
        Profile: Profile
        Scale: Scale
        Map: ClutterMap option
        Neighbours: Neighbour[]
        Response: RangeResponse
    }

/// Which cells may be trained on.
module internal Training =
    /// Whether a cell with this scaled energy is neither blank nor beyond arithmetic.
    let isLive (energy: float) : bool = energy >= 1e-100 && energy < 1e100

    /// Whether a map lets a cell be trained on. That of an earlier scan does not know which cells are blanked now.
    let allows (map: ClutterMap) (cell: int) : bool =
        map.IsOrdinary cell || Array.BinarySearch(map.Findings.Blanked, cell) >= 0

/// All that the tests of one profile share. It lives as long as the frame that it was made in.
[<NoEquality; NoComparison>]
type internal TestSetup =
    {
        Bank: SteeringBank
        Rate: float
        Map: ClutterMap option
        /// Nearest first. The first is look 1 of the `Channels`.
        Neighbours: Neighbour[]
        Response: RangeResponse
        /// The user's guard cells, or those that the response needs if they are more.
        Guard: int
        Channels: Channels
        /// The bank's vectors in those channels, as columns.
        Bins: Rows
        /// Whether the data spans anything of each bin's vector.
        Testable: Scratch<bool>
        /// The scaled energy of each cell that may be trained on, and 0 for the others.
        Energies: Scratch<float>
        Tally: Tally
    }

    member this.Cells: CellRange = this.Channels.Profile.Cells

    /// A cell's scaled samples, over all channels.
    member this.Snapshot(cell: int) : System.Numerics.Complex[] =
        this.Channels.Profile.Snapshot(cell).ToArray()
        |> Array.map (fun x -> x * this.Channels.Factor)

    member this.Trains(cell: int) : bool =
        this.Energies[cell - this.Cells.Start] > 0.0

    /// The part of a cell's region that the profile holds, or the whole profile without a map.
    member this.RegionHolding(cell: int) : CellRange =
        match this.Map with
        | None -> this.Cells
        | Some map ->
            let region = map.RegionHolding(cell).Cells

            {
                Start = max region.Start this.Cells.Start
                End = min region.End this.Cells.End
            }

    /// The cells of the map's object that holds a cell.
    member this.ObjectAt(cell: int) : CellRange option =
        this.Map
        |> Option.bind (fun map -> map.Objects |> Seq.tryFind (fun found -> found.Cells.End > cell))
        |> Option.map _.Cells
        |> Option.filter (fun cells -> cells.Start <= cell)

    /// The area of a cell, if the map is of a joined scan.
    member this.AreaAt(cell: int) : int option =
        this.Map |> Option.bind (fun map -> map.RegionHolding(cell).Area)

    /// The cells of an area that may be trained on in a neighbouring look, within some range.
    member this.Kin(look: int, area: int option, within: CellRange) : int[] =
        let map = this.Neighbours[look - 1].Map

        let cells =
            [| max within.Start map.Cells.Start .. min within.End map.Cells.End - 1 |]
            |> Array.filter (fun other ->
                area.IsSome && map.RegionHolding(other).Area = area && Training.allows map other)

        match
            if cells.Length > 0 then
                this.Neighbours[look - 1].Profile.Value
            else
                None
        with
        | Some profile when profile.Channels = this.Bank.Channels ->
            cells
            |> Array.filter (fun other ->
                other >= profile.Cells.Start
                && other < profile.Cells.End
                && Training.isLive (profile.Energy(other, this.Channels.Factor)))
        | _ -> [||]

module internal TestSetup =
    /// For tests against these cells, which are not blank. No other cell is read.
    let ofCells (frame: Frame) (request: TestRequest) (live: Scratch<int>) (tally: Tally) : TestSetup =
        let bank = request.Bank

        let all =
            { Channels.every request.Profile request.Scale with
                Beside = fun look -> request.Neighbours[look - 1].Profile.Value.Value
            }

        let channels = Channels.find frame all (request.Response.Inflation 1) live
        let bins = Channels.ofVectors frame channels bank.Vectors

        let lengths, testable =
            (Rows.create frame 1 bins.Length)[0], Scratch.create<bool> frame bank.Count

        Row.columnEnergies bins lengths

        for bin in 0 .. bank.Count - 1 do
            testable[bin] <- lengths[bin].Real > 1e-6

        {
            Bank = bank
            Rate = request.Rate
            Map = request.Map
            Neighbours = request.Neighbours
            Response = request.Response
            Guard = max request.Guard request.Response.Guard
            Channels = channels
            Bins = bins
            Testable = testable
            Energies = Scratch.create frame 0
            Tally = tally
        }

    /// For tests of the whole profile.
    let ofProfile (frame: Frame) (request: TestRequest) (tally: Tally) : TestSetup =
        let held, factor = request.Profile.Cells, request.Scale.Factor

        let energies, live =
            Scratch.create<float> frame held.Length, Scratch.create<int> frame held.Length

        let mutable count = 0

        for cell in held.Start .. held.End - 1 do
            if cell % 4096 = 0 then
                Cancellation.Check()

            if request.Map.IsNone || Training.allows request.Map.Value cell then
                let energy = request.Profile.Energy(cell, factor)

                if Training.isLive energy then
                    energies[cell - held.Start] <- energy
                    live[count] <- cell
                    count <- count + 1

        { ofCells frame request (live.Truncate count) tally with
            Energies = energies
        }
