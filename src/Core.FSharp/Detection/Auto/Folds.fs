namespace RadarClutter.Core

#nowarn "9"

open System
open System.Numerics

/// A geometric mean, to 6%, that needs no logarithms: a double's bits are nearly one.
[<Struct>]
type internal GeometricMean =
    {
        Bits: int64
        Count: int
    }

    static member Empty: GeometricMean = { Bits = 0L; Count = 0 }

    /// With one more value, unless that is 0.
    member this.With(value: float) : GeometricMean =
        if value > 0.0 then
            {
                Bits = this.Bits + (BitConverter.DoubleToInt64Bits value >>> 44)
                Count = this.Count + 1
            }
        else
            this

    member this.Value: float =
        Double.Exp2(float this.Bits / 256.0 / float (max 1 this.Count) - 1022.94)

/// Some cells of a swath, and the covariance of all the others but their guard cells. No cell is in its own estimate.
[<Sealed>]
type internal Fold(members: Scratch<int>, samples: Rows, guards: Scratch<int>) =
    /// Indices into the swath.
    member _.Members: Scratch<int> = members
    member _.Samples: Rows = samples
    member _.Guards: Scratch<int> = guards
    member val TrainingCount: int = 0 with get, set
    /// The independent cells that the training cells are worth, doubled by forward-backward averaging.
    member val Cells: float = 0.0 with get, set
    /// The mean energy of a training cell.
    member val Energy: float = 0.0 with get, set
    member val System: Hermitian.Eigensystem = Unchecked.defaultof<_> with get, set
    member val Rank: int = 0 with get, set
    member val Floor: float = 0.0 with get, set
    member val Loading: float = 0.0 with get, set
    /// The members along the eigenvectors.
    member val Coordinates: Rows = Unchecked.defaultof<Rows> with get, set

    /// Each member's energy after whitening.
    member val Energies: Scratch<float> = Unchecked.defaultof<_> with get, set

    /// Whether there were enough cells for an estimate.
    member this.IsFitted: bool = this.Coordinates.Count > 0

    /// The variance of a fresh cell along an eigenvector. Clutter leaks into the floor as far as its directions are off.
    member this.Variance(direction: int) : float =
        if direction < this.Rank then
            max this.Floor this.System.Values[direction]
        else
            this.Floor * this.Cells / (this.Cells - float this.Rank)

/// Cross-fitting: a swath is dealt in stripes to a few folds, so that one decomposition serves many cells.
module internal Folds =
    /// Below this many independent cells nothing is tested.
    let private fewestCells: float = 2.5

    /// Each fold loses its own share of the training cells, which matters as cells get few. Each also
    /// costs a decomposition, which matters as channels get many.
    let private foldCount (channels: int) (cells: float) : int =
        if cells >= 12.0 * float channels && cells >= 100.0 then
            3
        elif
            cells
            >= max 48.0 (min (5.0 * float channels) (max 100.0 (1.75 * float channels)))
        then
            4
        elif cells > 40.0 || channels > 128 then
            8
        else
            16

    let private pick (frame: Frame) (swath: Swath) (indices: Scratch<int>) : Scratch<LookCell> =
        let places = Scratch.create<LookCell> frame indices.Length

        for k in 0 .. indices.Length - 1 do
            places[k] <- swath.Places[indices[k]]

        places

    let private where (frame: Frame) (masks: Scratch<int>) (bit: int) : Scratch<int> =
        let found = Scratch.create<int> frame (masks.Length + 1)
        let mutable count = 0

        for k in 0 .. masks.Length - 1 do
            found[count] <- k
            count <- count + ((masks[k] >>> bit) &&& 1)

        found.Truncate count

    /// Stripes follow the range alone, so a target that spans looks is never trained on for itself.
    let deal (frame: Frame) (channels: Channels) (swath: Swath) : Fold[] =
        let length = swath.Span.Length
        let wanted = foldCount channels.Count (float swath.Places.Length / swath.Inflation)

        let count =
            if 4 * wanted * swath.Guard > length then
                max 8 wanted
            else
                wanted

        let stripe = max 1 (min (max 16 (8 * swath.Guard)) ((length + count / 2) / count))
        // Bit f is set for a member of fold f, and bit 16 + f for one of its guard cells.
        let masks = Scratch.create<int> frame swath.Places.Length
        let first, last = swath.Span.Start, swath.Span.End - 1

        for k in 0 .. masks.Length - 1 do
            let cell = swath.Places[k].Cell
            let own = (cell - first) / stripe % count
            masks[k] <- 1 <<< own

            if swath.Guard > 0 then
                let lowest = (max first (cell - swath.Guard) - first) / stripe

                for other in lowest .. min (lowest + count - 1) ((min last (cell + swath.Guard) - first) / stripe) do
                    if other % count <> own then
                        masks[k] <- masks[k] ||| (1 <<< (16 + other % count))

        Array.init count (fun fold ->
            let members = where frame masks fold
            Fold(members, Channels.gather frame channels (pick frame swath members), where frame masks (16 + fold)))
        |> Array.filter (fun fold -> fold.Members.Length > 0)

    /// Sums over training cells: of 1, of the weight, and of its square.
    [<Struct>]
    type private Weight =
        {
            Count: int
            Sum: float
            Squares: float
        }

    /// Adds the cells' weighted scatter, with a sign, to a matrix and to the sums.
    let private accumulate
        (weights: Scratch<float>)
        (scatter: Rows)
        (sign: int)
        (indices: Scratch<int>)
        (samples: Rows)
        (before: Weight)
        : Weight =
        use frame = Frame.Open()
        let row = (Rows.create frame 1 samples.Length)[0]
        let own = RowProducts.reals row
        let mutable count, sum, squares = 0, 0.0, 0.0

        for k in 0 .. indices.Length - 1 do
            let weight = weights[indices[k]]
            own[k] <- weight
            count <- count + (if weight > 0.0 then 1 else 0)
            sum <- sum + weight
            squares <- squares + weight * weight

        RowProducts.addScatter scatter (float sign) row samples

        {
            Count = before.Count + sign * count
            Sum = before.Sum + float sign * sum
            Squares = before.Squares + float sign * squares
        }

    let private worth (swath: Swath) (weight: Weight) : float =
        if weight.Count = 0 then
            0.0
        else
            weight.Sum * weight.Sum / max 1e-9 weight.Squares / swath.Inflation

    let private estimate (frame: Frame) (scatter: Rows) (weight: float) (fold: Fold) : unit =
        let system = Hermitian.decompose frame scatter

        for i in 0 .. system.Values.Length - 1 do
            system.Values[i] <- system.Values[i] / weight

        if system.Values[0] > 1e-200 then
            let struct (rank, floor) = Loading.noiseFloor system.Values fold.Cells
            fold.System <- system
            fold.Energy <- Hermitian.trace scatter / weight
            fold.Rank <- rank
            fold.Floor <- floor
            fold.Loading <- Loading.choose system.Values fold.Cells floor
            fold.Coordinates <- RowProducts.multiply frame system.Basis fold.Samples
            let sums = (Rows.create frame 1 fold.Samples.Length)[0]
            fold.Energies <- RowProducts.reals sums

            for i in 0 .. fold.Coordinates.Count - 1 do
                let row, inverse =
                    fold.Coordinates[i], Vector.Create<float>(1.0 / (system.Values[i] + fold.Loading))

                for k in 0 .. row.Blocks - 1 do
                    let a, b = get row.Real k, get row.Imaginary k
                    put sums.Real k (get sums.Real k + (a * a + b * b) * inverse)

    /// Estimates each fold's covariance with these weights. Says whether it averaged forward and backward, which is tried
    /// where the steering vectors allow it and cells are few enough for it to gain 0.3 dB.
    let fit
        (frame: Frame)
        (channels: Channels)
        (swath: Swath)
        (symmetric: bool)
        (weights: Scratch<float>)
        (folds: Fold[])
        : bool =
        let total, scatter =
            RowProducts.square frame channels.Count, RowProducts.square frame channels.Count

        let all =
            folds
            |> Array.fold
                (fun sums fold -> accumulate weights total 1 fold.Members fold.Samples sums)
                { Count = 0; Sum = 0.0; Squares = 0.0 }

        let cells = worth swath all

        let averaged =
            symmetric
            && channels.Count > 1
            && cells > fewestCells
            && cells < 8.0 * float channels.Count
            && Symmetry.departure total cells <= 3.0

        for fold in folds do
            for i in 0 .. total.Count - 1 do
                Row.assign scatter[i] 1.0 total[i]

            let mutable left = accumulate weights scatter -1 fold.Members fold.Samples all

            if fold.Guards.Length > 0 then
                use inner = Frame.Open()
                let guards = Channels.gather inner channels (pick inner swath fold.Guards)
                left <- accumulate weights scatter -1 fold.Guards guards left

            fold.TrainingCount <- left.Count
            fold.Cells <- worth swath left * (if averaged then 2.0 else 1.0)
            fold.Coordinates <- Unchecked.defaultof<Rows>

            if worth swath left >= fewestCells then
                if averaged then
                    Symmetry.average scatter

                estimate frame scatter left.Sum fold

        averaged

    /// Each training cell's energy after whitening by its fold.
    let private whitenedEnergies (frame: Frame) (swath: Swath) (folds: Fold[]) : Scratch<float> =
        let energies = Scratch.create<float> frame swath.Places.Length

        for fold in folds do
            if fold.IsFitted then
                let own, members = fold.Energies, fold.Members

                for k in 0 .. members.Length - 1 do
                    energies[members[k]] <- own[k] * swath.Trains[members[k]]

        energies

    /// Weights down the cells that stand far above the others and would, alone, raise the estimate by 0.4 dB in their own
    /// direction: other targets, mostly. Says whether any weight changed enough to fit again.
    let reweigh (channels: Channels) (swath: Swath) (weights: Scratch<float>) (folds: Fold[]) : bool =
        use frame = Frame.Open()
        let energies = whitenedEnergies frame swath folds
        let mutable mean, changed = GeometricMean.Empty, false

        for k in 0 .. energies.Length - 1 do
            mean <- mean.With energies[k]

        let typical, count = mean.Value, mean.Count
        let directions = float (min 8 channels.Count)

        let limit =
            max (typical * (1.0 + 4.0 / sqrt directions + 6.0 / directions)) (0.1 * float count / swath.Inflation)

        let inline weightOf (k: int) =
            if energies[k] > limit then
                max 1e-30 (limit / energies[k] * (limit / energies[k]))
            else
                swath.Trains[k]

        for k in 0 .. energies.Length - 1 do
            changed <- changed || weightOf k < 0.25 * weights[k]

        if changed then
            for k in 0 .. energies.Length - 1 do
                weights[k] <- weightOf k

        changed
