namespace RadarClutter.Core

#nowarn "9"

open System
open System.Numerics

/// How the speckle of a profile correlates along range, which range compression and oversampling bring. A point target
/// spreads over as many cells.
[<Sealed>]
type internal RangeResponse(correlations: float[]) =
    /// Below this, a lag is outside the main lobe.
    static let faint = 0.1

    /// The most that `Inflation` may be at the `Stride`. Every second cell of a Hann-weighted profile has 1.06.
    static let nearlyIndependent = 1.085

    /// The magnitudes at lags 1, 2 and so on, as far as they stand out. Empty for independent cells.
    member _.Correlations: float[] = correlations

    member _.IsIndependent: bool = correlations.Length = 0

    /// The magnitude at any lag from 1.
    member _.At(lag: int) : float =
        if lag <= correlations.Length then
            correlations[lag - 1]
        else
            0.0

    /// The magnitude for neighbouring cells.
    member this.Neighbour: float = this.At 1

    /// Of cells this far apart, how many tell as much of a covariance as one independent cell.
    member _.Inflation(stride: int) : float =
        let mutable sum = 1.0

        for lag in stride..stride .. correlations.Length do
            sum <- sum + 2.0 * correlations[lag - 1] * correlations[lag - 1]

        sum

    /// The least distance at which cells are as good as independent.
    member this.Stride: int =
        let mutable stride = 1

        while this.Inflation stride > nearlyIndependent do
            stride <- stride + 1

        stride

    /// The cells on each side that share a cell's speckle, or hold the main lobe of a target that straddles it.
    member this.Guard: int =
        let mutable lag = 1

        while this.At lag >= faint do
            lag <- lag + 1

        if this.IsIndependent then 0 else max 2 (lag - 1)

/// Measures the range response from phases alone, which no texture, step or trend moves. The channels are first
/// decorrelated, so that each is a fresh sample, and cells that stand far above the rest are left out.
module internal RangeResponse =
    /// Independent cells.
    let none: RangeResponse = RangeResponse [||]

    let private longestLag: int = 40

    /// A long profile is sampled in three stretches of this many cells. With 8 channels a magnitude is good to 0.015.
    let private stretch: int = 256

    let private mostChannels: int = 8

    /// Rows of scaled samples, with zeros after each stretch so that no lag bridges two, and a spare row at the end.
    let private gather (frame: Frame) (profile: Profile) (scale: Scale) : Rows =
        let held = profile.Cells

        let stretches, length =
            if held.Length > 3 * stretch then
                3, stretch
            else
                1, held.Length

        let count = max 1 (min (min mostChannels profile.Channels) (held.Length / 12))
        let rows = Rows.create frame (count + 1) (stretches * (length + longestLag))
        let factor, apart = scale.Factor, profile.Channels / count

        for part in 0 .. stretches - 1 do
            let start = held.Start + (held.Length - length) * part / 2
            let samples = profile.Snapshots { Start = start; End = start + length }

            for index in 0 .. count - 1 do
                let row, first = rows[index], part * (length + longestLag)

                for k in 0 .. length - 1 do
                    row.Set(first + k, samples[k * profile.Channels + index * apart] * factor)

        rows.Truncate count

    /// Makes the rows orthogonal and of one energy, and drops those of dead and repeated channels.
    let private decorrelate (rows: Rows) : Rows =
        let mutable kept = 0

        for index in 0 .. rows.Count - 1 do
            let row = rows[index]
            let before = Row.energy row

            for earlier in 0 .. kept - 1 do
                Row.add row -(Row.dot row rows[earlier]) rows[earlier]

            let left = Row.energy row

            if left > 1e-12 * before then
                Row.assign rows[kept] (1.0 / sqrt left) row
                kept <- kept + 1

        rows.Truncate kept

    /// Turns each energy into 1, or into 0 for a blank cell and for one 12 dB above the geometric mean.
    let private chooseCells (energies: Row) (length: int) : unit =
        let values: nativeptr<float> = recast energies.Real
        let mutable exponents, live = 0L, 0

        for k in 0 .. length - 1 do
            if get values k > 1e-100 then
                exponents <- exponents + (BitConverter.DoubleToInt64Bits(get values k) >>> 52)
                live <- live + 1

        let ceiling = Double.Exp2(float exponents / float (max 1 live) - 1023.0 + 4.5)

        for k in 0 .. length - 1 do
            put
                values
                k
                (if get values k > 1e-100 && get values k < ceiling then
                     1.0
                 else
                     0.0)

    let private keepPhases (chosen: Row) (row: Row) : unit =
        for i in 0 .. row.Blocks - 1 do
            let a, b = get row.Real i, get row.Imaginary i

            let factor =
                get chosen.Real i
                / Vector.SquareRoot(a * a + b * b + Vector.Create<float> 1e-250)

            put row.Real i (a * factor)
            put row.Imaginary i (b * factor)

    let private shifted (row: Row) (lag: int) : Row =
        Row(recast ((recast row.Real: nativeptr<float>) +> lag), row.Blocks)

    /// The variance of the sum of products at lag 1 if cells are independent, however the rows depend on each other.
    let private nullVariance (rows: Rows) : float =
        let mutable sum = Vector<float>.Zero

        for i in 0 .. rows[0].Blocks - 1 do
            let mutable real, imaginary = Vector<float>.Zero, Vector<float>.Zero

            for index in 0 .. rows.Count - 1 do
                let x, y = shifted rows[index] 1, rows[index]
                let a, b, c, d = get x.Real i, get x.Imaginary i, get y.Real i, get y.Imaginary i
                real <- real + a * c + b * d
                imaginary <- imaginary + b * c - a * d

            sum <- sum + real * real + imaginary * imaginary

        Vector.Sum sum

    /// The correlation ρ of two Gaussian samples whose phases correlate at g = (π/4) ρ ₂F₁(½, ½; 2; ρ²). The series is
    /// inverted to within 0.004.
    let private ofPhases (g: float) : float =
        let square = g * g
        min 0.995 (g * (4.0 / Math.PI - square * (0.258 + 0.0152 * square)))

    /// The lags are read until two in a row are no more than chance.
    let private read (rows: Rows) (chosen: Row) : RangeResponse =
        let pairsAt (lag: int) =
            max 1.0 (Row.dot (shifted chosen lag) chosen).Real * float rows.Count

        let squareAt (lag: int) =
            let mutable sum = Complex.Zero

            for index in 0 .. rows.Count - 1 do
                sum <- sum + Row.dot (shifted rows[index] lag) rows[index]

            Row.squared sum / pairsAt lag ** 2.0

        let first, chance = squareAt 1, nullVariance rows / pairsAt 1 ** 2.0

        // Independent cells pass once in 160,000 profiles, and a correlation under 0.15 costs nothing.
        if first <= 12.0 * chance || ofPhases (sqrt first) < 0.15 then
            none
        else
            let found = ResizeArray [ ofPhases (sqrt first) ]
            let mutable quiet, inflation = 0, 1.0 + 2.0 * first

            while quiet < 2 && found.Count < longestLag do
                let square = squareAt (found.Count + 1)
                let noise = inflation / pairsAt 1
                let standsOut = square > max (5.0 * noise) 0.003
                found.Add(if standsOut then ofPhases (sqrt (square - noise)) else 0.0)
                quiet <- if standsOut then 0 else quiet + 1
                inflation <- inflation + (if standsOut then 2.0 * square else 0.0)

            RangeResponse(found.GetRange(0, found.Count - quiet).ToArray())

    /// The response of a profile whose samples are finite. It is `none` unless the correlation is beyond doubt.
    let measure (profile: Profile) (scale: Scale) : RangeResponse =
        use frame = Frame.Open()
        let samples = gather frame profile scale
        let extra = Rows.create frame 3 samples.Length
        let energies, chosen = extra[0], extra[1]
        (spanOf (recast energies.Real: nativeptr<float>) samples.Length).Fill 1.0
        Row.normaliseColumns samples energies
        let rows = decorrelate samples

        if rows.Count = 0 then
            none
        else
            Row.columnEnergies rows chosen

            for i in 0 .. chosen.Blocks - 1 do
                put chosen.Real i (get chosen.Real i * get energies.Real i)

            chooseCells chosen rows.Length

            for index in 0 .. rows.Count - 1 do
                keepPhases chosen rows[index]

            read rows chosen
