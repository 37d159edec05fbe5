namespace RadarClutter.Core

open System
open System.Numerics

/// Holds the model to the data in each bin. Whatever it leaves out, such as a coloured floor, shows as a scale on the
/// bin's output in the training cells.
[<NoEquality; NoComparison>]
type internal BinLevels =
    {
        /// For each bin, v†Mv times the floor: its power in a typical cell.
        Nominal: Scratch<float>
        /// The share of that which follows the clutter's level.
        Shares: Scratch<float>
        /// A row for each bin, with each cell's power over the model's.
        Ratios: Table
        /// What each cell counts for in the mean of those; 0 if it does not train.
        Counts: Scratch<float>
        /// For each bin, the weighted sum of the ratios that are no targets, and of their weights.
        Sums: Scratch<float>
        Totals: Scratch<float>
        /// For each bin that has been asked for, by what share its neighbours raise its scale in each cell.
        Local: Table
        /// The variance of a bin's scale that they leave unexplained; 0 until it has been asked for.
        Excess: Scratch<float>
        /// The independent antennas that the ratios show.
        Shapes: Scratch<int>
        /// Rows of levels, for the clutter and for the floor, under any that a test could rest on.
        Lowest: Table
    }

    member this.Scale(bin: int) : float = this.Sums[bin] / this.Totals[bin]

module internal BinLevels =
    /// A ratio over this many times the scale is a target's, if each is the mean of so many independent powers. Clutter
    /// is about once in 8000 cells.
    let private mostRatio (shape: int) : float =
        1.0 + 4.0 / sqrt (float shape) + 4.0 / float shape

    /// Clutter comes from few directions in any one cell and bin, so its part counts as this many antennas at most.
    let private clutterAntennas: float = 2.0

    /// The share of a filter's output that follows the clutter's level, from the share that clutter has in it.
    let following (model: StretchModel) (clutter: float) : float = min 1.0 (clutter / model.Purity)

    /// Writes each cell's level once it is seen, and the least that a test in one bin could take it for.
    let private levelsOf
        (plan: TestPlan)
        (forecast: Forecast)
        (samples: float)
        (seen: Scratch<float>)
        (into: Table)
        (lowest: Table)
        (row: int)
        : unit =
        let one, threshold = Vector<float>.One, plan.Threshold
        let inline blocks (values: Scratch<float>) = Table.BlocksOf values
        let levels, least = into.Blocks row, lowest.Blocks row

        let means, wide, variances, own =
            blocks forecast.Near, blocks forecast.Wide, blocks forecast.NearVariances, blocks seen

        for k in 0 .. levels.Length - 1 do
            let variance = variances[k] + Vector.Create<float> 1e-4
            let prior = one / variance + Vector.Create<float> 0.5
            let freedom = prior + Vector.Create<float> samples
            levels[k] <- (prior * Vector.Exp(means[k] - variance * 0.5) + own[k] * samples) / freedom
            // A bin that passes has raised its own cell's level by this much at most.
            let raised = one + Vector.Create<float> threshold / freedom * 0.6

            least[k] <-
                Vector.MinNative(
                    levels[k] / raised,
                    Vector.Exp(wide[k] + Vector.SquareRoot((blocks forecast.WideVariances)[k]))
                )

    /// The sums over the ratios under a limit: of the weights, the ratios, and their squares.
    let private sumsUnder
        (limit: float)
        (counts: Scratch<Vector<float>>)
        (ratios: Scratch<Vector<float>>)
        : struct (float * float * float) =
        let mutable total, sum, squares =
            Vector<float>.Zero, Vector<float>.Zero, Vector<float>.Zero

        for k in 0 .. ratios.Length - 1 do
            let weight =
                Vector.ConditionalSelect(
                    Vector.LessThan<float>(ratios[k], Vector.Create<float> limit),
                    counts[k],
                    Vector<float>.Zero
                )

            let part = weight * ratios[k]
            total <- total + weight
            sum <- sum + part
            squares <- squares + part * ratios[k]

        struct (Vector.Sum total + 1e-30, Vector.Sum sum + 1e-60, Vector.Sum squares)

    let measure (frame: Frame) (plan: TestPlan) (model: StretchModel) : BinLevels =
        let data, subspace, count = plan.Data, model.Subspace, model.Trains.Length

        let perBin, perCell =
            Table.Create(frame, 5, data.Bins), Table.Create(frame, 5, count)

        let nominal, shares, sums, totals = perBin[0], perBin[1], perBin[2], perBin[3]

        let ratios, lowest, shapes =
            Table.Create(frame, data.Bins, count), Table.Create(frame, 2, count), Scratch.create<int> frame data.Bins

        levelsOf plan model.Clutter model.ClutterSamples model.Levels[0] perCell lowest 0
        levelsOf plan model.Floor (float (data.Antennas * subspace.FloorDirections)) model.Levels[1] perCell lowest 1
        let local = Table.Create(frame, data.Bins, count)
        use inner = Frame.Open()

        let along, empty =
            data.Outputs(inner, subspace.Directions), data.Outputs(inner, data.Empty)

        let undos, leaks, counts, clutter =
            perCell[2], perCell[3], perCell[4], model.Levels[0]

        for k in 0 .. count - 1 do
            let struct (undo, leak) =
                StretchModel.deletion model k (clutter[k] * model.UsualEnergy)

            undos[k] <- undo
            leaks[k] <- leak
            counts[k] <- if model.Trains[k] then 1.0 / sqrt undo else 0.0

        for bin in 0 .. data.Bins - 1 do
            Cancellation.Check()
            let mutable gain, inClutter = 1.0, 0.0

            for i in 0 .. empty.Count - 1 do
                gain <- gain - Row.squared (empty[i][bin])

            for i in 0 .. subspace.Rank - 1 do
                let part = subspace.Share i * Row.squared (along[i][bin])
                gain <- gain - part
                inClutter <- inClutter + part / subspace.Powers[i]

            nominal[bin] <- max 1e-15 gain * subspace.Floor
            shares[bin] <- following model (inClutter / max 1e-15 gain)

            let powers, row, weights =
                model.Survey.Powers.Blocks bin, ratios.Blocks bin, perCell.Blocks 4

            let tau, nu, undo, leak =
                perCell.Blocks 0, perCell.Blocks 1, perCell.Blocks 2, perCell.Blocks 3

            let share, size = shares[bin], nominal[bin]
            let mutable bits, trained = Vector<float>.Zero, Vector<float>.Zero

            for k in 0 .. row.Length - 1 do
                row[k] <-
                    powers[k] * undo[k]
                    / ((tau[k] * share + nu[k] * (1.0 - share) + leak[k]) * size
                       + Vector.Create<float> 1e-300)
                // A double's leading bits are its logarithm, near enough for a first guess.
                bits <-
                    bits
                    + weights[k]
                      * Vector.ConvertToDouble(Vector.ShiftRightLogical(Vector.AsVectorInt64 row[k], 44))

                trained <- trained + weights[k]

            let mutable scale =
                Double.Exp2(
                    Vector.Sum bits / Vector.Sum trained / 256.0 - 1022.941
                    + 0.833 / float data.Antennas
                )

            let fewest =
                share * share / clutterAntennas
                + (1.0 - share) * (1.0 - share) / float data.Antennas

            let mutable shape, rounds =
                Math.Clamp(int (1.0 / fewest + 0.5), 1, data.Antennas), 2

            // The limit starts at that of white noise, and rises as the ratios show fewer independent antennas.
            while rounds > 0 do
                let struct (total, sum, squares) = sumsUnder (mostRatio shape * scale) weights row
                // The measured variance is let off twice its own error, so that white noise keeps all antennas.
                let variance =
                    (squares * total / (sum * sum) - 1.0) / (1.0 + 2.0 * sqrt (2.0 / model.Worth))

                let shown = int (Math.Clamp(1.0 / max 1e-9 variance, 1.0, float shape))
                rounds <- if shown < shape then 2 else rounds - 1
                shape <- shown
                scale <- sum / total
                sums[bin] <- sum
                totals[bin] <- total

            shapes[bin] <- shape

        {
            Nominal = nominal
            Shares = shares
            Ratios = ratios
            Counts = counts
            Sums = sums
            Totals = totals
            Local = local
            Excess = perBin[4]
            Shapes = shapes
            Lowest = lowest
        }

    /// The independent cells a side whose mean may move a bin's scale, as where the clutter's Doppler wanders.
    let private localCells: float = 6.0

    /// What the neighbours leave unexplained of such a scale, over what they explain. It holds the rate in the scene "wander".
    let private unexplained: float = 5.0

    /// The most variance that is allowed for so. It doubles the threshold at 1e-3, and makes it ten times at 1e-6.
    let private mostExcess: float = 0.25

    /// The cells that a white floor counts as in a bin's scale. With 17 cells they save 0.6 dB.
    let private floorCells: float = 9.0

    /// Follows a bin's ratios along range, as far as neighbours predict them. Scattered targets predict nothing.
    let private follow (plan: TestPlan) (model: StretchModel) (levels: BinLevels) (bin: int) : unit =
        use frame = Frame.Open()
        let count, row, local = model.Trains.Length, levels.Ratios[bin], levels.Local[bin]

        let work = Table.Create(frame, 2, count)
        let errors, filled = work[0], work[1]
        let inverse = 1.0 / levels.Scale bin
        let mutable squares = 0.0

        for k in 0 .. count - 1 do
            errors[k] <- min (mostRatio levels.Shapes[bin]) (row[k] * inverse) - 1.0

        Forecast.improve
            model.Stretch
            model.Trains
            plan.Guard
            (int (localCells * plan.Response.Inflation 1))
            local
            errors
            filled

        for k in 0 .. count - 1 do
            squares <- squares + (if model.Trains[k] then local[k] * local[k] else 0.0)

        // Chance explains about one cell in all, and twice that is let off.
        levels.Excess[bin] <-
            Math.Clamp(unexplained * (squares / float model.TrainingCount - 2.0 / model.Worth), 1e-9, mostExcess)

    /// A bin's scale without a cell and its guard cells, and the independent cells that it is measured from.
    let scaleFor
        (plan: TestPlan)
        (model: StretchModel)
        (levels: BinLevels)
        (bin: int)
        (index: int)
        : struct (float * float) =
        let row, inflation, whole =
            levels.Ratios[bin], plan.Response.Inflation 1, levels.Scale bin

        let mutable sum, total = levels.Sums[bin], levels.Totals[bin]

        if levels.Excess[bin] = 0.0 then
            follow plan model levels bin

        for k in max 0 (index - plan.Guard) .. min (model.Stretch.Cells.Length - 1) (index + plan.Guard) do
            if row[k] < mostRatio levels.Shapes[bin] * whole && model.Trains[k] then
                // The cell also took its share out of the other residuals.
                let own = if k = index then 1.0 else levels.Counts[k]
                sum <- sum - own * row[k]
                total <- total - own

        let prior = floorCells * inflation * (1.0 - levels.Shares[bin])

        let scale =
            if total >= 1.0 && sum > 0.01 * levels.Sums[bin] then
                (sum + prior) / (total + prior)
            else
                whole

        let freedom = max 1.0 ((total + prior) / inflation)
        struct (scale * (1.0 + max -0.3 (levels.Local[bin][index])), 1.0 / (1.0 / freedom + levels.Excess[bin]))
