/// Raw FMCW frames with white noise of power 1, for the tests, studies and benchmarks.
module RadarClutter.FrameScenes

open System
open System.Numerics

/// A point scatterer. Its dB is its SNR in one antenna after a Hann range FFT and a Doppler FFT.
type Point =
    {
        Cell: float
        Frequency: float
        Degrees: float
        Db: float
        /// The cells that it crosses during the frame.
        Walk: float
    }

let point cell frequency db =
    {
        Cell = cell
        Frequency = frequency
        Degrees = 0.0
        Db = db
        Walk = 0.0
    }

/// Each antenna has a place in wavelengths, a delay in pulse intervals, and an error of phase in cycles.
type Sensor =
    {
        Pulses: int
        Samples: int
        Antennas: (float * float * float)[]
    }

/// A half-wavelength line, whose transmitters take turns.
let line pulses transmitters receivers samples =
    {
        Pulses = pulses
        Samples = samples
        Antennas =
            Array.init (transmitters * receivers) (fun index ->
                0.5 * float index, float (index / receivers) / float transmitters, 0.0)
    }

let private turn (cycles: float) =
    Complex.FromPolarCoordinates(1.0, Math.Tau * cycles)

/// 60 dB of leakage, and 20 still points of 25 to 55 dB in the nearer half of the range.
let room (random: Random) (samples: int) =
    point 0.0 0.0 60.0
    :: List.init 20 (fun _ ->
        { point (3.0 + random.NextDouble() * (0.5 * float samples - 3.0)) 0.0 (25.0 + 30.0 * random.NextDouble()) with
            Degrees = 120.0 * random.NextDouble() - 60.0
        })

/// Foliage in the wind: Gaussian clutter in some cells, whose Doppler spreads normally about zero by so many cycles a pulse.
let windblown (random: Random) (pulses: int) (first: int) (stop: int) (width: float) (db: float) =
    let step = 0.5 / float pulses

    [
        for cell in first .. stop - 1 do
            for frequency in -4.0 * width .. step .. 4.0 * width do
                let share = exp (-0.5 * (frequency / width) ** 2.0) * step / (width * sqrt Math.Tau)

                { point (float cell) frequency (db + 10.0 * log10 (share * -(log (1.0 - random.NextDouble())))) with
                    Degrees = 120.0 * random.NextDouble() - 60.0
                }
    ]

/// Adds points to a frame, which lies by pulse, then antenna, then sample.
let add (random: Random) (sensor: Sensor) (points: Point list) (frame: Complex[]) =
    let pulses, antennas, samples =
        sensor.Pulses, sensor.Antennas.Length, sensor.Samples

    for one in points do
        let size =
            turn (random.NextDouble())
            * sqrt (10.0 ** (one.Db / 10.0) * 1.5 / float (pulses * samples))

        let sweepAt (cell: float) =
            Array.init samples (fun s -> turn (cell * (float s / float samples - 0.5)))

        let still = sweepAt one.Cell

        for pulse in 0 .. pulses - 1 do
            let sweep =
                if one.Walk = 0.0 then
                    still
                else
                    sweepAt (one.Cell + one.Walk * (float pulse / float (pulses - 1) - 0.5))

            for antenna in 0 .. antennas - 1 do
                let place, delay, error = sensor.Antennas[antenna]
                let start = (pulse * antennas + antenna) * samples

                let gain =
                    size
                    * turn (
                        one.Frequency * (float pulse + delay)
                        + place * sin (Double.DegreesToRadians one.Degrees)
                        + error
                    )

                for s in 0 .. samples - 1 do
                    frame[start + s] <- frame[start + s] + gain * sweep[s]

    frame

let simulate (random: Random) (sensor: Sensor) (points: Point list) =
    Array.init (sensor.Pulses * sensor.Antennas.Length * sensor.Samples) (fun _ ->
        turn (random.NextDouble()) * sqrt -(log (1.0 - random.NextDouble())))
    |> add random sensor points

/// As a converter gives it, with I and Q in turn, and this many steps in the noise's amplitude.
let digitise (gain: float) (frame: Complex[]) =
    Array.init (2 * frame.Length) (fun index ->
        Int16.CreateSaturating(
            Math.Round(
                gain
                * (if index % 2 = 0 then
                       frame[index / 2].Real
                   else
                       frame[index / 2].Imaginary)
            )
        ))
