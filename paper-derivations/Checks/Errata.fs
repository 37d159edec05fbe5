/// The demonstrations of errata.md. Each prints the figures that the page quotes. Decisions come from a `Classifier`,
/// which finds what `Paper` defines in a small part of the time.
module RadarClutter.Paper.Checks.Errata

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests
open RadarClutter.MonteCarlo
open RadarClutter.Paper
open RadarClutter.Paper.Checks.GainEstimates

let private trials = 400

let private settings = { Trials = trials; Seed = 1L }

let private model1 (floor: float) = Method.Model1(Models.withFloor floor)

let private model2 = Method.Model2 Criterion.Aic

let private classify (method: Method) (sample: Sample) =
    let classifier =
        succeed (
            Classifier.create
                { Options.defaults with
                    Method = method
                    Rank = Some sample.Rank
                }
        )

    let window = sample.Window

    succeed (
        Classifier.classifyArrays
            classifier
            ((window.Columns window.Primary).ToArray())
            ((window.Columns window.Secondary).ToArray())
    )

/// One of the paper's simulated windows.
let private simulated (scenario: Scenario) (trial: int) =
    let profile = succeed (Scenario.simulate 1L trial scenario)

    {
        Rank = 3
        Side = scenario.TrainingPerSide
        Cells =
            CreateMatrix.DenseOfColumnArrays
                [ for cell in 0 .. profile.Cells.End - 1 -> profile.Snapshot(cell).ToArray() ]
    }

/// Prints a share, and expects its whole confidence interval to lie in a range.
let private expectShare (least: float) (most: float) (what: string) (share: Estimate) =
    let text = $"{what}: %.3f{share.Value} (%.3f{share.Low} to %.3f{share.High})"
    Console.Out.WriteLine text
    Expect.isTrue (share.Low >= least && share.High <= most) $"{text}, expected from {least} to {most}"

let private shareOf (scenario: Scenario) (holds: Sample -> int -> bool) =
    Trials.proportion trials (fun trial -> holds (simulated scenario trial) trial)

let private edge (split: int) (cprDb: float) =
    Case.scenario (Case.create 2 Hypothesis.OneEdge [ split ]) cprDb

let private says (hypothesis: Hypothesis) (method: Method) (sample: Sample) =
    (classify method sample).Hypothesis = hypothesis

let private mirrored (sample: Sample) =
    { sample with
        Cells = Sample.columns sample [ sample.Cells.ColumnCount - 1 .. -1 .. 0 ]
    }

let private partiallyHomogeneous =
    Case.scenario (Case.create 1 Hypothesis.PartiallyHomogeneous [])

/// The gains after six sweeps on the stationarity equation as it is printed, whose terms have equal weights.
let private printedGains (problem: GainProblem) =
    let equation (_: GainProblem) (taus: float[]) (h: int) =
        Array.map2
            (fun gain eigenvalue -> problem.NoisePower + gain * eigenvalue)
            (Gains.ofTaus problem taus)
            problem.Eigenvalues
        |> Array.mapi (fun i d -> if i <= h then (problem.Powers[i] / d - 1.0) / d else 0.0)
        |> Array.sum

    List.concat (List.replicate 6 [ 0 .. problem.Powers.Length - 1 ])
    |> List.fold (Gains.step equation problem) (Gains.start problem)
    |> Gains.ofTaus problem

let private stationarity =
    test "without its factor, the stationarity equation misses the maximum" {
        let problems =
            Array.init trials (fun trial -> problemOf (Random(Trials.seedFor 1L $"{trial}" |> int)) 3 1.0 0.0)

        let printed =
            Array.Parallel.map (fun problem -> problem, riseAt problem (printedGains problem)) problems

        Estimate.share (fun (_, reached) -> reached < -1e-9) printed
        |> expectShare 0.005 1.0 "As printed, ends below its start"

        Estimate.share (fun (problem, reached) -> reached < rise 6 problem - 0.01) printed
        |> expectShare 0.5 1.0 "As printed, ends below the corrected one"

        Expect.all problems (fun problem -> rise 6 problem >= -1e-9) "The corrected one never ends below its start"
    }

let private gainFloor =
    [
        test "Model 1 as printed calls most homogeneous windows something else" {
            let right floor =
                shareOf Scenario.paper (fun sample _ -> says Hypothesis.Homogeneous (model1 floor) sample)

            right 0.0 |> expectShare 0.0 0.2 "Homogeneous recognised, floor 0"
            right 1.0 |> expectShare 0.9 1.0 "Homogeneous recognised, floor 1"

            shareOf Scenario.paper (fun sample _ ->
                let problem = Model1.gainProblem 0.0 sample.Window sample.Rank sample.Window.Primary

                problem.Powers[1] < problem.Eigenvalues[1])
            |> expectShare 0.9 1.0 "The CUT's own power along the second column of Û is below λ_2"
        }

        test "with a floor of 1, a region 20 dB weaker goes unseen" {
            let seen method =
                shareOf (edge 10 -20.0) (fun sample _ -> says Hypothesis.OneEdge method sample)

            seen (model1 1.0)
            |> expectShare 0.0 0.1 "Weaker region seen by Model 1, floor 1"

            seen model2 |> expectShare 0.9 1.0 "Weaker region seen by Model 2"
        }
    ]

let private units =
    test "each factor gives very different results in the two units" {
        let both factor (case: Case) cprDb rule (printed: float * float) (other: float * float) =
            for reading, (least, most) in List.zip (Case.withFactor factor case) [ printed; other ] do
                Experiment.correct reading cprDb rule settings
                |> expectShare least most $"P_cc at {cprDb} dB, {Case.name reading}"

        let aic = Rule.model2 Criterion.Aic
        both 1.5 (Case.create 2 Hypothesis.HeterogeneousEdge [ 10 ]) 18.4 aic (0.0, 0.2) (0.75, 1.0)
        both 0.5 (Case.create 2 Hypothesis.TwoEdges [ 12; 25 ]) 12.0 aic (0.75, 1.0) (0.0, 0.75)

        both
            0.1
            (Case.create 1 Hypothesis.TwoEdges [ 4; 20 ])
            20.0
            (Rule.model1 1.0 Criterion.Aic)
            (0.0, 0.1)
            (0.8, 1.0)
    }

let private layouts =
    [
        test "the one-edge hypothesis as written is not the one that is fitted" {
            // The first 10 training cells are like the CUT, and the other 22 are 20 dB stronger.
            let written =
                { edge 10 0.0 with
                    Hypothesis = Hypothesis.HeterogeneousEdge
                    SecondPowerRatioDb = 20.0
                }

            shareOf written (fun sample _ -> says Hypothesis.OneEdge model2 sample)
            |> expectShare 0.0 0.05 "As written, called one edge"

            shareOf written (fun sample _ -> says Hypothesis.HeterogeneousEdge model2 sample)
            |> expectShare 0.9 1.0 "As written, called a heterogeneous edge"
        }

        test "an edge just before the cells under test can be named, and its mirror image cannot" {
            let exact (cells: int list) (sample: Sample) =
                let result = classify model2 sample
                result.Hypothesis.IsOneEdge && List.ofSeq result.TrainingCells = cells

            shareOf (edge 16 20.0) (fun sample _ -> exact [ 24..39 ] sample)
            |> expectShare 0.9 1.0 "Edge just before the CUT, found exactly"

            shareOf (edge 16 20.0) (fun sample _ -> exact [ 0..15 ] (mirrored sample))
            |> expectShare 0.0 0.01 "Its mirror image, found exactly"

            shareOf (edge 16 20.0) (fun sample _ -> says Hypothesis.HeterogeneousEdge model2 (mirrored sample))
            |> expectShare 0.5 1.0 "Its mirror image, called a heterogeneous edge"
        }
    ]

let private pooledRank =
    test "the rank rule adds the ranks of regions with different directions" {
        let scene =
            Scene.ofPatches
                [
                    { Scene.patch 10 30.0 with
                        AnglesDegrees = [ -50.0; 30.0; 55.0 ]
                    }
                    Scene.patch 30 30.0
                ]

        let rule =
            Rule.create
                ""
                { Options.defaults with
                    Method = model2
                }

        Trials.proportion trials (fun trial -> (Rule.apply rule (succeed (Scene.simulate 1L trial scene))).Rank = 6)
        |> expectShare 0.95 1.0 "Two regions of rank 3, given rank 6"
    }

let private clipping =
    test "when an eigenvalue is clipped, a lower noise power fits better than Model 2's" {
        for cnrDb, least, most in [ 0.0, 0.005, 1.0; 30.0, 0.0, 0.05 ] do
            let scenario =
                { Scenario.paper with
                    Cut = Scene.patch 8 cnrDb
                }

            shareOf scenario (fun sample _ ->
                let window = sample.Window
                let fit = Model2.fitAt window 3 Model2.Hypothesis.OneEdge [ 3 ]

                let at noise =
                    [ for group in fit.Groups -> Spectrum.ofCells (window.Columns group.Cells) ]
                    |> List.sumBy (fun group ->
                        Fit.logDensity group.Cells group.Eigenvalues noise (Model2.clutterEigenvalues 3 noise group))

                let beaten = at (fit.NoisePower * (1.0 - 1e-6)) > at fit.NoisePower

                Expect.equal beaten (Models.isClipped fit) "The estimate is beaten exactly when it is clipped"

                beaten)
            |> expectShare least most $"Not the maximum, for a region of 3 cells at a CNR of {cnrDb} dB"
    }

let private basis =
    [
        test "Model 1's decision changes with the phases of the cells" {
            shareOf (Case.scenario (Case.create 1 Hypothesis.OneEdge [ 10 ]) 7.0) (fun sample trial ->
                let random = Random(int (Trials.seedFor 1L $"{trial}"))

                let phases =
                    Array.init 40 (fun _ -> Complex.FromPolarCoordinates(1.0, Math.Tau * random.NextDouble()))

                let turned =
                    { sample with
                        Cells = sample.Cells * CreateMatrix.DenseOfDiagonalArray phases
                    }

                not (says (classify (model1 1.0) sample).Hypothesis (model1 1.0) turned))
            |> expectShare 0.1 1.0 "Decision changed by new phases"
        }

        test "Model 1's decision changes with the completion of the basis" {
            shareOf (partiallyHomogeneous 7.0) (fun sample trial ->
                // Another completion is Û times a unitary matrix that keeps e_1.
                let others =
                    Gaussian.unitary (Gaussian.white (Random(int (Trials.seedFor 1L $"{trial}"))) 8 8)

                let beatsHomogeneous basis =
                    let window = sample.Window
                    let energies = Model1.energies basis (window.Columns window.Secondary)
                    let problem = Model1.gainProblem 1.0 window 3 window.Secondary

                    64.0
                    * rise
                        6
                        { problem with
                            Powers = [| for energy in energies[..2] -> energy / 32.0 |]
                        }
                        >
                        6.0

                beatsHomogeneous (Model1.basis sample.Window)
                <> beatsHomogeneous (Model1.basis sample.Window * (Gaussian.identity 1).DiagonalStack others))
            |> expectShare 0.02 1.0 "AIC's choice between H_0 and H_1 changed by another completion"
        }

        test "the first component of a rotated snapshot is not always its largest" {
            let leads (sample: Sample) =
                (Model1.basis sample.Window).ConjugateTransposeThisAndMultiply(sample.Cells).EnumerateColumns()
                |> Seq.map (fun cell ->
                    cell.ToArray() |> Array.forall (fun part -> part.Magnitude <= cell[0].Magnitude))
                |> Seq.toArray

            shareOf Scenario.paper (fun sample _ -> (leads sample)[0])
            |> expectShare 0.0 0.9 "A cell's first component is its largest"

            shareOf Scenario.paper (fun sample _ -> Array.forall id (leads sample))
            |> expectShare 0.0 0.01 "That holds for a whole window"
        }
    ]

let private powerRatio =
    test "the clutter of Model 1's foreign regions is weaker than their CPR says" {
        let ratios =
            Trials.run trials (fun trial ->
                let sample = simulated (partiallyHomogeneous 10.0) trial

                let power =
                    (Sample.columns sample sample.Window.Secondary).FrobeniusNorm() ** 2.0 / 32.0

                (power - 9.0) / (10.0 * 3000.0))

        Estimate.mean ratios
        |> expectShare 0.5 0.65 "Clutter power over that which the CPR names"
    }

[<Tests>]
let tests =
    testList
        "errata"
        ([ stationarity; units; pooledRank; clipping; powerRatio ]
         @ gainFloor
         @ layouts
         @ basis)
