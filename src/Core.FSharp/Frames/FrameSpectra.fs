namespace RadarClutter.Core

#nowarn "9"

open System
open System.Numerics

/// A periodic Hann window over the pulses, which mixes each bin of a spectrum with its two neighbours.
[<Sealed>]
type private BinWindow(frame: Frame, bins: int) =
    let side, spare =
        (if bins > 3 then -0.25 else 0.0), (Rows.create frame 1 (RowProducts.padded bins))[0]

    interface IWeighting with
        member _.Apply(vector: Row, into: Row) : unit =
            let inline shifted (by: int) : nativeptr<Vector<float>> =
                recast ((recast vector.Real: nativeptr<float>) +> by)

            let lanes = Vector<float>.Count

            let inline mixed (bin: int) =
                vector[bin] * 0.5
                + (vector[(bin + 1) % bins] + vector[(bin + bins - 1) % bins]) * side

            // The registers at the ends wrap round, and are done a number at a time.
            for k in 1 .. (bins - 1) / lanes - 1 do
                for part in 0..1 do
                    let block = part * vector.Blocks + k

                    put
                        into.Real
                        block
                        (get vector.Real block * 0.5
                         + (get (shifted -1) block + get (shifted 1) block) * side)

            for bin in 0 .. min lanes bins - 1 do
                into.Set(bin, mixed bin)

            for bin in (bins - 1) / lanes * lanes .. bins - 1 do
                into.Set(bin, mixed bin)

        member this.Gain(vector: Row) : float =
            (this :> IWeighting).Apply(vector, spare)
            (Row.dot spare vector).Real

/// A frame as the detectors see it: its channels are the Doppler bins, so that the steering vectors need no product. It lives
/// as long as the frame that it was made in.
[<Sealed>]
type internal FrameSpectra
    (frame: Frame, cube: Cube, firstCell: int, moving: bool, array: AntennaArray option, threshold: float) =
    inherit Observation()

    /// A short stretch trains on several antennas, up to about this many vectors. More would cost time and gain little.
    static let trainingColumns = 384

    let bins, length = cube.Bins, RowProducts.padded cube.Bins
    let empty = Rows.create frame (if moving then 1 else 0) length
    let beams = array |> Option.map (fun known -> Beams(frame, known, bins))
    let screens = beams |> Option.map (fun known -> known :> IBeams)
    let taper: IWeighting = BinWindow(frame, bins)
    /// The phasor of −π bin / bins, and a row that is 1 in each bin that holds data.
    let table = Rows.create frame 2 length

    do
        for bin in 0 .. length - 1 do
            table[0].Set(bin, Complex.FromPolarCoordinates(1.0, -Math.PI * float (bin % bins) / float bins))

            table[1]
                .Set(
                    bin,
                    (if bin < bins && (bin > 0 || not moving) then
                         Complex.One
                     else
                         Complex.Zero)
                )

        if moving then
            empty[0].Set(0, Complex.One)

    let placed (peak: Peak) =
        let cycles = float peak.Aim.Bin / float bins + peak.Aim.PerPulse

        { peak with
            Bin = (int (Math.Round(cycles * float bins)) + bins) % bins
            Frequency = Some(cycles - floor (cycles + 0.5))
        }

    member _.Array: Beams option = beams

    override _.Channels: int = bins
    override _.Antennas: int = cube.Antennas
    override _.Bins: int = bins
    override _.Extent: struct (int * int) = struct (bins, 1)
    override _.Empty: Rows = empty
    override _.Beams: IBeams option = screens
    override _.Taper: IWeighting = taper
    override _.Outputs(_: Frame, rows: Rows) : Rows = rows

    override _.Read(frame: Frame, place: LookCell) : Rows =
        let rows =
            Rows(recast (frame.Take<float>(2 * cube.Antennas * length)), cube.Antennas, length)

        for antenna in 0 .. cube.Antennas - 1 do
            cube.Widen(place.Cell - firstCell, antenna, rows[antenna])

            if moving then
                rows[antenna].Set(0, Complex.Zero)

        rows

    override _.Copies(cells: int) : int =
        Math.Clamp(trainingColumns / cells, 1, cube.Antennas)

    override this.Columns(frame: Frame, places: Scratch<LookCell>) : Rows =
        let copies, each = this.Copies places.Length, RowProducts.padded places.Length
        // Rows that lie a power of two apart would share their places in the cache.
        let columns = Rows.create frame bins (copies * each + 8)

        for copy in 0 .. copies - 1 do
            for k in 0 .. places.Length - 1 do
                let source =
                    cube.Real(places[k].Cell - firstCell, (k + copy * cube.Antennas / copies) % cube.Antennas)

                let mutable into: nativeptr<float> = recast columns[0].Real +> (copy * each + k)

                for bin in 0 .. bins - 1 do
                    put into 0 (float (get source bin))
                    put into columns.Length (float (get source (Cube.Padded bins + bin)))
                    into <- into +> 2 * columns.Length

        columns

    /// A tone δ bins from bin b has (1 − e^2πiδ)(1 + i cot(π(b + δ − m)/N)) / 2N in bin m.
    override _.Steer(aim: Aim, into: Row) : unit =
        let shift = aim.PerPulse * float bins

        if abs (shift - Math.Round shift) < 1e-7 then
            let bin = (aim.Bin + int (Math.Round shift) + 2 * bins) % bins
            Row.assign into 0.0 table[1]
            into.Set(bin, table[1][bin])
        else
            let size =
                (Complex.One - Complex.FromPolarCoordinates(1.0, Math.Tau * shift))
                / (2.0 * float bins)

            let struct (sine, cosine) = Double.SinCosPi((float aim.Bin + shift) / float bins)

            for k in 0 .. into.Blocks - 1 do
                let c, s, used = get table[0].Real k, get table[0].Imaginary k, get table[1].Real k
                let cotangent = (c * cosine - s * sine) / (c * sine + s * cosine) * used
                put into.Real k (used * size.Real - cotangent * size.Imaginary)
                put into.Imaginary k (used * size.Imaginary + cotangent * size.Real)

    override this.Survey(frame: Frame, subspace: Subspace, places: Scratch<LookCell>, _: Rows) : Survey =
        let rank, share = subspace.Rank, 1.0 / float cube.Antennas

        let energies, powers =
            Table.Create(frame, rank + 1, places.Length), Table.Create(frame, bins, places.Length)

        let best = Table.Create(frame, (if beams.IsSome then bins else 0), places.Length)

        let needed =
            screens |> Option.fold (fun _ known -> Charges.beamScreen known threshold) 0.0

        for k in 0 .. places.Length - 1 do
            Cancellation.Check()
            use inner = Frame.Open()
            let rows, own = this.Read(inner, places[k]), Table.Create(inner, 2, bins)
            let sums, found = own[0], own[1]

            for antenna in 0 .. rows.Count - 1 do
                for i in 0 .. rank - 1 do
                    let along = Row.dot rows[antenna] subspace.Directions[i]
                    Row.add rows[antenna] (along * -subspace.Share i) subspace.Directions[i]
                    energies[i][k] <- energies[i][k] + Row.squared along * share

                own.AddPowers(0, share, rows[antenna])

            powers.SetColumn(k, sums)
            let mutable totals = Vector<float>.Zero

            for block in (own.Blocks 0).Span do
                totals <- totals + block

            let floor = Vector.Sum totals
            let mutable left = floor

            for i in 0 .. rank - 1 do
                left <- left - energies[i][k] / (subspace.Powers[i] * subspace.Powers[i])

            energies[rank][k] <- max left (1e-14 * floor)

            if screens.IsSome then
                screens.Value.Screen(rows, sums, needed * energies[rank][k] / float subspace.FloorDirections, found)

                best.SetColumn(k, found)

        {
            Energies = energies
            Powers = powers
            Beams = best
        }

    override _.Tapered(frame: Frame, cells: CellRange, wanted: Scratch<bool>) : Table =
        let powers, wide =
            Table.Create(frame, bins, cells.Length), Table.Create(frame, 1, Cube.Padded bins)

        let own, side =
            Scratch.create<float32> frame (Cube.Padded bins), (if bins > 3 then -0.25 else 0.0)

        // All bins at once cost as much as a few one at a time.
        let isWhole = 16 * MemoryExtensions.Count(wanted.Span, true) > bins

        if isWhole then
            let narrow, blocks =
                Scratch<Singles>(recast (own.At 0), own.Length / Singles.Count), wide.Blocks 0

            for k in 0 .. cells.Length - 1 do
                cube.Tapered(cells.Start + k - firstCell, own)

                for block in 0 .. narrow.Length - 1 do
                    blocks[2 * block] <- Vector.WidenLower narrow[block]
                    blocks[2 * block + 1] <- Vector.WidenUpper narrow[block]

                powers.SetColumn(k, wide[0])

        for bin in 0 .. bins - 1 do
            let before, after = (bin + bins - 1) % bins, (bin + 1) % bins

            // The window mixes bin 0 into its neighbours, so where that is to be ignored they are found again without it.
            if wanted[bin] && (not isWhole || (moving && before * after = 0)) then
                let row, low, high =
                    powers[bin], side * (table[1][before]).Real, side * (table[1][after]).Real

                for k in 0 .. cells.Length - 1 do
                    let mutable sum = 0.0

                    for antenna in 0 .. cube.Antennas - 1 do
                        let inline at (index: int) =
                            cube.Sample(cells.Start + k - firstCell, antenna, index)

                        sum <- sum + Row.squared (at bin * 0.5 + at before * low + at after * high)

                    row[k] <- sum / float cube.Antennas

        powers

    override _.Locate(peak: Peak, amplitudes: Row, into: ResizeArray<Peak>) : unit =
        match beams with
        | Some known -> known.Locate(placed peak, amplitudes, threshold, into)
        | None -> into.Add(placed peak)

    override _.WithoutStill(frame: Frame) : Observation option =
        if moving || bins < longDwell then
            None
        else
            Some(FrameSpectra(frame, cube, firstCell, true, array, threshold))

    override _.PeakAt(cell: int, bin: int) : Peak =
        placed (Peak.Along(cell, Aim.At bin, 0.0, 0.0))

    override _.Apart(one: Peak, other: Peak) : float =
        let inDoppler =
            float bins * abs (Aims.wrapped (one.Frequency.Value - other.Frequency.Value))

        if beams.IsSome then
            max inDoppler (beams.Value.Apart(one, other))
        else
            inDoppler
