/// Finds the cells that the clutter's own spread does not account for: targets, their sidelobes and their shadows. Every
/// measure here is a median or a quartile, so that many such cells together cannot hide each other.
module internal RadarClutter.Core.Outliers

open System
open System.Numerics

/// The deviations above and below the trend from which a cell's level is an outlier. Speckle has the longer tail below.
let private above, below: float * float = 4.0, 5.0

/// A direction with this many times the power that the cell's level gives it holds a target. Speckle does so once in
/// 160,000 cells, and with the level's error about once in 300.
let private mostInDirection: float = 12.0

/// What a cell's level is multiplied by for that test, since it is measured from a few directions.
let private levelMargin: float = 2.0

/// Clutter that hides under the floor shows only in cells this many nepers over the trend, or more: 6.5 dB.
let private hiding: float = 1.5

/// No cell counts in the covariance for more than this many typical ones.
let private mostWeight: float = 10.0

let private quantile
    (share: float)
    (trains: Scratch<bool>)
    (values: Scratch<float>)
    (first: int)
    (stop: int)
    : float voption =
    use frame = Frame.Open()
    let chosen = Table.Create(frame, 1, stop - first + 1).[0]
    let mutable count = 0

    for k in first .. stop - 1 do
        chosen[count] <- values[k]
        count <- count + (if trains[k] then 1 else 0)

    if count = 0 then
        ValueNone
    else
        ValueSome(Table.Select(min (count - 1) (int (share * float count)), chosen, count))

/// The mean of powers that are each the mean of so many samples, from their median.
let private typical (samples: float) (trains: Scratch<bool>) (powers: Scratch<float>) : float =
    1e-290
    + (quantile 0.5 trains powers 0 trains.Length).Value * (3.0 * samples + 0.2)
      / (3.0 * samples - 0.8)

let private middle (a: float) (b: float) (c: float) : float = max (min a b) (min (max a b) c)

/// The cells of a block. The trend ignores a bump of two blocks, which is the longest object.
let private block: int = 20

/// Takes a resistant trend off the values: the medians of blocks, smoothed by running medians of five with Tukey's rule for
/// the ends. It follows any rise or fall, and no bump.
let private detrend (trains: Scratch<bool>) (values: Scratch<float>) : unit =
    use frame = Frame.Open()
    let length = trains.Length
    let blocks = if length < 2 * block then 1 else max 4 (length / block)

    let medians, smooth =
        Scratch.create<float> frame blocks, Scratch.create<float> frame (blocks + 1)

    let whole = lazy (quantile 0.5 trains values 0 length).Value

    for index in 0 .. blocks - 1 do
        medians[index] <-
            quantile 0.5 trains values (length * index / blocks) (length * (index + 1) / blocks)
            |> ValueOption.defaultWith whole.Force

    for index in 0 .. blocks - 1 do
        let side = min 2 (min index (blocks - 1 - index))
        smooth[index] <- Series.quantile 0.5 (Scratch.copy frame (medians.Slice(index - side, index + side + 1)))

    if blocks > 1 then
        let last = blocks - 1
        smooth[0] <- middle medians[0] smooth[1] (3.0 * smooth[1] - 2.0 * smooth[2])
        smooth[last] <- middle medians[last] smooth[last - 1] (3.0 * smooth[last - 1] - 2.0 * smooth[last - 2])

    let width = float length / float blocks

    // A straight line from the middle of each block to that of the next, which the first and the last continue to the ends.
    for index in 0 .. max 0 (blocks - 2) do
        let centre, slope =
            (float index + 0.5) * width - 0.5,
            (if blocks = 1 then
                 0.0
             else
                 (smooth[index + 1] - smooth[index]) / width)

        let level = smooth[index]

        for k in
            (if index = 0 then 0 else int (ceil centre)) .. (if index >= blocks - 2 then
                                                                 length
                                                             else
                                                                 int (ceil ((float index + 1.5) * width - 0.5)))
                                                            - 1 do
            values[k] <- values[k] - level - (float k - centre) * slope

/// The deviation of a normal law with the same upper quartile, and at least that of speckle alone.
let private deviation (samples: float) (trains: Scratch<bool>) (values: Scratch<float>) : float =
    max (1.0 / sqrt samples) ((quantile 0.75 trains values 0 trains.Length).Value / 0.6745)

/// Writes each cell's weight in the covariance, which is 0 for an outlier and for a cell that does not train. The
/// energies are those along `rank` directions, and last that in so many others.
let weigh (rank: int) (others: float) (energies: Table) (trains: Scratch<bool>) (weights: Scratch<float>) : unit =
    use frame = Frame.Open()
    let count, table = trains.Length, Table.Create(frame, 5, trains.Length)

    let clutter, floor, level, strongest = table[0], table[1], table[2], table[3]
    let noise = typical others trains energies[rank] / others
    let mutable filled = 0.0

    let inClutter, inFloor, levels, most, next =
        table.Blocks 0, table.Blocks 1, table.Blocks 2, table.Blocks 3, table.Blocks 4

    for k in 0 .. inFloor.Length - 1 do
        inFloor[k] <- (energies.Blocks rank)[k] * (1.0 / noise)

    for i in 0 .. rank - 1 do
        let powers, usual = energies.Blocks i, max noise (typical 1.0 trains energies[i])
        // A direction that only a few cells fill is no clutter.
        let sums = if usual > 2.0 * noise then inClutter else inFloor
        filled <- filled + (if usual > 2.0 * noise then 1.0 else 0.0)

        for k in 0 .. sums.Length - 1 do
            let power = powers[k] * (1.0 / usual)
            sums[k] <- sums[k] + power
            next[k] <- Vector.MaxNative(next[k], Vector.MinNative(most[k], power))
            most[k] <- Vector.MaxNative(most[k], power)

    let unfilled = others + float rank - filled

    for k in 0 .. levels.Length - 1 do
        levels[k] <- Vector.MaxNative(inClutter[k] * (1.0 / max 1.0 filled), inFloor[k] * (1.0 / unfilled))
        // A point target may lie across two eigenvectors, so neither says what the cell's level is.
        let rest =
            (inClutter[k] - most[k] - next[k]) * (levelMargin / max 1.0 (filled - 2.0))

        most[k] <-
            if filled > 2.0 then
                most[k] / Vector.MaxNative(Vector<float>.One, rest)
            else
                Vector<float>.Zero

    Series.takeLogarithms floor
    detrend trains floor

    if filled > 0.0 then
        Series.takeLogarithms clutter
        detrend trains clutter

        // Strong clutter may raise the floor with it.
        for k in 0 .. inFloor.Length - 1 do
            let excused =
                Vector.MaxNative(inClutter[k] - Vector.Create<float> hiding, Vector<float>.Zero)

            inFloor[k] <- Vector.MinNative(inFloor[k], Vector.MaxNative(inFloor[k] - excused, Vector<float>.Zero))

    let floorDeviation = deviation unfilled trains floor

    let main, mainDeviation =
        if filled > 0.0 then
            clutter, deviation filled trains clutter
        else
            floor, floorDeviation

    for k in 0 .. count - 1 do
        let isOutlier =
            strongest[k] > mostInDirection
            || floor[k] > above * floorDeviation
            || main[k] > above * mainDeviation
            || main[k] < -below * mainDeviation

        weights[k] <-
            if trains[k] && not isOutlier then
                min 1.0 (mostWeight / level[k])
            else
                0.0
