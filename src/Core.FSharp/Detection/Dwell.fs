namespace RadarClutter.Core

open System
open System.Numerics

/// Steering vectors between the bins of a bank. A bank of the user's own vectors is taken for Doppler bins.
module internal Aims =
    let steer (bank: SteeringBank) (aim: Aim) (into: Row) : unit =
        let vector, elements = bank.Vectors[aim.Bin], bank.Elements
        let pulseStep = Complex.FromPolarCoordinates(1.0, Math.Tau * aim.PerPulse)
        let elementStep = Complex.FromPolarCoordinates(1.0, Math.Tau * aim.PerElement)
        let mutable first = Complex.One

        for pulse in 0 .. vector.Length / elements - 1 do
            let mutable phase = first

            for channel in pulse * elements .. (pulse + 1) * elements - 1 do
                into.Set(channel, vector[channel] * phase)
                phase <- phase * elementStep

            first <- first * pulseStep

    /// A number of cycles as the nearest to zero that is the same.
    let wrapped (cycles: float) : float = cycles - Math.Round cycles

    let private perElement (degrees: float) : float =
        0.5 * sin (Double.DegreesToRadians degrees)

    let frequency (bank: SteeringBank) (aim: Aim) : float option =
        bank.Frequency aim.Bin
        |> Option.map (fun own ->
            if aim.PerPulse = 0.0 then
                own
            else
                wrapped (own + aim.PerPulse))

    let angle (bank: SteeringBank) (aim: Aim) : float option =
        bank.AngleDegrees aim.Bin
        |> Option.map (fun own ->
            if aim.PerElement = 0.0 then
                own
            else
                Double.RadiansToDegrees(asin (2.0 * wrapped (perElement own + aim.PerElement))))

    /// The resolution cells between two peaks. Vectors of the user's own are that far apart as far as they are unlike.
    let apart (bank: SteeringBank) (one: Peak) (other: Peak) : float =
        if bank.Frequencies.Length + bank.Angles.Length > 0 then
            let cells (count: int) (x: float option) (y: float option) =
                if x.IsSome then
                    float count * abs (wrapped (x.Value - y.Value))
                else
                    0.0

            max
                (cells (bank.Channels / bank.Elements) one.Frequency other.Frequency)
                (cells bank.Elements (Option.map perElement one.AngleDegrees) (Option.map perElement other.AngleDegrees))
        else
            use frame = Frame.Open()
            let both = Rows.create frame 2 bank.Channels
            steer bank one.Aim both[0]
            steer bank other.Aim both[1]
            1.0 / max 1e-9 (2.0 * (Row.dot both[0] both[1]).Magnitude)

/// A Hann window over a bank's pulses and elements. A long one is periodic, so that what is still stays in three bins, and a
/// short one wastes no pulse on a zero. The user's own vectors get none.
[<Sealed>]
type private BankTaper(frame: Frame, bank: SteeringBank) =
    let weights = (Rows.create frame 1 (RowProducts.padded bank.Channels))[0]

    do
        let hann (count: int) (index: int) =
            if bank.Frequencies.Length + bank.Angles.Length = 0 then
                1.0
            elif count >= longDwell then
                pown (Double.SinPi(float index / float count)) 2
            else
                pown (Double.SinPi(float (index + 1) / float (count + 1))) 2

        for n in 0 .. bank.Channels - 1 do
            weights.Set(
                n,
                Complex(
                    hann (bank.Channels / bank.Elements) (n / bank.Elements)
                    * hann bank.Elements (n % bank.Elements),
                    0.0
                )
            )

    interface IWeighting with
        member _.Apply(vector: Row, into: Row) : unit =
            Row.assign into 1.0 vector
            Turned.weigh weights (Rows(into.Real, 1, into.Blocks * Vector<float>.Count))

        member _.Gain(vector: Row) : float =
            let mutable gain = 0.0

            for n in 0 .. bank.Channels - 1 do
                gain <- gain + weights[n].Real * Row.squared vector[n]

            gain

/// A profile and a bank of steering vectors. It lives as long as the frame that it was made in.
[<Sealed>]
type internal Dwell(frame: Frame, bank: SteeringBank, channels: Channels) =
    inherit Observation()

    let all = { channels with Basis = ValueNone }
    let length = RowProducts.padded bank.Channels
    let empty = Turned.conjugate frame channels.Unspanned
    let taper: IWeighting = BankTaper(frame, bank)
    let vectors = Channels.ofVectors frame all bank.Vectors
    let matched = Turned.conjugate frame vectors

    let steering = Turned.transpose frame bank.Count vectors

    do
        for bin in 0 .. bank.Count - 1 do
            for i in 0 .. empty.Count - 1 do
                Row.add steering[bin] -(Row.dot steering[bin] empty[i]) empty[i]

    /// |v†Mz|² in some bins, for columns z.
    let powers (frame: Frame) (weighting: IWeighting) (wanted: int -> bool) (cells: int) (columns: Rows) : Table =
        let table = Table.Create(frame, bank.Count, cells)
        use inner = Frame.Open()

        let filters, bins =
            Rows.create inner bank.Count length, Scratch.create<int> inner bank.Count

        let mutable count = 0

        for bin in 0 .. bank.Count - 1 do
            if wanted bin then
                Cancellation.Check()
                weighting.Apply(steering[bin], filters[count])
                bins[count] <- bin
                count <- count + 1

        let outputs =
            RowProducts.multiply inner (Turned.conjugate inner (filters.Truncate count)) columns

        for index in 0 .. count - 1 do
            table.AddPowers(bins[index], 1.0, outputs[index])

        table

    override _.Channels: int = bank.Channels
    override _.Antennas: int = 1
    override _.Copies(_: int) : int = 1
    override _.Bins: int = bank.Count
    override _.Empty: Rows = empty
    override _.Beams: IBeams option = None
    override _.Taper: IWeighting = taper

    override _.Extent: struct (int * int) =
        if bank.Count = 1 then
            struct (1, 1)
        else
            struct (bank.Channels / bank.Elements, bank.Elements)

    override _.Columns(frame: Frame, places: Scratch<LookCell>) : Rows =
        let columns = Channels.gather frame all places

        if empty.Count > 0 then
            use inner = Frame.Open()
            let along = RowProducts.multiply inner channels.Unspanned columns

            for n in 0 .. columns.Count - 1 do
                for i in 0 .. empty.Count - 1 do
                    Row.add columns[n] -(empty[i][n]) along[i]

        columns

    override this.Read(frame: Frame, place: LookCell) : Rows =
        Turned.transpose frame 1 (this.Columns(frame, Scratch.ofSpan frame (ReadOnlySpan [| place |])))

    override _.Steer(aim: Aim, into: Row) : unit =
        Aims.steer bank aim into

        for i in 0 .. empty.Count - 1 do
            Row.add into -(Row.dot into empty[i]) empty[i]

    override _.Outputs(frame: Frame, rows: Rows) : Rows = RowProducts.multiply frame rows matched

    override _.Survey(frame: Frame, subspace: Subspace, places: Scratch<LookCell>, columns: Rows) : Survey =
        {
            Energies = SubspaceFit.energies frame subspace places.Length columns
            Powers = powers frame subspace (fun _ -> true) places.Length columns
            Beams = Table.Create(frame, 0, 0)
        }

    override this.Tapered(frame: Frame, cells: CellRange, wanted: Scratch<bool>) : Table =
        let places = Scratch.create<LookCell> frame cells.Length

        for k in 0 .. cells.Length - 1 do
            places[k] <- { Look = 0; Cell = cells.Start + k }

        powers frame taper (fun bin -> wanted[bin]) cells.Length (this.Columns(frame, places))

    override this.Locate(peak: Peak, _: Row, into: ResizeArray<Peak>) : unit =
        use frame = Frame.Open()
        let steering = Rows.create frame 1 length
        this.Steer(peak.Aim, steering[0])
        let likeness = this.Outputs(frame, steering)[0]
        let mutable nearest = peak.Aim.Bin

        for bin in 0 .. bank.Count - 1 do
            if Row.squared likeness[bin] > Row.squared likeness[nearest] + 1e-9 then
                nearest <- bin

        into.Add
            { peak with
                Bin = nearest
                Frequency = Aims.frequency bank peak.Aim
                AngleDegrees = Aims.angle bank peak.Aim
            }

    override _.WithoutStill(frame: Frame) : Observation option =
        if
            bank.Frequencies.Length > 1
            && bank.Elements = 1
            && bank.Channels >= longDwell
            && empty.Count = 0
        then
            Some(Dwell(frame, bank, Channels.withoutMean frame channels))
        else
            None

    override _.PeakAt(cell: int, bin: int) : Peak =
        { Peak.Along(cell, Aim.At bin, 0.0, 0.0) with
            Frequency = bank.Frequency bin
            AngleDegrees = bank.AngleDegrees bin
        }

    override _.Apart(one: Peak, other: Peak) : float = Aims.apart bank one other
