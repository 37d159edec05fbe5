namespace RadarClutter.Core

#nowarn "9"

open System
open System.Numerics

/// One cell of one look. Look 0 is the one under test.
[<Struct>]
type internal LookCell = { Look: int; Cell: int }

/// The directions that the data spans, in which all tests are made. Dead and repeated channels, and the removal of a
/// mean over the pulses, leave fewer than there are channels.
[<Struct; NoEquality; NoComparison>]
type internal Channels =
    {
        /// Look 0.
        Profile: Profile
        /// The other looks, from 1.
        Beside: int -> Profile
        /// What each sample is multiplied by.
        Factor: float
        /// The conjugate of each direction, unless they are all there.
        Basis: Rows voption
        Count: int
        /// The conjugate of each direction that it does not span.
        Unspanned: Rows
    }

module internal Channels =
    /// All the channels of one look.
    let every (profile: Profile) (scale: Scale) : Channels =
        {
            Profile = profile
            Beside = fun _ -> profile
            Factor = scale.Factor
            Basis = ValueNone
            Count = profile.Channels
            Unspanned = Unchecked.defaultof<Rows>
        }

    /// Columns over all channels, as columns over the directions that count.
    let reduce (frame: Frame) (channels: Channels) (rows: Rows) : Rows =
        match channels.Basis with
        | ValueSome basis -> RowProducts.multiply frame basis rows
        | ValueNone -> rows

    /// The scaled samples of some cells, as columns.
    let gather (frame: Frame) (channels: Channels) (places: Scratch<LookCell>) : Rows =
        // Rows that lie a power of two apart would share their places in the cache.
        let count, filled = channels.Profile.Channels, RowProducts.padded places.Length
        let length = if filled % 64 = 0 then filled + 8 else filled

        let rows, factor = Rows.create frame count length, channels.Factor

        for k in 0 .. places.Length - 1 do
            if k % 256 = 255 then
                Cancellation.Check()

            let profile =
                if places[k].Look = 0 then
                    channels.Profile
                else
                    channels.Beside places[k].Look

            let snapshot = profile.Snapshot places[k].Cell
            let mutable into: nativeptr<float> = recast rows[0].Real +> k

            for sample in snapshot do
                put into 0 (sample.Real * factor)
                put into length (sample.Imaginary * factor)
                into <- into +> 2 * length

        reduce frame channels rows

    /// Vectors over all channels, as columns over the directions that count.
    let ofVectors (frame: Frame) (channels: Channels) (vectors: Complex[][]) : Rows =
        let rows = Rows.create frame vectors[0].Length (RowProducts.padded vectors.Length)

        for i in 0 .. rows.Count - 1 do
            Cancellation.Check()
            let row = rows[i]

            for bin in 0 .. vectors.Length - 1 do
                row.Set(bin, vectors[bin][i])

        reduce frame channels rows

    /// The eigenvalues that are more than rounding: of doubles, or, in a few directions far below a gap, of floats.
    let private spanned (values: Scratch<float>) : int =
        let order = values.Length
        let mutable count = 1

        while count < order
              && values[count] > 1e-14 * values[0]
              && not (
                  4 * (order - count) <= order
                  && values[count] < min (1e-8 * values[0]) (1e-6 * values[count - 1])
              ) do
            count <- count + 1

        count

    /// Whether the weakest direction is what the removal of a mean leaves after rounding: the same in every channel, and
    /// 20 dB below the next. A filter would go for that direction, in which a target has nothing either.
    let private isRemovedMean (system: Hermitian.Eigensystem) : bool =
        let last = system.Values.Length - 1
        let mutable sum = Complex.Zero

        for channel in 0..last do
            sum <- sum + system.Basis[last][channel]

        last >= 2
        && system.Values[last] < 0.01 * system.Values[last - 1]
        && Row.squared sum > 0.99 * float (last + 1)

    /// Finds the directions from cells that are not blank, of which `inflation` count as one. Where the cells are too few
    /// to tell, all channels are kept.
    let find (frame: Frame) (all: Channels) (inflation: float) (live: Scratch<int>) : Channels =
        let taken = min live.Length (int (float (3 * all.Count + 16) * inflation))

        let scatter, places =
            RowProducts.square frame all.Count, Scratch.create<LookCell> frame taken

        for k in 0 .. taken - 1 do
            places[k] <-
                {
                    Look = 0
                    Cell = live[int (int64 k * int64 live.Length / int64 taken)]
                }

        let samples = gather frame all places
        let weights = (Rows.create frame 1 samples.Length)[0]
        Row.normaliseColumns samples weights
        (RowProducts.reals weights).Span.Fill 1.0
        RowProducts.addScatter scatter 1.0 weights samples
        let system = Hermitian.decompose frame scatter

        let count =
            min (spanned system.Values) (if isRemovedMean system then all.Count - 1 else all.Count)

        // With no cells to spare, the weakest directions are far below the others by chance.
        if count < all.Count && float (count + 4) <= float taken / inflation then
            { all with
                Basis = ValueSome(system.Basis.Truncate count)
                Count = count
                Unspanned = Rows(system.Basis[count].Real, all.Count - count, system.Basis.Length)
            }
        else
            all

    /// The channels with their mean to be taken out. There is no basis of what is left.
    let withoutMean (frame: Frame) (all: Channels) : Channels =
        let mean = Rows.create frame 1 (RowProducts.padded all.Count)

        for n in 0 .. all.Count - 1 do
            mean[0].Set(n, Complex(1.0 / sqrt (float all.Count), 0.0))

        { all with Unspanned = mean }

    /// `find`, but it looks only for the direction of a removed mean, and gives no basis of the others.
    let findRemovedMean (frame: Frame) (all: Channels) (live: Scratch<int>) : Channels =
        let mutable inMean, inStep = 0.0, 0.0

        for k in 0 .. max 1 (live.Length / 64) .. live.Length - 1 do
            let snapshot = all.Profile.Snapshot live[k]
            let energy = all.Profile.Energy(live[k], all.Factor)
            let mutable sum, alternating = Complex.Zero, Complex.Zero

            for n in 0 .. snapshot.Length - 1 do
                sum <- sum + snapshot[n] * all.Factor
                alternating <- snapshot[n] * all.Factor - alternating

            inMean <- inMean + Row.squared sum / energy
            inStep <- inStep + Row.squared alternating / energy

        // Noise gives the mean as much as it gives the highest frequency.
        if live.Length >= 8 && inMean < 1e-3 * inStep then
            withoutMean frame all
        else
            all
