namespace RadarClutter.Core

open System
open System.Numerics

/// A plane wave across the antennas: the sines of its angles along x and y, and its amplitude.
[<Struct>]
type internal Wave =
    {
        U: float
        V: float
        Amplitude: Complex
    }

/// Combines the antennas of one frame coherently. It lives as long as the frame that it was made in.
[<Sealed>]
type internal Beams(frame: Frame, array: AntennaArray, pulses: int) =
    /// A second wave this far under the first may be an error of calibration: 17 dB.
    static let faintest = 0.02

    /// The SINR in one antenna from which a return tells whether the array is calibrated: 13 dB.
    static let telling = 20.0

    /// The share of a return that the waves found must hold for the array to explain it.
    static let explained = 0.9

    let antennas, count = array.Antennas, array.Antennas.Length

    let phases, work =
        Rows.create frame count (RowProducts.padded array.Grid.Length),
        Rows.create frame 1 (RowProducts.padded array.Grid.Length)

    let aligned = Scratch.create<Complex> frame count

    let isStaggered =
        antennas |> Array.exists (fun antenna -> antenna.Delay <> antennas[0].Delay)

    do
        for antenna in 0 .. count - 1 do
            for beam in 0 .. array.Grid.Length - 1 do
                phases[antenna].Set(beam, array.Phases[antenna][beam])

    let frequencyOf (bin: int) (shift: float) =
        Aims.wrapped (float bin / float pulses + shift)

    /// Takes off the phase that a mover gains while a later transmitter waits.
    let align (frequency: float) =
        if isStaggered then
            let mutable delay, turn = nan, Complex.One

            for antenna in 0 .. count - 1 do
                if antennas[antenna].Delay <> delay then
                    delay <- antennas[antenna].Delay
                    turn <- Complex.FromPolarCoordinates(1.0, -Math.Tau * frequency * delay)

                aligned[antenna] <- aligned[antenna] * turn

    /// The best beam of the grid, and its power.
    let onGrid () =
        let mutable best, most = 0, -1.0
        Row.assign work[0] 0.0 phases[0]

        for antenna in 0 .. count - 1 do
            Row.add work[0] aligned[antenna] phases[antenna]

        for beam in 0 .. array.Grid.Length - 1 do
            if Row.squared (work[0][beam]) > most then
                best <- beam
                most <- Row.squared (work[0][beam])

        struct (best, most / float count)

    /// Newton's method on the beam's power, along each axis in turn.
    let refine (u: float) (v: float) : Wave =
        let mutable wave, moved, rounds =
            {
                U = u
                V = v
                Amplitude = Complex.Zero
            },
            1.0,
            0

        while moved > 1e-4 && rounds < 12 do
            moved <- 0.0
            rounds <- rounds + 1

            for axis in 0..1 do
                let length = if axis = 0 then array.Width else array.Height

                if length > 0.0 then
                    let mutable sum, first, second = Complex.Zero, Complex.Zero, Complex.Zero

                    for index in 0 .. count - 1 do
                        let antenna = antennas[index]

                        let struct (sine, cosine) =
                            Double.SinCosPi(-2.0 * (antenna.X * wave.U + antenna.Y * wave.V))

                        let term, place =
                            aligned[index] * Complex(cosine, sine),
                            Math.Tau * (if axis = 0 then antenna.X else antenna.Y)

                        sum <- sum + term
                        first <- first + term * place
                        second <- second + term * (place * place)

                    let slope = (first * Complex.Conjugate sum).Imaginary
                    let curve = (second * Complex.Conjugate sum).Real - Row.squared first

                    let step =
                        if curve > 0.0 then
                            Math.Clamp(slope / curve, -0.25 / length, 0.25 / length)
                        else
                            0.0

                    moved <- max moved (abs step * length)

                    wave <-
                        {
                            U = wave.U + (if axis = 0 then step else 0.0)
                            V = wave.V + (if axis = 0 then 0.0 else step)
                            Amplitude = sum / float count
                        }

        wave

    let strongest () =
        let struct (beam, _) = onGrid ()
        let struct (u, v) = array.Grid[beam]
        refine u v

    let add (sign: float) (wave: Wave) =
        for index in 0 .. count - 1 do
            let struct (sine, cosine) =
                Double.SinCosPi(2.0 * (antennas[index].X * wave.U + antennas[index].Y * wave.V))

            aligned[index] <- aligned[index] + wave.Amplitude * Complex(sign * cosine, sign * sine)

    let load (aim: Aim) (amplitudes: Row) =
        for antenna in 0 .. count - 1 do
            aligned[antenna] <- amplitudes[antenna]

        align (frequencyOf aim.Bin aim.PerPulse)

    let meanPower () =
        let mutable sum = 0.0

        for antenna in 0 .. count - 1 do
            sum <- sum + Row.squared aligned[antenna]

        sum / float count

    /// Of the returns that were strong enough to tell, how many were a few plane waves, and how many were not.
    member val Explained: int = 0 with get, set

    member val Unexplained: int = 0 with get, set

    /// Adds a peak for each plane wave in a return. One that is not a few plane waves keeps the direction of the strongest.
    member this.Locate(peak: Peak, amplitudes: Row, threshold: float, into: ResizeArray<Peak>) : unit =
        load peak.Aim amplitudes
        let total, first = meanPower (), strongest ()
        let noise, waves = total / peak.Sinr, ResizeArray [ first ]

        let least =
            max
                (faintest * Row.squared first.Amplitude)
                (noise * (threshold + log (array.Tests threshold)) / float count)

        let mutable more = true
        add -1.0 first

        while more
              && 3 * (waves.Count + 1) <= count + 2
              && waves.Count < 3
              && meanPower () > least do
            let next = strongest ()
            more <- Row.squared next.Amplitude > 0.5 * least

            if more then
                waves.Add next
                add -1.0 next

                for _ in 1..6 do
                    for index in 0 .. waves.Count - 1 do
                        add 1.0 waves[index]
                        waves[index] <- refine waves[index].U waves[index].V
                        add -1.0 waves[index]

        // Each further wave could fit any phases a little better, so it must leave less.
        let isExplained =
            meanPower ()
            <= pown (1.0 - explained) waves.Count * total
               + noise * (1.0 + 3.0 / sqrt (float count))

        // Three antennas fit any phases by some direction.
        if peak.Sinr > telling && count > 3 then
            if isExplained || Row.squared first.Amplitude > 0.7 * total then
                this.Explained <- this.Explained + 1
            else
                this.Unexplained <- this.Unexplained + 1

        waves.RemoveAll(fun wave -> Row.squared wave.Amplitude < least) |> ignore

        for wave in
            (if isExplained && waves.Count > 1 then
                 waves.ToArray()
             else
                 [| first |]) do
            let share =
                if isExplained && waves.Count > 1 then
                    Row.squared wave.Amplitude / total
                else
                    1.0

            let degrees (length: float) (sine: float) =
                if length > 0.0 then
                    Some(Double.RadiansToDegrees(asin (Math.Clamp(sine, -1.0, 1.0))))
                else
                    None

            into.Add
                { peak with
                    AngleDegrees = degrees array.Width wave.U
                    ElevationDegrees = degrees array.Height wave.V
                    Power = peak.Power * share
                    Sinr = peak.Sinr * share
                }

    /// The beamwidths between two peaks.
    member _.Apart(one: Peak, other: Peak) : float =
        let along (length: float) (x: float option) (y: float option) =
            if x.IsSome && y.IsSome then
                length * abs (Double.SinPi(x.Value / 180.0) - Double.SinPi(y.Value / 180.0))
            else
                0.0

        max
            (along array.Width one.AngleDegrees other.AngleDegrees)
            (along array.Height one.ElevationDegrees other.ElevationDegrees)

    interface IBeams with
        member _.Tests(threshold: float) : float = array.Tests threshold

        member _.Best(aim: Aim, amplitudes: Row) : float =
            load aim amplitudes
            Row.squared (strongest ()).Amplitude * float count

        member _.Screen(outputs: Rows, powers: Scratch<float>, least: float, into: Scratch<float>) : unit =
            // A beam holds at most all the antennas' power, and noise all but surely adds a fifth to that. Far more passes as a sum.
            let lowest, highest = 1.2 * least / float count, 5.0 * least / float count

            for bin in 0 .. pulses - 1 do
                let next = if bin = pulses - 1 then 0 else bin + 1
                let own, both = powers[bin], powers[bin] + powers[next]

                if own > lowest && own < highest then
                    for antenna in 0 .. count - 1 do
                        aligned[antenna] <- outputs[antenna][bin]

                    align (frequencyOf bin 0.0)
                    let struct (_, power) = onGrid ()
                    into[bin] <- max into[bin] power

                // Halfway between two bins a target has opposite phases in them.
                if both > 1.6 * lowest && both < highest then
                    for antenna in 0 .. count - 1 do
                        aligned[antenna] <- (outputs[antenna][bin] - outputs[antenna][next]) * sqrt 0.5

                    if meanPower () > lowest then
                        align (frequencyOf bin (0.5 / float pulses))
                        let struct (_, power) = onGrid ()
                        let stronger = if own >= powers[next] then bin else next
                        into[stronger] <- max into[stronger] power
