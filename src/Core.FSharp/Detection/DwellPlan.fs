namespace RadarClutter.Core

/// The tests that are asked of one profile.
[<NoEquality; NoComparison>]
type internal TestRequest =
    {
        Bank: SteeringBank
        Rate: float
        Guard: int
        PerSide: int option
        /// Whether the test inverts a whole covariance, and so must know every direction that holds no data.
        Inverts: bool
        Profile: Profile
        Scale: Scale
        Map: ClutterMap option
        Neighbours: Neighbour[]
        Response: RangeResponse
    }

/// The plan for a profile, with what the classical tests need beside it.
[<NoEquality; NoComparison>]
type internal DwellPlan =
    {
        Plan: TestPlan
        Channels: Channels
        /// The bank's vectors in those channels, as columns.
        Bins: Rows
    }

module internal DwellPlan =
    /// Beyond this many channels, a test that inverts nothing looks for no empty direction but that of a removed mean.
    let private mostSearched: int = 32

    let private lend (request: TestRequest) (look: int) (wanted: int option -> bool) (within: CellRange) : int[] =
        let neighbour = request.Neighbours[look - 1]
        let map = neighbour.Map

        let cells =
            [| max within.Start map.Cells.Start .. min within.End map.Cells.End - 1 |]
            |> Array.filter (fun cell -> wanted (map.RegionHolding(cell).Area) && Training.allows map cell)

        match if cells.Length > 0 then neighbour.Profile.Value else None with
        | Some profile when profile.Channels = request.Bank.Channels ->
            cells
            |> Array.filter (fun cell ->
                cell >= profile.Cells.Start
                && cell < profile.Cells.End
                && Training.isLive (profile.Energy(cell, request.Scale.Factor)))
        | _ -> [||]

    /// For tests against these cells, which are not blank. No other cell is read.
    let ofCells (frame: Frame) (request: TestRequest) (training: Scratch<int>) (tally: Tally) : DwellPlan =
        let bank = request.Bank

        let all =
            { Channels.every request.Profile request.Scale with
                Beside = fun look -> request.Neighbours[look - 1].Profile.Value.Value
            }

        let channels =
            if request.Inverts || bank.Channels <= mostSearched then
                Channels.find frame all (request.Response.Inflation 1) training
            else
                Channels.findRemovedMean frame all training

        let dwell = Dwell(frame, bank, channels)

        {
            Channels = channels
            Bins =
                if request.Inverts then
                    Channels.ofVectors frame channels bank.Vectors
                else
                    Unchecked.defaultof<Rows>
            Plan =
                {
                    Data = dwell
                    Cells = request.Profile.Cells
                    Rate = request.Rate
                    PerSide = request.PerSide
                    Map = request.Map
                    Response = request.Response
                    Guard = max request.Guard request.Response.Guard
                    Live = Scratch.create frame 0
                    Testable = dwell.Testable frame
                    Neighbours = request.Neighbours
                    Lend = lend request
                    Tally = tally
                }
        }

    /// For tests of the whole profile.
    let ofProfile (frame: Frame) (request: TestRequest) (tally: Tally) : DwellPlan =
        let held = request.Profile.Cells

        let live, training =
            Scratch.create<bool> frame held.Length, Scratch.create<int> frame held.Length

        let mutable count = 0

        for cell in held.Start .. held.End - 1 do
            if cell % 4096 = 0 then
                Cancellation.Check()

            live[cell - held.Start] <- Training.isLive (request.Profile.Energy(cell, request.Scale.Factor))

            if
                live[cell - held.Start]
                && (request.Map.IsNone || Training.allows request.Map.Value cell)
            then
                training[count] <- cell
                count <- count + 1

        let made = ofCells frame request (training.Truncate count) tally

        { made with
            Plan = { made.Plan with Live = live }
        }
