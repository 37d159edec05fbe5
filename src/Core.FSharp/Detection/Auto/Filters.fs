namespace RadarClutter.Core

open System.Numerics

/// What is known of one bin's output when there is no target.
[<Struct>]
type internal BinNoise =
    {
        /// Its variance in a cell of the training cells' mean level, were the filter free of error.
        Variance: float
        /// The share of that which follows the texture.
        ClutterShare: float
        /// The independent cells that the variance is measured from; 0 for a bin that cannot be tested.
        Freedom: float
    }

/// A fold's adaptive filters, one for each bin.
[<Struct; NoEquality; NoComparison>]
type internal Filters =
    {
        /// The steering vectors along the eigenvectors, as columns.
        Steering: Rows
        /// A row for each bin, which gives its output from a cell's coordinates.
        Weights: Rows
        /// A row for each bin, with each member's amplitude along that vector.
        Outputs: Rows
        Noise: Scratch<BinNoise>
    }

/// A filter is a ridge regression of the bin on all other directions. The variance of its output is measured from its
/// residuals on the training cells, whatever the clutter's rank or the noise's colour. Without loading that is the exact
/// law behind Kelly's test.
module internal Filters =
    let design
        (frame: Frame)
        (channels: Channels)
        (bins: Rows)
        (testable: Scratch<bool>)
        (averaged: bool)
        (noiseShare: float)
        (fold: Fold)
        : Filters =
        let steering = RowProducts.multiply frame fold.System.Basis bins
        let order, values, cells = channels.Count, fold.System.Values, fold.Cells

        let weights, noise =
            Rows.create frame testable.Length order, Scratch.create<BinNoise> frame testable.Length

        let inverses = Scratch.create<float> frame order
        // Sums over the regression's leverages h = λ / (λ + δ): of h, of h², of h / (λ + δ), and of what h takes from
        // the fourth power of the residuals.
        let mutable spent, squares, leak, fourths = 0.0, 0.0, 0.0, 0.0

        for i in 0 .. order - 1 do
            inverses[i] <- 1.0 / (values[i] + fold.Loading)
            let leverage = values[i] * inverses[i]
            spent <- spent + leverage
            squares <- squares + leverage * leverage
            leak <- leak + leverage * inverses[i]
            fourths <- fourths + 1.0 - pown (1.0 - leverage) 4

        for bin in 0 .. testable.Length - 1 do
            if testable[bin] then
                Cancellation.Check()
                let row = weights[bin]
                let mutable gain, output, length = 0.0, 0.0, 0.0

                for i in 0 .. order - 1 do
                    let entry = steering[i][bin]
                    let part = Row.squared entry * inverses[i]
                    row.Set(i, Complex.Conjugate entry * inverses[i])
                    gain <- gain + part
                    output <- output + part * values[i] * inverses[i]
                    length <- length + part * inverses[i]

                Row.assign row (1.0 / gain) row
                // The bin's own direction is not among the regressors.
                let own = output / gain
                let left = cells - 2.0 * (spent - own) + (squares - own * own)

                let variance =
                    max (1e-3 * fold.Floor / (gain * fold.Floor + 1.0)) (own / gain * cells / left)

                let error = variance * max 0.0 (leak - own * length / gain) / (cells - spent + own)
                let steady = noiseShare * fold.Floor * (length / gain / gain - error)
                let freedom = left * left / (cells - fourths + 1.0 - pown (1.0 - own) 4)

                noise[bin] <-
                    {
                        Variance = variance
                        ClutterShare = System.Math.Clamp(1.0 - steady / variance, 0.0, 1.0)
                        Freedom = if averaged then 0.5 * freedom else freedom
                    }

        {
            Steering = steering
            Weights = weights
            Outputs = RowProducts.multiply frame weights fold.Coordinates
            Noise = noise
        }

    /// Takes what the one filter of `found` sees out of a member's coordinates and outputs. Gives the share of its
    /// whitened energy that is left.
    let subtract (found: Filters) (filters: Filters) (fold: Fold) (index: int) : float =
        use frame = Frame.Open()

        let amplitude, conjugate =
            found.Outputs[0][index], (Rows.create frame 1 fold.Coordinates.Count)[0]

        let mutable energy = 0.0

        for i in 0 .. fold.Coordinates.Count - 1 do
            let rest = fold.Coordinates[i][index] - found.Steering[i][0] * amplitude
            fold.Coordinates[i].Set(index, rest)
            conjugate.Set(i, Complex.Conjugate rest)
            energy <- energy + Row.squared rest / (fold.System.Values[i] + fold.Loading)

        for bin in 0 .. filters.Weights.Count - 1 do
            filters.Outputs[bin].Set(index, Row.dot filters.Weights[bin] conjugate)

        energy / fold.Energies[index]
