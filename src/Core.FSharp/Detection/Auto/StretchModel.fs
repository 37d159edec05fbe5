namespace RadarClutter.Core

open System
open System.Numerics

/// The clutter of one stretch: its directions, and the levels of those and of the floor along range.
[<NoEquality; NoComparison>]
type internal StretchModel =
    {
        Stretch: Stretch
        Subspace: Subspace
        /// Each cell's weight in the covariance; 0 for one that does not train.
        Weights: Scratch<float>
        Trains: Scratch<bool>
        TrainingCount: int
        /// The independent cells that those are worth.
        Worth: float
        /// The independent vectors that the subspace is estimated from, which several antennas make more.
        Vectors: float
        /// What turns a cell's weight times its whitened clutter energy into its leverage on the filters.
        Leverage: float
        Survey: Survey
        /// The levels that each cell shows, and their forecasts: 0 is the clutter's, and 1 the floor's.
        Levels: Table
        Clutter: Forecast
        Floor: Forecast
        /// The covariance of the logarithms of the two levels about their forecasts.
        Coupling: float
        /// The samples that a cell's clutter level is measured from.
        ClutterSamples: float
        /// The share of that level that is clutter, and not the floor beneath it.
        Purity: float
    }

    /// The whitened clutter energy of a cell whose clutter level is 1.
    member this.UsualEnergy: float = this.ClutterSamples * this.Purity

module internal StretchModel =
    /// Below this many independent cells nothing is tested.
    let fewestCells: float = 2.5

    /// The most times that the covariance is estimated, each time without the outliers that the last one showed.
    let private mostRounds: int = 4

    /// Outliers that are under the first share of the cells, and leave the second of the mean energy, can have hidden no others.
    let private few, settled: float * float = 0.01, 0.95

    /// Estimates the subspace, and leaves the weights that the cells have in a row.
    let private robustly
        (frame: Frame)
        (plan: TestPlan)
        (trains: Scratch<bool>)
        (rounds: int)
        (columns: Rows)
        (row: Row)
        : Subspace =
        let inflation, weights, count =
            plan.Response.Inflation 1, RowProducts.reals row, trains.Length

        let copies, each, work =
            plan.Data.Copies count, RowProducts.padded count, Rows.create frame 2 columns.Length

        let next, repeated, kept =
            RowProducts.reals work[0], RowProducts.reals work[1], Scratch.copy frame trains

        let estimate () =
            for copy in 0 .. copies - 1 do
                weights.Slice(0, each).Span.CopyTo(repeated.Span.Slice(copy * each))

            SubspaceFit.fit frame (plan.Data.Channels - plan.Data.Empty.Count) inflation work[1] columns

        let mutable subspace, left = estimate (), rounds - 1

        while left > 0 do
            let energies = SubspaceFit.energies frame subspace count columns
            Outliers.weigh subspace.Rank (float subspace.FloorDirections) energies kept next
            let mutable halved = 0

            for k in 0 .. count - 1 do
                halved <- halved + (if next[k] < 0.5 * weights[k] then 1 else 0)
                kept[k] <- next[k] > 0.0

            if halved > 0 && SubspaceFit.worth inflation work[0] >= fewestCells then
                Row.assign row 1.0 work[0]
                let before = subspace
                subspace <- estimate ()

                left <-
                    if float halved < few * float count && subspace.Energy > settled * before.Energy then
                        0
                    else
                        left - 1
            else
                left <- 0

        subspace

    /// The model from the cells that may train, unless they are too few. Outliers among them are left out if `robust`.
    let fit
        (frame: Frame)
        (plan: TestPlan)
        (stretch: Stretch)
        (columns: Rows)
        (allowed: Scratch<bool>)
        (robust: bool)
        : StretchModel option =
        let inflation, count, antennas =
            plan.Response.Inflation 1, allowed.Length, float plan.Data.Antennas

        let row = (Rows.create frame 1 columns.Length)[0]
        let weights, trains = RowProducts.reals row, Scratch.create<bool> frame count

        for k in 0 .. count - 1 do
            weights[k] <- if allowed[k] then 1.0 else 0.0

        if SubspaceFit.worth inflation row < fewestCells then
            None
        else
            let subspace =
                robustly frame plan allowed (if robust then mostRounds else 1) columns row

            let survey, levels =
                plan.Data.Survey(frame, subspace, stretch.Places, columns), Table.Create(frame, 2, count)

            let mutable total, training, shares, squares = 0.0, 0, 1e-300, 1e-300

            for k in 0 .. count - 1 do
                trains[k] <- weights[k] > 0.0
                total <- total + weights[k]
                training <- training + (if trains[k] then 1 else 0)

            for i in 0 .. subspace.Rank - 1 do
                shares <- shares + subspace.Share i
                squares <- squares + subspace.Share i * subspace.Share i

            for i in 0 .. subspace.Rank do
                let isFloor = i = subspace.Rank

                let sums, energies =
                    levels.Blocks(if isFloor then 1 else 0), survey.Energies.Blocks i

                let factor =
                    if isFloor then
                        1.0 / float subspace.FloorDirections
                    else
                        subspace.Share i / shares / subspace.Powers[i]

                for k in 0 .. sums.Length - 1 do
                    sums[k] <- sums[k] + energies[k] * (factor / subspace.Floor)

            let worth, samples =
                SubspaceFit.worth inflation row, max 1.0 (shares * shares / squares)

            let floor =
                Forecast.make frame plan stretch trains worth (antennas * float subspace.FloorDirections) levels[1]

            let clutter =
                if subspace.Rank > 0 then
                    Forecast.make frame plan stretch trains worth (antennas * samples) levels[0]
                else
                    floor

            Some
                {
                    Stretch = stretch
                    Subspace = subspace
                    Weights = weights
                    Trains = trains
                    TrainingCount = training
                    Worth = worth
                    Vectors = worth * float (plan.Data.Copies count)
                    Leverage = inflation / total / antennas
                    Survey = survey
                    Levels = levels
                    Clutter = clutter
                    Floor = floor
                    Coupling =
                        if subspace.Rank > 0 then
                            Forecast.covariance trains clutter floor
                        else
                            0.0
                    ClutterSamples = samples
                    Purity = squares / shares
                }

    /// The most that a cell is taken to pull on its own filter. The first-order formula overshoots beyond that.
    let private mostLeverage: float = 0.55

    /// What undoes the pull of a cell on its own filter, as if it had been left out, and what the filter's errors then let
    /// through of it, over the output of a typical cell. `energy` is the cell's whitened clutter energy.
    let deletion (model: StretchModel) (index: int) (energy: float) : struct (float * float) =
        let undo =
            1.0 / (1.0 - min mostLeverage (model.Weights[index] * model.Leverage * energy))

        struct (undo * undo, undo * energy / model.Vectors)

    /// Whether either level varies by more than speckle explains.
    let isTextured (model: StretchModel) : bool =
        let chance = 3.0 * sqrt (2.0 / model.Worth)

        model.Floor.Variance > max Forecast.faint (chance / float model.Subspace.FloorDirections)
        || (model.Subspace.Rank > 0
            && model.Clutter.Variance > max Forecast.faint (chance / model.ClutterSamples))
