namespace RadarClutter.Core

open System
open System.Numerics

/// What its neighbours say of a level in each cell of a stretch. `Model.LevelForecast` states it plainly.
[<Struct; NoEquality; NoComparison>]
type internal Forecast =
    {
        /// The trend of the logarithm, which no object moves much, and the variance about it.
        Trend: Scratch<float>
        Variance: float
        /// The mean of the logarithm without the nearest cells, which a target may fill, and its variance.
        Wide: Scratch<float>
        WideVariances: Scratch<float>
        /// The same with them.
        Near: Scratch<float>
        NearVariances: Scratch<float>
        /// The logarithm of each cell's own level, less its forecast.
        Errors: Scratch<float>
    }

module internal Forecast =
    /// The independent cells a side of the windows: for a trend, for the surroundings, and for a correlated texture.
    let private trend, wide, near: float * float * float = 32.0, 6.0, 1.5

    /// Few cells tend to miss the texture's peaks, so a variance is raised by this many cells' share.
    let private caution: float = 4.0

    /// A variance of the logarithm under this, 1 dB rms, is not called texture, and the narrow windows are not tried.
    let faint: float = 0.05

    /// Moves each forecast towards the mean error of the cell's neighbours, as far as that predicts its own error. Writes
    /// the share of the window that may be trained on. The values are rows of tables.
    let improve
        (stretch: Stretch)
        (trains: Scratch<bool>)
        (guard: int)
        (width: int)
        (means: Scratch<float>)
        (errors: Scratch<float>)
        (filled: Scratch<float>)
        : unit =
        use frame = Frame.Open()
        let length = trains.Length

        let reach, lanes, table =
            guard + width, Vector<float>.Count, Table.Create(frame, 3, length + 8)
        // Running sums within a look, continued beyond both its ends so that no window needs a check.
        let running = Table.Create(frame, 2, length + 2 * reach + 17)

        let sums, counts, around, used, share =
            running[0], running[1], table[0], table[1], table[2]

        let mutable start = 0

        while start < length do
            let mutable stop, sum, count = start, 0.0, 0.0

            while stop < length && stretch.Places[stop].Look = stretch.Places[start].Look do
                let weight = float (if trains[stop] then 1 else 0)
                used[stop] <- weight
                sum <- sum + weight * errors[stop]
                count <- count + weight
                stop <- stop + 1
                sums[reach + stop - start] <- sum
                counts[reach + stop - start] <- count

            sums.Span.Slice(reach + stop - start, reach + lanes + 1).Fill sum
            counts.Span.Slice(reach + stop - start, reach + lanes + 1).Fill count

            for k in 0..lanes .. stop - start - 1 do
                let inline window (totals: Scratch<float>) =
                    let inline at (index: int) = Vector<float>(totals.Span.Slice index)
                    at (k + width) - at k + (at (k + 2 * reach + 1) - at (k + reach + guard + 1))

                let cells = window counts
                (window sums / Vector.MaxNative(cells, Vector<float>.One)).CopyTo(around.Span.Slice(start + k))
                (cells * (0.5 / float width)).CopyTo(share.Span.Slice(start + k))

            start <- stop

        let shifts, weights, own, forecasts =
            table.Blocks 0, table.Blocks 1, Table.BlocksOf errors, Table.BlocksOf means

        let mutable product, square = Vector<float>.Zero, Vector<float>.Zero
        share.Slice(0, length).Span.CopyTo filled.Span

        for k in 0 .. own.Length - 1 do
            product <- product + weights[k] * shifts[k] * own[k]
            square <- square + weights[k] * shifts[k] * shifts[k]

        let slope = Math.Clamp(Vector.Sum product / (Vector.Sum square + 1e-300), 0.0, 1.0)

        for k in 0 .. own.Length - 1 do
            forecasts[k] <- forecasts[k] + shifts[k] * slope
            own[k] <- own[k] - shifts[k] * slope

    /// The variance of the level's logarithm about the forecasts, and what centres them on it.
    let private spread
        (samples: float)
        (cells: float)
        (trains: Scratch<bool>)
        (errors: Table)
        : struct (float * float) =
        use frame = Frame.Open()
        let roots = Table.Create(frame, 1, trains.Length)
        let logs, blocks, values = errors.Blocks 0, roots.Blocks 0, roots[0]
        let mutable sum, squares, count = 0.0, 0.0, 0.0

        for k in 0 .. blocks.Length - 1 do
            blocks[k] <- Vector.Exp(logs[k] * 0.5)

        for k in 0 .. trains.Length - 1 do
            if trains[k] then
                sum <- sum + values[k]
                squares <- squares + values[k] * values[k]
                count <- count + 1.0

        let variance =
            Tail.spread samples (squares / count) (sum / count) * (1.0 + caution / cells)

        struct (variance, log (squares / count) - 0.5 * variance)

    /// From each cell's level, which is the mean of so many samples. `cells` is what those that train are worth.
    let make
        (frame: Frame)
        (plan: TestPlan)
        (stretch: Stretch)
        (trains: Scratch<bool>)
        (cells: float)
        (samples: float)
        (levels: Scratch<float>)
        : Forecast =
        let length, table = trains.Length, Table.Create(frame, 8, trains.Length)
        let errors, means, filled = table[0], table[1], table[2]
        let mutable sum, count = 0.0, 0.0
        levels.Span.CopyTo errors.Span
        Series.takeLogarithms errors

        for k in 0 .. length - 1 do
            sum <- sum + (if trains[k] then errors[k] else 0.0)
            count <- count + (if trains[k] then 1.0 else 0.0)

        for k in 0 .. length - 1 do
            means[k] <- sum / count
            errors[k] <- errors[k] - means[k]

        let narrow (independent: float) =
            improve stretch trains plan.Guard (int (independent * plan.Response.Inflation 1 + 0.5)) means errors filled
            spread samples cells trains table

        let struct (variance, centre) = narrow trend

        for k in 0 .. length - 1 do
            table[7][k] <- means[k] + centre

        // Where a window's cells are missing, the variance is nearer to that without the window.
        let next (independent: float) (wider: int -> float) (row: int) =
            let struct (own, shift) =
                if variance > faint then
                    narrow independent
                else
                    struct (variance, centre)

            let forecasts, variances = table[row], table[row + 1]

            for k in 0 .. length - 1 do
                forecasts[k] <- means[k] + shift
                variances[k] <- own + max 0.0 (wider k - own) * (1.0 - filled[k]) * (1.0 - filled[k])

        let wideVariances = table[4]
        next wide (fun _ -> variance) 3
        next near (fun k -> wideVariances[k]) 5

        {
            Trend = table[7]
            Variance = variance
            Wide = table[3]
            WideVariances = wideVariances
            Near = table[5]
            NearVariances = table[6]
            Errors = errors
        }

    /// A cell's level as its surroundings alone forecast it.
    let wideLevel (forecast: Forecast) (index: int) : Level =
        {
            Mean = forecast.Wide[index]
            Variance = forecast.WideVariances[index]
            Seen = 0.0
            Samples = 0.0
        }

    /// The same as the trend alone forecasts it.
    let trendLevel (forecast: Forecast) (index: int) : Level =
        {
            Mean = forecast.Trend[index]
            Variance = forecast.Variance
            Seen = 0.0
            Samples = 0.0
        }

    /// The covariance of the errors of two forecasts. Speckle adds nothing to it, since the levels share no direction.
    let covariance (trains: Scratch<bool>) (one: Forecast) (other: Forecast) : float =
        let mutable sum, count = 0.0, 0.0

        for k in 0 .. trains.Length - 1 do
            if trains[k] then
                sum <- sum + one.Errors[k] * other.Errors[k]
                count <- count + 1.0

        max 0.0 (sum / count)
