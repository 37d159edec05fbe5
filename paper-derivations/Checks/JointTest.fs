/// The checks of joint.md.
module RadarClutter.Paper.Checks.JointTest

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Gaussian
open RadarClutter.Paper.Checks.Models

let private targets = [ Joint.Target.Absent; Joint.Target.Present ]

/// Of unit length.
let private anySteering (random: Random) (sample: Sample) =
    (white random sample.Cells.RowCount 1).Column(0).Normalize(2.0)

let private tone (random: Random) (sample: Sample) =
    CreateVector.Dense(succeed (Steering.ofFrequency sample.Cells.RowCount (random.NextDouble())))

let private withTarget (amplitudes: Complex[]) (v: Vector<Complex>) (sample: Sample) =
    { sample with
        Cells =
            sample.Cells.MapIndexed(fun i k z ->
                z
                + v[i]
                  * (Array.tryItem (k - sample.Side) amplitudes |> Option.defaultValue Complex.Zero))
    }

let private beside (v: Vector<Complex>) (sample: Sample) =
    succeed (Joint.beside (v.ToArray()) sample.Window)

/// Windows with room for the clutter, the target and the noise.
let private forRoomy (check: Sample -> Random -> unit) =
    Sample.forAll (fun sample random ->
        FsCheck.FSharp.Prop.filter
            (sample.Rank + 2 <= sample.Cells.RowCount && sample.Side <= 5)
            (lazy (check sample random)))

let private expectSame (expected: Matrix<Complex>) (actual: Matrix<Complex>) what =
    expectAtMost 0.0 ((actual - expected).FrobeniusNorm() / expected.FrobeniusNorm()) what

/// The means of x, in the training cells and then the primary ones.
let private means (t: Matrix<Complex>) (weights: Complex[]) (amplitudes: Complex[]) =
    t.Transpose() * CreateVector.Dense weights
    + CreateVector.Dense(Array.append (Array.zeroCreate (t.ColumnCount - amplitudes.Length)) amplitudes)

/// The likelihood is the density of x at the estimates, and no others that the hypothesis allows are likelier.
let private expectMaximum
    (sample: Sample)
    (random: Random)
    (v: Vector<Complex>)
    (target: Joint.Target)
    (fit: Joint.TargetFit)
    =
    let x =
        v.Conjugate()
        * Sample.columns sample (sample.Window.Secondary @ sample.Window.Primary)

    let density weights amplitudes power =
        logDensity (diagonal [| power |]) ((x - means fit.Coordinates weights amplitudes).ToRowMatrix())

    expectClose (density fit.Weights fit.Amplitudes fit.ResidualPower) fit.LogLikelihood "The log-likelihood"

    for trial in 1..90 do
        let size = logUniform random 1e-3 1.0

        let moved (part: int) (unit: float) (values: Complex[]) =
            values
            |> Array.map (fun value ->
                if trial % 3 = part then
                    value + (white random 1 1)[0, 0] * size * unit
                else
                    value)

        let amplitudes =
            if target.IsPresent then
                moved 0 (sqrt fit.ResidualPower) fit.Amplitudes
            else
                Array.zeroCreate fit.Amplitudes.Length

        let power =
            fit.ResidualPower
            * (if trial % 3 = 2 then
                   exp (size * (random.NextDouble() - 0.5))
               else
                   1.0)

        expectAtMost fit.LogLikelihood (density (moved 1 0.1 fit.Weights) amplitudes power) "A perturbed estimate"

let private fitAll (sample: Sample) (v: Vector<Complex>) =
    Joint.fit sample.Window sample.Rank (v.ToArray()) sample.Window.Secondary

let private recipe: Recipe =
    {
        Channels = 5
        Rank = 2
        Primary = 3
        Side = 4
        ClutterDb = 20
        Foreign = 0, 0
        SharedDirections = true
        Seed = 1
    }

[<Tests>]
let tests =
    testList
        "joint test"
        [
            law 30 "the channels beside the steering vector are an orthonormal basis of what no target moves"
            <| forRoomy (fun sample random ->
                for v in [ anySteering random sample; tone random sample ] do
                    let amplitudes =
                        (white random sample.Window.Primary.Length 1 * real 1e3).Column(0).ToArray()

                    let y = (beside v (withTarget amplitudes v sample)).Columns sample.Window.Cells
                    let projected = sample.Cells - v.OuterProduct(v.Conjugate() * sample.Cells)

                    expectSame
                        (scatter (projected.ConjugateTranspose()))
                        (scatter (y.ConjugateTranspose()))
                        "The inner products")

            law 30 "beside a persymmetric steering vector, mirrored cells stay mirrored"
            <| forRoomy (fun sample random ->
                let v = tone random sample

                let mirrored (z: Matrix<Complex>) =
                    Structures.exchange z.RowCount * z.Conjugate()

                let y cells =
                    (beside v { sample with Cells = cells }).Columns sample.Window.Cells

                expectSame (mirrored (y sample.Cells)) (y (mirrored sample.Cells)) "The images")

            test "regions with different directions get their own rank, and not its sum" {
                let sample =
                    Sample.draw
                        { recipe with
                            Channels = 8
                            Primary = 6
                            Side = 6
                            Foreign = 6, 0
                            SharedDirections = false
                        }

                let window = beside (tone (Random 1) sample) sample
                let pooled = RankRule.estimate Criterion.Bic window
                Expect.equal (pooled, Joint.regionRank window pooled (Grouping.oneEdge window 6)) (4, 2) "The ranks"
            }

            law 30 "under each target hypothesis the estimate is the maximum"
            <| forRoomy (fun sample random ->
                let v = anySteering random sample

                for target in targets do
                    expectMaximum sample random v target (fitAll sample v target))

            test "target estimates with planted errors fail that check" {
                let plain = Sample.draw recipe
                let v = tone (Random 1) plain
                let sample = withTarget (Array.create 3 (Complex(6.0, 8.0))) v plain

                let right, absent =
                    fitAll sample v Joint.Target.Present, fitAll sample v Joint.Target.Absent

                let x =
                    v.Conjugate()
                    * Sample.columns sample (sample.Window.Secondary @ sample.Window.Primary)

                expectMaximum sample (Random 1) v Joint.Target.Present right

                for name, wrong in
                    [
                        "weights from all cells", { right with Weights = absent.Weights }
                        "conjugate amplitudes",
                        { right with
                            Amplitudes = Array.map Complex.Conjugate right.Amplitudes
                        }
                        "amplitudes that keep the clutter",
                        { right with
                            Amplitudes = x.ToArray()[8..]
                        }
                        "a mean over the training cells",
                        { right with
                            ResidualPower = right.ResidualPower * 11.0 / 8.0
                        }
                    ] do
                    let residuals =
                        (x - means wrong.Coordinates wrong.Weights wrong.Amplitudes).ToRowMatrix()

                    let scored =
                        { wrong with
                            LogLikelihood = logDensity (diagonal [| wrong.ResidualPower |]) residuals
                        }

                    Expect.throws (fun () -> expectMaximum sample (Random 1) v Joint.Target.Present scored) name
            }

            law 20 "each target hypothesis's count is the rank of its Jacobian"
            <| forRoomy (fun sample random ->
                let t, primary =
                    (fitAll sample (tone random sample) Joint.Target.Absent).Coordinates, sample.Window.Primary.Length

                for target in targets do
                    let found =
                        ParameterCounts.dimension random (2 * (t.RowCount + primary) + 1) (fun parts ->
                            let values =
                                (ParameterCounts.complexMatrix (t.RowCount + primary) 1 parts).Column(0).ToArray()

                            let amplitudes = if target.IsPresent then values[t.RowCount ..] else [||]

                            [
                                (means t values[.. t.RowCount - 1] amplitudes).ToRowMatrix()
                                diagonal [| Array.last parts |]
                            ])

                    Expect.equal (Joint.parameterCount primary t.RowCount target) found "The count")

            law 10 "the likelihoods nest across structures, layouts and target hypotheses"
            <| forRoomy (fun sample random ->
                let v = tone random sample
                Structures.nested (beside v sample) sample.Rank

                for _ in 1..10 do
                    let training =
                        List.except sample.Window.Primary (Structures.anyGrouping random sample).Own

                    if training.Length >= 2 then
                        let h target =
                            (Joint.fit sample.Window sample.Rank (v.ToArray()) training target).LogLikelihood

                        expectAtMost (h Joint.Target.Present) (h Joint.Target.Absent) "Without a target")

            test "the threshold holds its rate, even at a wrong rank" {
                let trials, v = 3000, (white (Random 1) 5 1).Column(0).ToArray()

                for trueRank in [ 1; 4 ] do
                    let statistics =
                        Array.init trials (fun seed ->
                            let window =
                                (Sample.draw
                                    { recipe with
                                        Rank = trueRank
                                        Seed = seed
                                    })
                                    .Window

                            Joint.statistic window 2 v window.Secondary)

                    for rate in [ 0.2; 0.02 ] do
                        let threshold = Joint.threshold 3 8 2 rate
                        let alarms = Estimate.share (fun statistic -> statistic > threshold) statistics
                        expectNear (samplingError trials rate) rate alarms.Value $"The false alarms at rank {trueRank}"
            }
        ]
