/// Tests the members of one fold in every bin.
module internal RadarClutter.Core.FoldTest

#nowarn "9"

open System
open System.Numerics

/// What the folds of a swath share.
[<NoEquality; NoComparison>]
type Shared =
    {
        Setup: TestSetup
        Swath: Swath
        /// Whether the covariances were averaged forward and backward.
        Averaged: bool
        Levels: Levels.Levels
        Forecast: Forecast.Forecast
    }

/// The output that a bin needs to pass, as a part that grows with the texture and a part that does not.
let private bound (noise: BinNoise) (surprise: float) : struct (float * float) =
    let needed = noise.Variance * noise.Freedom * Double.ExpM1(surprise / noise.Freedom)
    struct (0.75 * needed * noise.ClutterShare, 0.97 * needed * (1.0 - noise.ClutterShare))

/// For each member, whether any bin is above its bound.
let private screen
    (frame: Frame)
    (filters: Filters)
    (bounds: Scratch<struct (float * float)>)
    (textures: Row)
    : Scratch<float> =
    let excess = (Rows.create frame 1 filters.Outputs.Length)[0]

    for bin in 0 .. bounds.Length - 1 do
        let struct (clutter, noise) = bounds[bin]

        let row, slope, least =
            filters.Outputs[bin], Vector.Create<float> clutter, Vector.Create<float> noise

        for k in 0 .. row.Blocks - 1 do
            let a, b = get row.Real k, get row.Imaginary k
            let needed = Vector.MultiplyAddEstimate(get textures.Real k, slope, least)
            put excess.Real k (Vector.MaxNative(get excess.Real k, a * a + b * b - needed))

    RowProducts.reals excess

/// For each member, a texture below any that its test could rest on, so that few bins need the whole integral. Its own
/// level counts only as far as its neighbours leave room for it, since a target raises that too.
let private lowestTextures (frame: Frame) (shared: Shared) (mean: float) (fold: Fold) : Row =
    let lowest, members = (Rows.create frame 1 fold.Samples.Length)[0], fold.Members

    let textures, information, threshold =
        RowProducts.reals lowest, shared.Levels.Information, -log shared.Setup.Rate

    for k in 0 .. members.Length - 1 do
        let expected, spread =
            shared.Forecast.Means[members[k]], shared.Forecast.Spreads[members[k]]

        let own = min shared.Levels.Values[members[k]] (4.0 * expected)

        textures[k] <-
            (expected + spread * information * own)
            / (mean * (1.0 + spread * (information + threshold + 1.0)))

    lowest

let private whitening (channels: Channels) (fold: Fold) : BetweenBins.Whitening =
    Loading.whitening channels fold.System fold.Loading

/// What a test between the bins is charged for its search, so that it adds a few percent to the false alarms.
let private searchCost: float = 5.0

/// A target that was found between the bins, and taken out of its cell so that it hides no other.
[<NoEquality; NoComparison>]
type private Found =
    {
        Peak: Peak
        Surprise: float
        /// The share of the cell's whitened energy that is left.
        Left: float
    }

/// The vector that fits a member best within about half a resolution cell of a bin, or else the strongest bin's own.
let private bestFit (setup: TestSetup) (case: Surprise.Case) (cell: int) : BetweenBins.Fit =
    let bank, filters, toWhite, samples =
        setup.Bank, case.Filters, whitening setup.Channels case.Fold, setup.Snapshot cell

    let strongest =
        seq { 0 .. bank.Count - 1 }
        |> Seq.maxBy (fun bin ->
            if setup.Testable[bin] then
                Row.squared (filters.Outputs[bin][case.Member]) / filters.Noise[bin].Variance
            else
                -1.0)

    let white = BetweenBins.whiten toWhite samples
    let fit = BetweenBins.anywhere bank toWhite samples white strongest
    let moved = BetweenBins.vector bank fit
    let bin = BetweenBins.nearestBin bank moved

    if setup.Testable[bin] && BetweenBins.along bank.Vectors[bin] moved > 0.15 then
        fit
    else
        { BetweenBins.atBin strongest with
            Energy = BetweenBins.along (BetweenBins.whiten toWhite bank.Vectors[strongest]) white
        }

/// Tests the vector that fits a member best.
let private betweenBins (shared: Shared) (case: Surprise.Case) (prior: Surprise.Prior) (cell: int) : Found option =
    let setup, filters, fit = shared.Setup, case.Filters, bestFit shared.Setup case cell
    let peak = BetweenBins.peak setup.Bank cell 0.0 fit
    use frame = Frame.Open()

    let column, testable =
        Channels.ofVectors frame setup.Channels [| peak.Vector |], Scratch.create<bool> frame 1

    testable[0] <- true

    let filter =
        Filters.design frame setup.Channels column testable shared.Averaged case.NoiseShare case.Fold

    let fitted = { case with Filters = filter; Bin = 0 }
    let asPoint = Surprise.measure Surprise.Witness.OwnDirections fitted prior

    // The sidelobe of a target elsewhere has less than its share of the cell's energy along this vector. So may a
    // long object, which is tested against its surroundings all the same.
    let struct (surprise, sinr) =
        if
            fit.Energy * float setup.Channels.Count >= case.Fold.Energies[case.Member]
            || Option.exists (TargetList.isExtended setup.Response) (setup.ObjectAt cell)
        then
            max asPoint (Surprise.measure Surprise.Witness.Surroundings fitted prior)
        else
            asPoint

    if surprise - searchCost > -log setup.Rate then
        let struct (atBin, _) =
            Surprise.measure Surprise.Witness.OwnDirections { case with Bin = peak.Bin } prior

        Some
            {
                Peak = { peak with Sinr = sinr }
                Surprise = max atBin (surprise - searchCost)
                Left = Filters.subtract filter filters case.Fold case.Member
            }
    else
        None

/// Tests one member in every bin that may pass, or in all if every test is kept.
let private testMember
    (shared: Shared)
    (bounds: Scratch<struct (float * float)>)
    (lowest: float)
    (standsOut: bool)
    (mayHold: bool)
    (case: Surprise.Case)
    (prior: Surprise.Prior)
    (cell: int)
    : unit =
    let setup, fold, tally = shared.Setup, case.Fold, shared.Setup.Tally
    let first, threshold = tally.Detections.Count, -log setup.Rate

    let isOwn =
        mayHold
        && not (OtherSides.explain setup fold case.Member cell (fun () -> bestFit setup case cell))

    let between =
        if standsOut && isOwn then
            betweenBins shared case prior cell
        else
            None

    let rest =
        match between with
        | Some found ->
            { case with
                Level = min case.Level (max prior.Own.Mean (2.0 * found.Left * case.Level))
            }
        | None -> case

    for bin in 0 .. bounds.Length - 1 do
        let struct (clutter, noise) = bounds[bin]

        let mayPass =
            isOwn
            && Row.squared (case.Filters.Outputs[bin][case.Member]) > clutter * lowest + noise

        match between with
        | Some found when found.Peak.Bin = bin ->
            tally.Add(cell, bin, fold.TrainingCount, found.Surprise, threshold, found.Peak.Sinr)
        | _ when mayPass || (tally.KeepsAll && setup.Testable[bin]) ->
            Cancellation.Check()

            let struct (surprise, sinr) =
                Surprise.measure Surprise.Witness.OwnDirections { rest with Bin = bin } prior
            // The bound is part of the test, so that keeping every test changes no decision.
            tally.Add(
                cell,
                bin,
                fold.TrainingCount,
                (if mayPass then surprise else min surprise threshold),
                threshold,
                sinr
            )
        | _ -> ()

    if tally.Detections.Count > first then
        Peaks.add setup (whitening setup.Channels fold) (between |> Option.map _.Peak) first

/// Tests the members that are of the look under test. `mean` is the training cells' mean level.
let run (shared: Shared) (mean: float) (fold: Fold) : unit =
    use frame = Frame.Open()
    let setup, levels, members = shared.Setup, shared.Levels, fold.Members

    let filters =
        Filters.design frame setup.Channels setup.Bins setup.Testable shared.Averaged levels.NoiseShare fold

    let tally, threshold = setup.Tally, -log setup.Rate
    let bounds = Scratch.create<struct (float * float)> frame setup.Bank.Count

    for bin in 0 .. bounds.Length - 1 do
        bounds[bin] <-
            if setup.Testable[bin] then
                bound filters.Noise[bin] threshold
            else
                struct (0.0, infinity)

    let lowest = lowestTextures frame shared mean fold
    let textures, excess = RowProducts.reals lowest, screen frame filters bounds lowest
    // A cell with more whitened energy than this, at the forecast texture, is searched between the bins.
    let outstanding = 2.0 * float setup.Channels.Count + 2.0 * (threshold + searchCost)

    for k in 0 .. members.Length - 1 do
        let index = members[k]

        let standsOut =
            fold.Energies[k] > outstanding * max 1.0 (shared.Forecast.Means[index] / mean)

        let mayHold = excess[k] > 0.0 || standsOut

        if (mayHold || tally.KeepsAll) && index < shared.Swath.Tested.Length then
            Cancellation.Check()
            let cell = shared.Swath.Places[index].Cell
            let prior = Beliefs.prior setup shared.Forecast mean index cell

            let case: Surprise.Case =
                {
                    Fold = fold
                    Filters = filters
                    Member = k
                    Bin = 0
                    Unit = mean / fold.Energy
                    NoiseShare = levels.NoiseShare
                    Level = levels.Values[index] / mean
                    Information = levels.Information
                }

            testMember shared bounds textures[k] standsOut mayHold case prior cell
