module RadarClutter.Core.Tests.DopplerSceneTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Statistics
open RadarClutter.Core

let private draw look scene =
    DopplerScene.simulate 7L look scene |> succeed

let private sample (profile: Profile) cell pulse = profile.Snapshot(cell)[pulse]

/// The mean of z[cell + lag, m] conj z[cell, n] over some cells of some looks.
let private moment (looks: Profile list) (cells: int list) lag m n =
    let products =
        [
            for look in looks do
                for cell in cells -> sample look (cell + lag) m * Complex.Conjugate(sample look cell n)
        ]

    List.reduce (+) products / float products.Length

let private named name =
    Map.ofList DopplerScene.named |> Map.find name

let private noise =
    { DopplerScene.plain with
        ClutterToNoiseDb = -300.0
    }

let private target start stop strength : DopplerTarget =
    {
        Cells = { Start = start; End = stop }
        Frequency = 0.3
        Strength = strength
    }

/// What the targets add to a cell.
let private echo (scene: DopplerScene) =
    let both, bare = draw 0 scene, draw 0 { scene with Targets = [] }
    fun cell -> CreateVector.Dense(scene.Channels, fun pulse -> sample both cell pulse - sample bare cell pulse)

/// Each cell's texture, from its true covariance.
let private texture look (scene: DopplerScene) =
    let covariance = DopplerScene.covariance 7L look scene
    Array.init scene.Cells (fun cell -> ((covariance cell).[0, 0].Real - 1.0) / 10.0 ** 2.5)

[<Tests>]
let tests =
    testList
        "Doppler scenes"
        [
            test "the pulses have the covariance of a Gaussian spectrum, with its step and shift, over unit noise" {
                let scene = DopplerScene.plain |> DopplerScene.withSteps 10.0 0.05
                let looks = List.init 20 (fun look -> draw look scene)

                for cells, power, frequency in
                    [
                        [ 0..249 ] @ [ 500..749 ], 10.0 ** 2.5, 0.1
                        [ 250..499 ] @ [ 750..999 ], 10.0 ** 3.5, 0.15
                    ] do
                    for m, n in [ 0, 0; 7, 7; 1, 0; 5, 2; 0, 7 ] do
                        let lag = float (m - n)

                        let expected =
                            Complex.Exp(Complex(-2.0 * (Math.PI * 0.05 * lag) ** 2.0, Math.Tau * frequency * lag))
                            * power
                            + (if m = n then 1.0 else 0.0)

                        expectNear (0.035 * power) 0.0 (moment looks cells 0 m n - expected).Magnitude $"sample {m},{n}"

                        for cell in [ cells.Head; List.last cells ] do
                            let truth = DopplerScene.covariance 7L 0 scene cell
                            expectNear 1e-9 0.0 (truth[m, n] - expected).Magnitude $"truth {m},{n}"
            }

            test "the power decays as the cube of the range, and a filter does not carry the start round to the end" {
                for oversampling in [ 1.0; 2.0 ] do
                    let scene =
                        { named "decay" with
                            Channels = 1
                            Oversampling = oversampling
                        }

                    let looks = List.init 300 (fun look -> draw look scene)

                    for first in [ 20; 300; 980 ] do
                        let cells = [ first .. first + 19 ]

                        let expected =
                            1.0
                            + List.averageBy (fun k -> 10.0 ** 4.5 / (1.0 + float k / 100.0) ** 3.0) cells

                        expectNear 0.08 1.0 ((moment looks cells 0 0 0).Real / expected) $"cells from {first}"
            }

            test "a range response keeps the noise power, and correlates neighbours as its spectrum says" {
                for hann, oversampling, first, second in
                    [
                        false, 1.0, 0.0, 0.0
                        true, 1.0, 2.0 / 3.0, 1.0 / 6.0
                        false, 2.0, 2.0 / Math.PI, 0.0
                        true, 2.0, 0.9054, 2.0 / 3.0
                    ] do
                    let scene =
                        { noise with
                            Channels = 1
                            Cells = 60000
                            HannWeighted = hann
                            Oversampling = oversampling
                        }

                    let looks = [ draw 0 scene ]

                    for lag, expected in [ 0, 1.0; 1, first; 2, second ] do
                        expectNear
                            0.025
                            expected
                            (moment looks [ 0..59990 ] lag 0 0).Real
                            $"{hann} {oversampling} {lag}"
            }

            test "texture has the quantile of its normal value" {
                for shape in [ 0.05; 0.3; 1.0; 3.0; 1000.0 ] do
                    let quantile = GammaTexture.ofNormal shape
                    Expect.isGreaterThan (quantile -9.0) 0.0 "far below"
                    Expect.isLessThan (quantile 9.0) 1000.0 "far above"

                    for z in
                        [ -1.1; -0.4; 0.0; 0.13; 1.9; 4.4 ]
                        |> List.filter (fun z -> shape > 0.1 || z >= 0.0) do
                        expectNear
                            1e-4
                            z
                            (Normal.InvCDF(0.0, 1.0, Gamma.CDF(shape, shape, quantile z)))
                            $"shape {shape}"
            }

            test "texture has mean 1 and variance 1 / shape, and the series behind it correlates as exp(-lag / L)" {
                let factors = GammaTexture.draw (Draws(1L, 0L)) 200000 (named "all").Texture.Value

                let normal =
                    factors
                    |> Array.map (fun factor -> Normal.InvCDF(0.0, 1.0, Gamma.CDF(2.0, 2.0, factor)))

                expectNear 0.015 1.0 (Array.average factors) "mean"
                expectNear 0.02 0.5 (factors.Variance()) "variance"

                for lag in [ 1; 5 ] do
                    let measured =
                        Correlation.Pearson(normal[lag..], normal[.. normal.Length - 1 - lag])

                    expectNear 0.015 (exp (-float lag / 5.0)) measured $"lag {lag}"
            }

            test "texture runs on across a step, and only a frozen one repeats, under fresh speckle" {
                let fresh =
                    { named "long-texture" with
                        Cells = 100
                    }

                let frozen =
                    { fresh with
                        Texture =
                            Some
                                { fresh.Texture.Value with
                                    Frozen = true
                                }
                    }

                let stepped = texture 0 (DopplerScene.withSteps 10.0 0.0 fresh)
                expectNear 1e-6 10.0 (stepped[25] / (texture 0 fresh)[25]) "after the step"
                expectNear 1e-6 1.0 (stepped[24] / (texture 0 fresh)[24]) "before it"
                Expect.notEqual (texture 1 fresh) (texture 2 fresh) "fresh"
                Expect.equal (texture 1 frozen) (texture 2 frozen) "frozen"
                Expect.notEqual (sample (draw 1 frozen) 0 0) (sample (draw 2 frozen) 0 0) "speckle"
            }

            test "the true covariance whitens each cell of the hardest scene" {
                for oversampling in [ 1.0; 2.0 ] do
                    let scene =
                        { named "all" with
                            Oversampling = oversampling
                        }
                        |> DopplerScene.withSteps 15.0 0.05

                    let profile, covariance = draw 3 scene, DopplerScene.covariance 7L 3 scene

                    let whitened cell =
                        let z = CreateVector.Dense(profile.Snapshot(cell).ToArray())
                        z.ConjugateDotProduct((covariance cell).Solve z).Real / 8.0

                    let powers = Array.init 1000 whitened
                    expectNear 0.07 1.0 (Array.average powers) "mean"
                    expectNear 0.04 0.125 (powers.Variance()) "variance"
            }

            test "a target has its power and Doppler in each of its cells, and nowhere else" {
                let echo =
                    echo
                        { DopplerScene.plain with
                            Targets = [ target 40 50 (TargetStrength.PowerDb 30.0) ]
                        }

                for cell in 40..49 do
                    expectNear 1e-6 1000.0 ((echo cell).[3].Magnitude ** 2.0) "power"
                    expectNear 1e-9 (Math.Tau * 0.3) ((echo cell)[4] / (echo cell)[3]).Phase "Doppler"

                Expect.equal ((echo 39).L2Norm() + (echo 50).L2Norm()) 0.0 "outside"
            }

            test "a target's SINR is that of its peak cell after the range response" {
                for stop in [ 401; 406 ] do
                    let scene =
                        { named "all" with
                            Targets = [ target 400 stop (TargetStrength.SinrDb 13.0) ]
                        }

                    let echo, covariance = echo scene, DopplerScene.covariance 7L 0 scene

                    let sinr cell =
                        (echo cell).ConjugateDotProduct((covariance cell).Solve(echo cell)).Real

                    expectNear 1e-6 13.0 (10.0 * log10 (List.max (List.map sinr [ 400 .. stop - 1 ]))) "SINR"
                    Expect.isGreaterThan ((echo 399).L2Norm()) 0.0 "the response spreads it"
            }

            test "the coast of 300 cells is at 150 + 20 sin(look / 10)" {
                for look in 0..63 do
                    let scene =
                        { DopplerScene.plain with Cells = 300 } |> DopplerScene.withCoast 6.0 0.0 look

                    let start = int (round (150.0 + 20.0 * sin (float look / 10.0)))
                    Expect.equal scene.Changes.Head.Cells { Start = start; End = 300 } "land"
            }

            test "one cell of one pulse can be drawn through any response" {
                for oversampling in [ 1.0; 16.0 ] do
                    let profile =
                        draw
                            0
                            { named "all" with
                                Cells = 1
                                Channels = 1
                                Oversampling = oversampling
                            }

                    Expect.isTrue (Complex.IsFinite(sample profile 0 0)) "finite"
            }

            test "a wrong scene is refused by name" {
                for scene, phrase in
                    [
                        { noise with Cells = 0 }, "number of cells"
                        { noise with Oversampling = 0.5 }, "oversampling"
                        { noise with SpectralWidth = nan }, "spectral width"
                        DopplerScene.withTexture 0.0 1.0 noise, "texture shape"
                        { noise with
                            Targets = [ target 990 1001 (TargetStrength.PowerDb 0.0) ]
                        },
                        "target's end"
                    ] do
                    DopplerScene.simulate 0L 0 scene
                    |> expectError ErrorKind.InvalidOption [ phrase ]
            }
        ]
