/// Finds the steering vector that fits a cell best, between the bins of a bank. Beside the clutter an adaptive filter is
/// far narrower than a bin, so a strong target may show in none. A bank of the user's own vectors is taken for Doppler bins.
module internal RadarClutter.Core.BetweenBins

open System
open System.Numerics

/// Takes columns over all channels to where a cell's clutter is white.
type Whitening = Frame -> Rows -> Rows

/// A bin's vector, moved by some cycles per pulse and per element.
[<Struct>]
type Fit =
    {
        Bin: int
        PerPulse: float
        PerElement: float
        /// The cell's energy along it.
        Energy: float
    }

/// Σ conj(x) y.
let dot (x: Complex[]) (y: Complex[]) : Complex =
    let mutable sum = Complex.Zero

    for i in 0 .. x.Length - 1 do
        sum <- sum + Complex.Conjugate x[i] * y[i]

    sum

/// The energy of a cell along a vector.
let along (vector: Complex[]) (cell: Complex[]) : float =
    Row.squared (dot vector cell) / max 1e-290 (dot vector vector).Real

let private write (bank: SteeringBank) (fit: Fit) (columns: Rows) (column: int) : unit =
    let vector, elements = bank.Vectors[fit.Bin], bank.Elements
    let pulseStep = Complex.FromPolarCoordinates(1.0, Math.Tau * fit.PerPulse)
    let elementStep = Complex.FromPolarCoordinates(1.0, Math.Tau * fit.PerElement)
    let mutable first = Complex.One

    for pulse in 0 .. vector.Length / elements - 1 do
        let mutable phase = first

        for channel in pulse * elements .. (pulse + 1) * elements - 1 do
            columns[channel].Set(column, vector[channel] * phase)
            phase <- phase * elementStep

        first <- first * pulseStep

/// The shifts that are tried at once: one register.
let private trials: int = 8

let private firstColumn (columns: Rows) : Complex[] =
    Array.init columns.Count (fun i -> columns[i][0])

/// The fit's vector, over all channels.
let vector (bank: SteeringBank) (fit: Fit) : Complex[] =
    use frame = Frame.Open()
    let columns = Rows.create frame bank.Channels 1
    write bank fit columns 0
    firstColumn columns

let whiten (whitening: Whitening) (vector: Complex[]) : Complex[] =
    use frame = Frame.Open()
    let columns = Rows.create frame vector.Length trials

    for i in 0 .. vector.Length - 1 do
        columns[i].Set(0, vector[i])

    firstColumn (whitening frame columns)

/// The best of a grid of shifts around a fit, moved to the top of a parabola.
let private zoom
    (bank: SteeringBank)
    (whitening: Whitening)
    (cell: Complex[])
    (perPulse: float)
    (perElement: float)
    (fit: Fit)
    : Fit =
    use frame = Frame.Open()
    let columns = Rows.create frame bank.Channels trials

    let inline at (place: float) (energy: float) =
        { fit with
            PerPulse = fit.PerPulse + perPulse * (place - 3.5)
            PerElement = fit.PerElement + perElement * (place - 3.5)
            Energy = energy
        }

    for k in 0 .. trials - 1 do
        write bank (at (float k) 0.0) columns k

    let white, sums = whitening frame columns, Rows.create frame 2 trials
    let energies = RowProducts.reals sums[0]
    Row.columnEnergies white sums[0]
    let mutable best = 0

    for i in 0 .. white.Count - 1 do
        Row.add sums[1] (Complex.Conjugate cell[i]) white[i]

    for k in 0 .. trials - 1 do
        energies[k] <- Row.squared (sums[1][k]) / max 1e-290 energies[k]
        best <- if energies[k] > energies[best] then k else best

    if best = 0 || best = trials - 1 then
        at (float best) energies[best]
    else
        let before, after = energies[best - 1], energies[best + 1]

        at
            (float best
             + 0.5 * (after - before) / max 1e-290 (2.0 * energies[best] - before - after))
            energies[best]

/// The steps of successive grids, in resolution cells. The first spans a little more than half a cell each way.
let private steps: float[] = [| 0.16; 0.04; 0.01 |]

let private climb (bank: SteeringBank) (whitening: Whitening) (cell: Complex[]) (firstStep: int) (start: Fit) : Fit =
    let pulses = bank.Channels / bank.Elements
    let mutable fit = start

    for index in firstStep .. steps.Length - 1 do
        if pulses > 1 || bank.Elements = 1 then
            fit <- zoom bank whitening cell (if pulses > 1 then steps[index] / float pulses else 0.0) 0.0 fit

        if bank.Elements > 1 then
            fit <- zoom bank whitening cell 0.0 (steps[index] / float bank.Elements) fit

    fit

let atBin (bin: int) : Fit =
    {
        Bin = bin
        PerPulse = 0.0
        PerElement = 0.0
        Energy = 0.0
    }

/// The best fit to a whitened cell near one bin.
let near (bank: SteeringBank) (whitening: Whitening) (white: Complex[]) (bin: int) : Fit =
    climb bank whitening white 0 (atBin bin)

/// The bin that is most like a vector.
let nearestBin (bank: SteeringBank) (vector: Complex[]) : int =
    let mutable best, most = 0, -1.0

    for bin in 0 .. bank.Count - 1 do
        let energy = Row.squared (dot bank.Vectors[bin] vector)

        if energy > most then
            best <- bin
            most <- energy

    best

/// The better of the fits near a bin, and near the peak of the cell's plain spectrum, where a target is that outshines
/// the clutter.
let anywhere (bank: SteeringBank) (whitening: Whitening) (cell: Complex[]) (white: Complex[]) (bin: int) : Fit =
    let adaptive = near bank whitening white bin

    let plain =
        near bank (fun _ columns -> columns) cell (nearestBin bank cell)
        |> climb bank whitening white 1

    if plain.Energy > adaptive.Energy then plain else adaptive

/// The fit as a peak in a cell.
let peak (bank: SteeringBank) (cell: int) (sinr: float) (fit: Fit) : Peak =
    let moved = vector bank fit

    let shifted (frequency: float) =
        if fit.PerPulse = 0.0 then
            frequency
        else
            frequency + fit.PerPulse - Math.Round(frequency + fit.PerPulse)

    let turned (degrees: float) =
        let sine = sin (Double.DegreesToRadians degrees) + 2.0 * fit.PerElement

        if fit.PerElement = 0.0 then
            degrees
        else
            Double.RadiansToDegrees(asin (sine - 2.0 * Math.Round(0.5 * sine)))

    {
        Cell = cell
        Bin = nearestBin bank moved
        Vector = moved
        Frequency = Option.map shifted (bank.Frequency fit.Bin)
        AngleDegrees = Option.map turned (bank.AngleDegrees fit.Bin)
        Sinr = sinr
    }
