namespace RadarClutter.Core

open System.Numerics
open System.Threading
open MathNet.Numerics.LinearAlgebra

/// Simulates clutter as recordings have it. The named scenes have 8 pulses and 1000 cells.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module DopplerScene =
    /// Gaussian clutter of 25 dB in independent cells, at 0.1 cycles a pulse with a width of 0.05.
    let plain: DopplerScene =
        {
            Channels = 8
            Cells = 1000
            ClutterToNoiseDb = 25.0
            Frequency = 0.1
            SpectralWidth = 0.05
            DecayCells = None
            Texture = None
            HannWeighted = false
            Oversampling = 1.0
            Changes = []
            Targets = []
        }

    /// The scene with a texture of this shape and length in cells, drawn afresh in each look.
    let internal withTexture (shape: float) (correlationCells: float) (scene: DopplerScene) : DopplerScene =
        let texture: GammaTexture =
            {
                Shape = shape
                CorrelationCells = correlationCells
                Frozen = false
            }

        { scene with Texture = Some texture }

    /// The scenes that the manual's figures are stated on, by name: `plain`; `decay`, from 45 dB as (1 + k/100)⁻³;
    /// `short-texture`, `long-texture` and `mild-texture`, of shapes 1, 1 and 3 and lengths 3, 10 and 10; and `all`, which
    /// has the decay, a texture of shape 2 and length 5, and a Hann window.
    let named: (string * DopplerScene) list =
        let decay =
            { plain with
                ClutterToNoiseDb = 45.0
                DecayCells = Some 100.0
            }

        [
            "plain", plain
            "decay", decay
            "short-texture", withTexture 1.0 3.0 plain
            "long-texture", withTexture 1.0 10.0 plain
            "mild-texture", withTexture 3.0 10.0 plain
            "all", withTexture 2.0 5.0 { decay with HannWeighted = true }
        ]

    let private changed (stepDb: float) (shift: float) (runs: (int * int) list) (scene: DopplerScene) : DopplerScene =
        let change (start: int, stop: int) : ClutterChange =
            {
                Cells = { Start = start; End = stop }
                StepDb = stepDb
                DopplerShift = shift
            }

        { scene with
            Changes = scene.Changes @ List.map change runs
        }

    /// The scene with a step in dB and a Doppler shift, either of which may be 0, in its second and fourth quarters.
    let withSteps (stepDb: float) (dopplerShift: float) (scene: DopplerScene) : DopplerScene =
        let quarter (count: int) =
            int (int64 scene.Cells * int64 count / 4L)

        changed stepDb dopplerShift [ quarter 1, quarter 2; quarter 3, quarter 4 ] scene

    /// The first cell beyond a winding coast, in a look of so many cells.
    let internal coastline (cells: int) (look: int) : int =
        int (round (float cells * (0.5 + sin (float look / 10.0) / 15.0)))

    /// The scene with a step in dB and a Doppler shift beyond a coast that winds with the look: at
    /// 150 + 20 sin(look / 10) of 300 cells.
    let withCoast (stepDb: float) (dopplerShift: float) (look: int) (scene: DopplerScene) : DopplerScene =
        changed stepDb dopplerShift [ coastline scene.Cells look, scene.Cells ] scene

    let private check (scene: DopplerScene) : Result<unit, ClutterError> =
        let inside (name: string) (least: int) (cells: CellRange) =
            [
                Options.within (name + "'s first cell") 0.0 (float scene.Cells - float least) (float cells.Start)
                Options.within (name + "'s end") (float cells.Start + float least) (float scene.Cells) (float cells.End)
            ]

        Options.all
            [
                Options.within "The number of channels" 1.0 (float Limits.maxChannels) (float scene.Channels)
                Options.within "The number of cells" 1.0 1e7 (float scene.Cells)
                Options.within "The number of samples in the scene" 1.0 1e8 (float scene.Cells * float scene.Channels)
                Options.within "The clutter-to-noise ratio in dB" -300.0 120.0 scene.ClutterToNoiseDb
                Options.within "The clutter's Doppler frequency" -1.0 1.0 scene.Frequency
                Options.within "The clutter's spectral width" 0.0 10.0 scene.SpectralWidth
                Options.within "The length of the decay in cells" 1e-3 1e12 (defaultArg scene.DecayCells 1.0)
                Options.within "The oversampling" 1.0 16.0 scene.Oversampling
                for texture in Option.toList scene.Texture do
                    Options.within "The texture shape" 0.05 1000.0 texture.Shape
                    Options.within "The texture's length in cells" 0.0 1e9 texture.CorrelationCells
                for change in scene.Changes do
                    yield! inside "A change" 0 change.Cells
                    Options.within "A step in dB" -300.0 120.0 change.StepDb
                    Options.within "A Doppler shift" -1.0 1.0 change.DopplerShift

                    scene.Changes
                    |> List.filter (fun other ->
                        other.Cells.Start <= change.Cells.Start && change.Cells.Start < other.Cells.End)
                    |> List.sumBy (fun other -> max 0.0 other.StepDb)
                    |> Options.within "The sum of overlapping steps in dB" 0.0 300.0
                for target in scene.Targets do
                    yield! inside "A target" 1 target.Cells
                    Options.within "A target's Doppler frequency" -1.0 1.0 target.Frequency
                    Options.within "A target's strength in dB" -300.0 300.0 target.Strength.Db
            ]

    /// Draws one look of the scene. The same seed and look give the same samples, and any others give independent ones,
    /// but for a frozen texture.
    let simulate (seed: int64) (look: int) (scene: DopplerScene) : Result<Profile, ClutterError> =
        check scene
        |> Result.bind (fun () -> Profile.adopt scene.Channels 0 (DopplerLook(seed, look, scene).Draw()))

    /// Like `simulate`, but raises `OperationCanceledException` soon after the token is cancelled.
    /// The eigen-decomposition that the spectrum needs runs to its end, which can take seconds at 1024 channels.
    let simulateUntil
        (cancellation: CancellationToken)
        (seed: int64)
        (look: int)
        (scene: DopplerScene)
        : Result<Profile, ClutterError> =
        Cancellable.run cancellation (fun () -> simulate seed look scene)

    /// The true covariance of each cell's clutter and noise in the look that `simulate` draws, with its texture.
    let internal covariance (seed: int64) (look: int) (scene: DopplerScene) : int -> Matrix<Complex> =
        DopplerLook(seed, look, scene).Covariance

    /// The true covariance of a cell's clutter and noise, pulses x pulses, with the texture that `simulate` draws for that look.
    let cellCovariance (seed: int64) (look: int) (cell: int) (scene: DopplerScene) : Result<Complex[,], ClutterError> =
        Options.all
            [
                check scene
                Options.within "The cell" 0.0 (float scene.Cells - 1.0) (float cell)
            ]
        |> Result.map (fun () -> (covariance seed look scene cell).ToArray())
