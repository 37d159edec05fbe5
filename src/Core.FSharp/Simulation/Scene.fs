namespace RadarClutter.Core

open System
open System.Numerics
open System.Threading
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra

/// A run of cells with one kind of clutter. Start from `Scene.patch`.
type Patch =
    {
        /// The number of cells.
        Cells: int
        /// The power of each direction over the noise in one channel, in dB.
        ClutterToNoiseDb: float
        /// The clutter's directions, in degrees from broadside of a half-wavelength array. Empty for noise alone.
        AnglesDegrees: float list
        /// Factors on the clutter's eigenvalues, largest first, as in the paper's Model 1. Missing ones are 1.
        Gains: float list
        /// The shape of a gamma texture, which makes the clutter K-distributed: the smaller, the spikier.
        TextureShape: float option
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// A point return of fixed power and random phase in one cell: a target or a clutter discrete.
type Scatterer =
    {
        /// The cell, from 0.
        Cell: int
        /// Its direction, in degrees from broadside.
        AngleDegrees: float
        /// Its power, summed over the channels, over the noise in one channel, in dB.
        SignalToNoiseDb: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// A range profile to simulate, with white noise of power 1. Start from `Scene.ofPatches`.
type Scene =
    {
        /// The elements of the array.
        Channels: int
        /// The patches in range order.
        Patches: Patch list
        /// Point returns added to the clutter.
        Scatterers: Scatterer list
        /// The correlation between the speckle and noise of neighbouring cells, from 0 to 0.99.
        NeighbourCorrelation: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// Simulates range profiles.
module Scene =
    /// Cells of the paper's clutter: Gaussian, from −20°, 0° and 10°.
    let patch (cells: int) (clutterToNoiseDb: float) : Patch =
        {
            Cells = cells
            ClutterToNoiseDb = clutterToNoiseDb
            AnglesDegrees = [ -20.0; 0.0; 10.0 ]
            Gains = []
            TextureShape = None
        }

    /// The paper's 9 channels, with independent cells and no scatterers.
    let ofPatches (patches: Patch list) : Scene =
        {
            Channels = 9
            Patches = patches
            Scatterers = []
            NeighbourCorrelation = 0.0
        }

    let private steering (channels: int) (angleDegrees: float) (powerDb: float) : Complex[] =
        let amplitude = sqrt (10.0 ** (powerDb / 10.0) / float channels)
        Tone.ofFrequency channels amplitude (Tone.frequencyOfAngle angleDegrees)

    /// Vectors whose outer products sum to the patch's clutter covariance.
    let internal sources (channels: int) (patch: Patch) : Complex[][] =
        let beams =
            [|
                for angle in patch.AnglesDegrees -> steering channels angle patch.ClutterToNoiseDb
            |]

        if patch.Gains.IsEmpty || beams.Length = 0 then
            beams
        else
            let matrix = CreateMatrix.DenseOfColumnArrays beams
            let values, vectors = LowRank.eigen (matrix.ConjugateTransposeAndMultiply matrix)

            Array.init (min channels beams.Length) (fun i ->
                let gain = defaultArg (List.tryItem i patch.Gains) 1.0
                (vectors.Column i * Complex(sqrt (gain * max 0.0 values[i]), 0.0)).ToArray())

    let private check (scene: Scene) : Result<unit, ClutterError> =
        let cells = scene.Patches |> List.sumBy (fun patch -> float patch.Cells)

        Options.all
            [
                Options.within "The number of channels" 1.0 (float Limits.maxChannels) (float scene.Channels)
                Options.within "The neighbour correlation" 0.0 0.99 scene.NeighbourCorrelation
                for patch in scene.Patches do
                    Options.within "A patch's number of cells" 0.0 1e8 (float patch.Cells)
                    Options.within "The clutter-to-noise ratio in dB" -300.0 300.0 patch.ClutterToNoiseDb
                    Options.within "The texture shape" 0.01 1e6 (defaultArg patch.TextureShape 1.0)
                    yield! patch.AnglesDegrees |> List.map (Options.within "A clutter angle" -90.0 90.0)
                    yield! patch.Gains |> List.map (Options.within "A gain" 0.0 1e30)
                Options.within "The number of samples in the scene" 1.0 1e8 (cells * float scene.Channels)
                for scatterer in scene.Scatterers do
                    Options.within "A scatterer's cell" 0.0 (cells - 1.0) (float scatterer.Cell)
                    Options.within "A scatterer's angle" -90.0 90.0 scatterer.AngleDegrees
                    Options.within "A scatterer's power in dB" -300.0 300.0 scatterer.SignalToNoiseDb
            ]

    let private covarianceOf (scene: Scene) (cell: int) : Result<Matrix<Complex>, ClutterError> =
        let ends =
            scene.Patches |> List.scan (fun stop patch -> stop + patch.Cells) 0 |> List.tail

        Options.within "The cell" 0.0 (float (List.last ends - 1)) (float cell)
        |> Result.map (fun () ->
            sources scene.Channels scene.Patches[List.findIndex (fun stop -> cell < stop) ends]
            |> Array.map CreateVector.Dense<Complex>
            |> Array.fold
                (fun sum source -> sum + source.OuterProduct(source.Conjugate()))
                (CreateMatrix.DenseIdentity scene.Channels))

    /// The true covariance of a cell's clutter and noise, channels x channels, without scatterers. A texture counts at its
    /// mean of 1.
    let covariance (cell: int) (scene: Scene) : Result<Complex[,], ClutterError> =
        check scene
        |> Result.bind (fun () -> covarianceOf scene cell)
        |> Result.map _.ToArray()

    /// Adds a scatterer from one direction to each of some cells, so strong that |a|² v†C⁻¹v is this SINR in each, for its
    /// `covariance` C. The clutter and noise of a seed stay as they are.
    let withTarget
        (cells: CellRange)
        (angleDegrees: float)
        (sinrDb: float)
        (scene: Scene)
        : Result<Scene, ClutterError> =
        let add (soFar: Scatterer list) (cell: int) =
            covarianceOf scene cell
            |> Result.map (fun covariance ->
                let unit = CreateVector.Dense(steering scene.Channels angleDegrees 0.0)

                {
                    Cell = cell
                    AngleDegrees = angleDegrees
                    SignalToNoiseDb =
                        sinrDb
                        - 10.0 * log10 (unit.ConjugateDotProduct(covariance.Solve unit)).Magnitude
                }
                :: soFar)

        Options.all
            [
                check scene
                Options.within "The target's angle" -90.0 90.0 angleDegrees
                Options.within "The target's SINR in dB" -150.0 150.0 sinrDb
                Options.within
                    "The target's number of cells"
                    1.0
                    (float Limits.maxWindowCells)
                    (float cells.End - float cells.Start)
                for patch in scene.Patches do
                    Options.within
                        "For a target by its SINR, the clutter-to-noise ratio in dB"
                        -300.0
                        120.0
                        patch.ClutterToNoiseDb
            ]
        |> Result.bind (fun () ->
            [ cells.Start .. cells.End - 1 ]
            |> List.fold (fun soFar cell -> soFar |> Result.bind (fun found -> add found cell)) (Ok []))
        |> Result.map (fun added ->
            { scene with
                Scatterers = scene.Scatterers @ List.rev added
            })

    let private addTo (samples: Complex[]) (cell: int) (weight: Complex) (vector: Complex[]) : unit =
        for channel in 0 .. vector.Length - 1 do
            let index = cell * vector.Length + channel
            samples[index] <- samples[index] + weight * vector[channel]

    let private draw (draws: Draws) (scene: Scene) : Complex[] =
        let channels = scene.Channels
        let samples = Array.zeroCreate (channels * List.sumBy _.Cells scene.Patches)
        let mostSources = scene.Patches |> List.map _.AnglesDegrees.Length |> List.max

        // The noise of each channel, then the speckle of each source: first-order autoregressions along range.
        let state = Array.init (channels + mostSources) (fun _ -> draws.NextComplex())
        let kept = scene.NeighbourCorrelation
        let fresh = sqrt (1.0 - kept * kept)
        let mutable cell = 0

        for patch in scene.Patches do
            let vectors = sources channels patch

            for _ in 1 .. patch.Cells do
                Cancellation.Check()

                for index in 0 .. state.Length - 1 do
                    state[index] <- state[index] * kept + draws.NextComplex() * fresh

                let texture =
                    match patch.TextureShape with
                    | Some shape -> Gamma.Sample(draws, shape, shape)
                    | None -> 1.0

                Array.Copy(state, 0, samples, cell * channels, channels)

                for source in 0 .. vectors.Length - 1 do
                    addTo samples cell (state[channels + source] * sqrt texture) vectors[source]

                cell <- cell + 1

        for scatterer in scene.Scatterers do
            Cancellation.Check()

            steering channels scatterer.AngleDegrees scatterer.SignalToNoiseDb
            |> addTo samples scatterer.Cell (Complex.FromPolarCoordinates(1.0, Math.Tau * draws.NextDouble()))

        samples

    /// Draws one look of the scene. The same seed and look give the same samples, and any others give independent ones.
    let simulate (seed: int64) (look: int) (scene: Scene) : Result<Profile, ClutterError> =
        check scene
        |> Result.bind (fun () -> Profile.adopt scene.Channels 0 (draw (Draws(seed, 2L * int64 look)) scene))

    /// Like `simulate`, but raises `OperationCanceledException` soon after the token is cancelled.
    /// The eigen-decomposition that gains need runs to its end, which can take seconds at 1024 channels.
    let simulateUntil
        (cancellation: CancellationToken)
        (seed: int64)
        (look: int)
        (scene: Scene)
        : Result<Profile, ClutterError> =
        Cancellable.run cancellation (fun () -> simulate seed look scene)
