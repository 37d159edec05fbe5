namespace RadarClutter.Core

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// A `DopplerScene` with what its fields cannot say: interference, or a power or a Doppler that varies along range.
[<NoEquality; NoComparison>]
type internal HarderScene =
    {
        /// The sizes, the clutter, the range response and the targets. Any of them may be changed.
        Scene: DopplerScene
        /// Draws what one look of that scene has besides.
        Departures: Draws -> DopplerScene -> Departures
    }

/// The harder clutter that the tests and the studies draw.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal HarderScene =
    let private ofDb (db: float) : float = 10.0 ** (db / 10.0)

    let private none: Departures =
        {
            Gain = fun _ -> 1.0
            Shift = fun _ -> 0.0
            Steady = None
        }

    /// A scene with nothing added.
    let ofScene (scene: DopplerScene) : HarderScene =
        {
            Scene = scene
            Departures = fun _ _ -> none
        }

    /// The same departures from a changed scene.
    let map (change: DopplerScene -> DopplerScene) (harder: HarderScene) : HarderScene =
        { harder with
            Scene = change harder.Scene
        }

    /// A standard Gaussian series that correlates as exp(−lag / length).
    let private series (draws: Draws) (length: float) (count: int) : float[] =
        let kept = exp (-1.0 / length)

        let normal () = draws.NextComplex().Real * sqrt 2.0

        Array.init (count - 1) (fun _ -> normal ())
        |> Array.scan (fun last fresh -> kept * last + sqrt (1.0 - kept * kept) * fresh) (normal ())

    let private withSteady (entry: int -> int -> int -> Complex) (scene: DopplerScene) : HarderScene =
        {
            Scene = scene
            Departures =
                fun _ scene ->
                    { none with
                        Steady = Some(CreateMatrix.Dense(scene.Channels, scene.Channels, entry scene.Channels))
                    }
        }

    /// Adds steady Gaussian interference of a Gaussian spectrum: a jammer if its width is 0, or rain.
    let withInterference (powerDb: float) (frequency: float) (width: float) : DopplerScene -> HarderScene =
        withSteady (fun _ m n ->
            let lag = float (m - n)

            Complex.FromPolarCoordinates(
                ofDb powerDb * exp (-2.0 * pown (Math.PI * width * lag) 2),
                Math.Tau * frequency * lag
            ))

    /// Raises the channels' noise powers, by 0 dB in the first and evenly up to the spread in the last.
    let withUnevenNoise (spreadDb: float) : DopplerScene -> HarderScene =
        withSteady (fun channels m n ->
            if m = n then
                Complex(ofDb (spreadDb * float m / float (max 1 (channels - 1))) - 1.0, 0.0)
            else
                Complex.Zero)

    /// Multiplies the clutter's power by a gain in dB, which is given the draws, the number of cells and the cell.
    let withGainDb (gainDb: Draws -> int -> int -> float) (scene: DopplerScene) : HarderScene =
        {
            Scene = scene
            Departures =
                fun draws scene ->
                    { none with
                        Gain = gainDb draws scene.Cells >> ofDb
                    }
        }

    /// Adds a shift to the clutter's Doppler frequency, which is given the draws, the number of cells and the cell.
    let withShift (shift: Draws -> int -> int -> float) (scene: DopplerScene) : HarderScene =
        {
            Scene = scene
            Departures =
                fun draws scene ->
                    { none with
                        Shift = shift draws scene.Cells
                    }
        }

    /// Log-normal texture of mean 1, with this deviation in dB and this length in cells.
    let withLogNormal (deviationDb: float) (length: float) : DopplerScene -> HarderScene =
        withGainDb (fun draws cells ->
            let normals = series draws length cells
            fun cell -> deviationDb * (normals[cell] - deviationDb * log 10.0 / 20.0))

    /// Scenes of 8 x 1000 without an edge, by name.
    let named: (string * HarderScene) list =
        let textured = DopplerScene.withTexture 1.0 10.0 DopplerScene.plain

        let ground =
            { textured with
                Frequency = 0.0
                SpectralWidth = 0.01
                ClutterToNoiseDb = 30.0
            }

        let near =
            { DopplerScene.plain with
                ClutterToNoiseDb = 45.0
            }

        let rise (_: Draws) (cells: int) (cell: int) =
            -30.0 * log10 (1.0 + float (cells - 1 - cell) / 100.0)

        let wander (draws: Draws) (cells: int) =
            series draws 10.0 cells |> Array.map ((*) 0.02) |> Array.get

        [
            "jammer", withInterference 20.0 0.25 0.0 textured
            "rain", withInterference 20.0 0.3 0.05 ground
            "uneven-noise", withUnevenNoise 20.0 textured
            "reversed", withGainDb rise near
            "drift", withShift (fun _ cells cell -> 0.1 * float cell / float cells) DopplerScene.plain
            "wander", withShift wander DopplerScene.plain
            "heavy-tails", withLogNormal 8.0 10.0 DopplerScene.plain
        ]

    /// Terrain that ends, in 14 x 304 with a texture of this shape: 45 dB, falling to 32 dB over cells 210:238 and on
    /// to 20 dB by cell 242.
    let fade (shape: float) : HarderScene =
        let fall (db: float) (start: int) (stop: int) (cell: int) =
            db * Math.Clamp(float (cell - start) / float (stop - start), 0.0, 1.0)

        { DopplerScene.plain with
            Channels = 14
            Cells = 304
            ClutterToNoiseDb = 45.0
            SpectralWidth = 0.02
            Oversampling = 2.0
        }
        |> DopplerScene.withTexture shape 3.0
        |> withGainDb (fun _ _ cell -> -fall 13.0 210 238 cell - fall 12.0 238 242 cell)

    let private drawsOf (seed: int64) (look: int) : Draws =
        Draws(seed, Int64.MaxValue / 2L + int64 look)

    let private lookOf (seed: int64) (look: int) (harder: HarderScene) : DopplerLook =
        DopplerLook(seed, look, harder.Scene, harder.Departures (drawsOf seed look) harder.Scene)

    /// Draws one look. The scene is not checked.
    let simulate (seed: int64) (look: int) (harder: HarderScene) : Result<Profile, ClutterError> =
        Profile.adopt harder.Scene.Channels 0 ((lookOf seed look harder).Draw())

    /// The true covariance of each cell's clutter, interference and noise in the look that `simulate` draws.
    let covariance (seed: int64) (look: int) (harder: HarderScene) : int -> Matrix<Complex> =
        (lookOf seed look harder).Covariance

    /// Draws the looks of a scan whose texture also correlates from look to look, as exp(−lag / `correlationLooks`).
    /// The texture of look 0's scene serves them all.
    let scan (seed: int64) (correlationLooks: float) (looks: int) (sceneOf: int -> DopplerScene) : Profile[] =
        let first = sceneOf 0
        let kept = exp (-1.0 / correlationLooks)

        let length, quantile =
            match first.Texture with
            | Some texture -> texture.CorrelationCells, GammaTexture.ofNormal texture.Shape
            | None -> 0.0, (fun _ -> 1.0)

        let fresh (look: int) =
            series (drawsOf seed look) length first.Cells

        let next (last: float[]) (look: int) =
            Array.map2 (fun last fresh -> kept * last + sqrt (1.0 - kept * kept) * fresh) last (fresh look)

        Array.scan next (fresh 0) [| 1 .. looks - 1 |]
        |> Array.mapi (fun look normals ->
            let departures =
                { none with
                    Gain = Array.get normals >> quantile
                }

            DopplerLook(seed, look, { sceneOf look with Texture = None }, departures).Draw()
            |> Profile.adopt first.Channels 0
            |> Result.defaultWith (fun error -> invalidOp error.Message))
