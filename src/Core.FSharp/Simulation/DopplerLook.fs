namespace RadarClutter.Core

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// What one look has beyond its `DopplerScene`.
[<NoEquality; NoComparison>]
type internal Departures =
    {
        /// A factor on the clutter's power in each cell.
        Gain: int -> float
        /// What is added to the clutter's Doppler frequency in each cell.
        Shift: int -> float
        /// The covariance of Gaussian interference that every cell has on top of the white noise.
        Steady: Matrix<Complex> option
    }

/// One look of a checked scene: its texture is drawn, so each cell has a true covariance.
[<Sealed>]
type internal DopplerLook(seed: int64, look: int, scene: DopplerScene, departures: Departures) =
    let channels: int = scene.Channels
    let filter = ReceiverFilter(scene.Cells, scene.HannWeighted, scene.Oversampling)
    let shares: Lazy<float[]> = lazy filter.PowerShares()

    /// Speckle, texture and targets each have a stream of their own, so that one does not move another.
    let stream (look: int) (part: int) : Draws =
        Draws(seed, Int64.MinValue / 2L + 3L * int64 look + int64 part)

    /// The clutter's power and Doppler frequency at each place on the filter's ring.
    let (powers: float[]), (frequencies: float[]) =
        let first = 10.0 ** (scene.ClutterToNoiseDb / 10.0)
        let power = Array.init scene.Cells (fun cell -> first * departures.Gain cell)

        let frequency =
            Array.init scene.Cells (fun cell -> scene.Frequency + departures.Shift cell)

        for change in scene.Changes do
            Cancellation.Check()
            let factor = 10.0 ** (change.StepDb / 10.0)

            for cell in change.Cells.Start .. change.Cells.End - 1 do
                power[cell] <- power[cell] * factor
                frequency[cell] <- frequency[cell] + change.DopplerShift

        let texture =
            match scene.Texture with
            | Some texture -> GammaTexture.draw (stream (if texture.Frozen then 0 else look) 1) filter.Length texture
            | None -> Array.create filter.Length 1.0

        let distance = defaultArg scene.DecayCells infinity

        Array.init filter.Length (fun place ->
            Cancellation.Check()
            let cell = filter.CellAt place
            texture[place] * power[cell] / pown (1.0 + float cell / distance) 3),
        Array.init filter.Length (fun place -> frequency[filter.CellAt place])

    let pulseCorrelation (lag: int) : float =
        exp (-2.0 * pown (Math.PI * scene.SpectralWidth * float lag) 2)

    let tone (frequency: float) : Complex[] = Tone.ofFrequency channels 1.0 frequency

    /// White noise has the eigenvectors of any clutter, so one draw along each serves both.
    let clutterAndNoise () : Complex[] =
        let draws = stream look 0

        let speckle =
            CreateMatrix.Dense(channels, channels, fun m n -> pulseCorrelation (m - n)).Evd Symmetricity.Hermitian

        let values =
            speckle.EigenValues.ToArray() |> Array.map (fun value -> max 0.0 value.Real)

        let rows = speckle.EigenVectors.ToRowArrays()
        let ring = GC.AllocateUninitializedArray<Complex>(filter.Length * channels)
        let weights = Array.zeroCreate<Complex> channels
        let mutable turns = tone frequencies[0]

        for place in 0 .. filter.Length - 1 do
            Cancellation.Check()

            if place > 0 && frequencies[place] <> frequencies[place - 1] then
                turns <- tone frequencies[place]

            for i in 0 .. channels - 1 do
                weights[i] <- draws.NextComplex() * sqrt (1.0 + powers[place] * values[i])

            for pulse in 0 .. channels - 1 do
                let row = rows[pulse]
                let mutable sum = Complex.Zero

                for i in 0 .. row.Length - 1 do
                    sum <- sum + weights[i] * row[i]

                ring[place * channels + pulse] <- sum * turns[pulse]

        for steady in Option.toList departures.Steady do
            let spectrum = steady.Evd Symmetricity.Hermitian
            let roots = spectrum.D.Map(fun value -> Complex(sqrt (max 0.0 value.Real), 0.0))

            let white =
                CreateMatrix.Dense(channels, filter.Length, fun _ _ -> draws.NextComplex())

            (spectrum.EigenVectors * roots * white).ToColumnMajorArray()
            |> Array.iteri (fun index sample -> ring[index] <- ring[index] + sample)

        filter.Apply(ring, channels)
        ring

    /// The look as its scene alone describes it.
    new(seed: int64, look: int, scene: DopplerScene) =
        let none =
            {
                Gain = fun _ -> 1.0
                Shift = fun _ -> 0.0
                Steady = None
            }

        DopplerLook(seed, look, scene, none)

    /// The true covariance of a cell's clutter and noise, after the range response.
    member _.Covariance(cell: int) : Matrix<Complex> =
        let lags = Array.zeroCreate<Complex> channels
        let mutable power = 0.0

        for place in 0 .. filter.Length - 1 do
            power <-
                power
                + powers[place]
                  * shares.Value[(cell + filter.Margin - place + filter.Length) % filter.Length]

            if place = filter.Length - 1 || frequencies[place + 1] <> frequencies[place] then
                let turns = tone frequencies[place]

                for lag in 0 .. channels - 1 do
                    lags[lag] <- lags[lag] + turns[lag] * (power * pulseCorrelation lag)

                power <- 0.0

        lags[0] <- lags[0] + Complex.One

        CreateMatrix.Dense(
            channels,
            channels,
            fun m n ->
                if m >= n then
                    lags[m - n]
                else
                    Complex.Conjugate lags[n - m]
        )
        |> Option.foldBack (+) departures.Steady

    /// v†C⁻¹v: the SINR of a target with the power of the noise.
    member private this.Gain(cell: int, frequency: float) : float =
        let steering = CreateVector.Dense(tone frequency)
        steering.ConjugateDotProduct(this.Covariance(cell).Solve steering).Magnitude

    /// A target's amplitude at each place on the ring, after the range response.
    member private this.Amplitudes(draws: Draws, target: DopplerTarget) : Complex[] =
        let line = Array.zeroCreate<Complex> filter.Length

        for cell in target.Cells.Start .. target.Cells.End - 1 do
            line[cell + filter.Margin] <- Complex.FromPolarCoordinates(1.0, Math.Tau * draws.NextDouble())

        filter.Apply(line, 1)

        let power =
            match target.Strength with
            | TargetStrength.PowerDb powerDb -> 10.0 ** (powerDb / 10.0)
            | TargetStrength.SinrDb sinrDb ->
                let sinr (cell: int) =
                    Cancellation.Check()
                    pown line[cell + filter.Margin].Magnitude 2 * this.Gain(cell, target.Frequency)

                10.0 ** (sinrDb / 10.0)
                / Seq.max (Seq.map sinr (seq { target.Cells.Start .. target.Cells.End - 1 }))

        line |> Array.map (fun amplitude -> amplitude * sqrt power)

    /// The look's samples, with the pulse varying fastest.
    member this.Draw() : Complex[] =
        let ring = clutterAndNoise ()
        let draws = stream look 2

        for target in scene.Targets do
            Cancellation.Check()
            let amplitudes, turns = this.Amplitudes(draws, target), tone target.Frequency

            for place in 0 .. filter.Length - 1 do
                if amplitudes[place] <> Complex.Zero then
                    Cancellation.Check()

                    for pulse in 0 .. channels - 1 do
                        let index = place * channels + pulse
                        ring[index] <- ring[index] + amplitudes[place] * turns[pulse]

        if filter.Length = scene.Cells then
            ring
        else
            let samples = GC.AllocateUninitializedArray<Complex>(scene.Cells * channels)

            for cell in 0 .. scene.Cells - 1 do
                Cancellation.Check()
                Array.Copy(ring, (filter.Margin + cell) * channels, samples, cell * channels, channels)

            samples
